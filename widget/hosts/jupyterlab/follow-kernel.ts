import type { DOMWidgetModel } from '@jupyter-widgets/base'
import type { Kernel } from '@jupyterlab/services'
import { announceModel, type LiveModel } from './live-models'

/** Every message makes the kernel busy for a moment, which is not worth showing. */
const BUSY_AFTER_MS = 400

const GONE: readonly Kernel.Status[] = ['restarting', 'autorestarting', 'terminating', 'dead']

/** JupyterLab's widget managers have one. */
export const kernelOf = (model: DOMWidgetModel): Kernel.IKernelConnection | null | undefined =>
  (model.widget_manager as { kernel?: Kernel.IKernelConnection | null }).kernel

/** Tells an editor's client how its kernel is, and keeps the editor known to its outputs while that lives. */
export function followKernel(model: LiveModel): void {
  const { client } = model
  // A model made from widget state in a saved notebook has no kernel.
  if (!model.comm_live) return client.setKernel('dead')
  const kernel = kernelOf(model)
  let busyTimer: ReturnType<typeof setTimeout> | undefined

  const die = (): void => client.setKernel('dead')
  function show(): void {
    const { connectionStatus = 'connected', status } = kernel ?? {}
    client.setKernel(connectionStatus !== 'connected' ? 'away' : status === 'busy' ? 'busy' : 'idle')
  }
  function statusChanged(_: unknown, status: Kernel.Status): void {
    clearTimeout(busyTimer)
    if (GONE.includes(status)) die()
    else if (status === 'busy') busyTimer = setTimeout(show, BUSY_AFTER_MS)
    else show()
  }

  model.on('comm_live_update', () => model.comm_live || die())
  model.once('destroy', die)
  kernel?.statusChanged.connect(statusChanged)
  kernel?.connectionStatusChanged.connect(show)
  kernel?.disposed.connect(die)
  const withdraw = announceModel(model)
  const stop = client.subscribe(() => {
    if (client.state.kernel !== 'dead') return
    kernel?.statusChanged.disconnect(statusChanged)
    kernel?.connectionStatusChanged.disconnect(show)
    kernel?.disposed.disconnect(die)
    withdraw()
    stop()
  })
  show()
}
