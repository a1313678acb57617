import { expose } from 'comlink'
import { onTestFinished } from 'vitest'
import { EditorClient } from '../../widget/client/editor-client'
import { ViewState } from '../../widget/client/view-state'
import { answerFor } from '../../widget/worker/queries'
import { Replica } from '../../widget/worker/replica'

/** Resolves once `holds` does, which is asked again at each change of the store. */
export const until = (store, holds) =>
  new Promise((resolve) => {
    const stop = store.subscribe(() => holds() && resolve(stop()))
    if (holds()) resolve(stop())
  })

/** Waits until the view has its answers, and the kernel has every change. */
export async function settled(view) {
  const isSaved = () => view.client.state.series.every(({ unsaved }) => unsaved === 0)
  // A question that changes nothing, so that all that the worker had to say before it has come.
  await view.ask('outline')
  await until(view, () => view.state.outline && !view.state.working && isSaved())
}

/** The page's logic and the worker, with no browser, on the newest editor of a `Notebook` from test/editor. */
export async function openView(notebook) {
  const comm = notebook.comms.at(-1)
  const startWorker = () => {
    const { port1, port2 } = new MessageChannel()
    const replica = new Replica()
    expose({ replica, ask: answerFor(replica) }, port2)
    return Object.assign(port1, { terminate: () => port1.close() })
  }
  const client = new EditorClient({ send: (part) => comm.receive(part), startWorker }, comm.opening)
  comm.pages.push({ inbox: { push: (message) => client.receive(...message) } })
  const view = new ViewState(client)
  onTestFinished(() => {
    view.close()
    client.setKernel('dead')
  })
  view.change({ size: { width: 800, height: 600 } })
  await until(view, () => view.state.outline && !view.state.working)
  return view
}
