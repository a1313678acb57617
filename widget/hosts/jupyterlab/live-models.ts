// Loaded with JupyterLab itself, so it imports none of the editor's code.
import type { DOMWidgetModel } from '@jupyter-widgets/base'
import type { EditorClient } from '../../client/editor-client'

export {
  EDITOR_MIME_TYPE,
  type EditorOutput,
  type StaticOutput,
} from '../../../kernel/session/messages/output'

export type LiveModel = DOMWidgetModel & { client: EditorClient }

/** What the extension's plugins lend to the widget, which cannot reach the application. */
interface LabServices {
  insertCell?(source: string, below: string[], kernelId?: string): Promise<unknown>
  openInTab?(model: LiveModel): Promise<void>
}

interface Shared {
  services: LabServices
  models: Map<string, LiveModel>
  waiting: Set<{ id: string; use: (model: LiveModel) => void }>
}

// On the global object, since the editor that Python sends is a bundle of its own.
const page = globalThis as { gaugebookLab?: Shared }
const { services, models, waiting } = (page.gaugebookLab ??= {
  services: {},
  models: new Map(),
  waiting: new Set(),
} as Shared)

export const labServices: LabServices = services

/** Makes an editor that has a kernel known to the outputs that name it. Returns how to take it back. */
export function announceModel(model: LiveModel): () => void {
  const id = model.model_id
  models.set(id, model)
  for (const waiter of waiting) if (waiter.id === id) waiter.use(model)
  return () => void (models.get(id) === model && models.delete(id))
}

/** Calls `use` now if the editor is live, and whenever it comes alive. Returns how to stop. */
export function whenLive(id: string, use: (model: LiveModel) => void): () => void {
  const waiter = { id, use }
  waiting.add(waiter)
  const model = models.get(id)
  if (model) use(model)
  return () => void waiting.delete(waiter)
}
