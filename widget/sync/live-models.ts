// Loaded with JupyterLab itself, so it imports none of the editor's code.
import type { EditorModel } from './editor-model'

export { EDITOR_MIME_TYPE, type EditorOutput, type StaticOutput } from '../../kernel/session/messages/output'

const models = new Map<string, EditorModel>()
const waiting = new Set<{ id: string; use: (model: EditorModel) => void }>()

/** Makes an editor that has a kernel known to the outputs that name it. Returns how to take it back. */
export function announceModel(model: EditorModel): () => void {
  const id = model.model_id
  models.set(id, model)
  for (const waiter of waiting) if (waiter.id === id) waiter.use(model)
  return () => void (models.get(id) === model && models.delete(id))
}

/** Calls `use` now if the editor is live, and whenever it comes alive. Returns how to stop. */
export function whenLive(id: string, use: (model: EditorModel) => void): () => void {
  const waiter = { id, use }
  waiting.add(waiter)
  const model = models.get(id)
  if (model) use(model)
  return () => void waiting.delete(waiter)
}
