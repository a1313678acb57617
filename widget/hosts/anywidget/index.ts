// The editor in an anywidget. webpack makes dist/browser/anywidget.js of it, which loader.ts asks Python for.
import {
  type EditorState,
  type Part,
  PartJoiner,
  type ToEditor,
  type ToKernel,
} from '../../../kernel/session/messages'
import { insertBuffers } from '../../../kernel/jupyter/buffer-paths'
import { ownBuffer } from '../../client/buffers'
import { EditorClient } from '../../client/editor-client'
import type { Plotly } from '../../host'
import { mountEditor } from '../../mount'
import { hostFromTexts, importText } from '../from-texts'
import { fetchCode, once } from './fetch-code'
import { joinJupyterLab } from './in-jupyterlab'
import type { Connection, FromPython, Listener, Model } from './messages'

const workers: Record<string, Promise<() => Worker>> = {}
const plotlys: Record<string, Promise<Plotly>> = {}

/** Counts the page's edits in the widget's `revision`, each once the engine has answered it. */
class Revisions {
  private readonly parts = new PartJoiner()
  private unanswered = 0

  constructor(private readonly model: Model) {}

  sent(part: Part): void {
    const message = this.parts.add(part) as ToKernel | undefined
    if (message && message.type !== 'hello' && message.type !== 'fetch') this.unanswered++
  }

  /** A change made by code is not counted, or a marimo cell that made one would run for ever. */
  received({ type }: ToEditor): void {
    if (type === 'chunk' || this.unanswered === 0) return
    this.unanswered--
    this.model.set('revision', this.model.get('revision') + 1)
    this.model.save_changes()
  }
}

/** The part of the editor's state that a message brings, if it brings any. */
function stateIn(message: FromPython, buffers: DataView[]): Partial<EditorState> | undefined {
  if (!('engine' in message) || message.engine.method !== 'update') return undefined
  const { state, buffer_paths: paths } = message.engine
  insertBuffers(
    state,
    paths,
    buffers.map((view) => new Uint8Array(ownBuffer(view))),
  )
  return state
}

function openingOf(model: Model): Promise<{ state: EditorState; modelId: string }> {
  return new Promise((resolve, reject) => {
    const hear: Listener = (message, buffers) => {
      const state = stateIn(message, buffers)
      if ('stopped' in message) reject(new Error(message.stopped))
      else if ('engine' in message && state?.picture && state.series)
        resolve({ state: state as EditorState, modelId: message.modelId })
      else return
      model.off('msg:custom', hear)
    }
    model.on('msg:custom', hear)
    model.send({ engine: { method: 'request_state' } })
  })
}

async function open(model: Model): Promise<Connection> {
  const loadWorker = async (): Promise<() => Worker> =>
    hostFromTexts({ worker: await fetchCode(model, 'worker'), plotly: () => '' }).startWorker
  const loadPlotly = async (): Promise<Plotly> =>
    (await importText<{ default: Plotly }>(await fetchCode(model, 'plotly'))).default
  const startWorker = await once(workers, 'worker', loadWorker)
  const { state, modelId } = await openingOf(model)
  const revisions = new Revisions(model)
  const send = (content: Part): void => {
    try {
      model.send({ engine: { method: 'custom', content } })
      revisions.sent(content)
    } catch {
      // A host throws only when the comm or its kernel is gone.
      client.setKernel('dead')
    }
  }
  const client: EditorClient = new EditorClient(
    { send, startWorker, loadPlotly: () => once(plotlys, 'plotly', loadPlotly), language: 'python' },
    state,
  )
  const lab = joinJupyterLab(model, modelId, client)
  model.on('msg:custom', (message, buffers) => {
    if ('stopped' in message) {
      client.setKernel('dead')
      client.showOutcome('error', message.stopped)
    } else if (!('engine' in message)) return
    else if (message.engine.method === 'custom') {
      client.receive(message.engine.content as ToEditor, buffers)
      revisions.received(message.engine.content as ToEditor)
    } else if (message.engine.method === 'update') {
      client.opening = { ...client.opening, ...stateIn(message, buffers) }
      if ('notices' in message.engine.state) client.setNotices(client.opening.notices)
      lab?.keepPicture()
    }
  })
  return {
    show: (element) => lab?.show(element) ?? mountEditor(element, client),
    close: () => client.setKernel('dead'),
  }
}

/** Joins a widget to its half in the engine. */
export function connect(model: Model): Promise<Connection> {
  return open(model).catch((error: Error) => ({
    show: (element) => (element.append(error.message), () => undefined),
    close: () => undefined,
  }))
}
