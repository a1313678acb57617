import { DOMWidgetModel } from '@jupyter-widgets/base'
import type { Kernel } from '@jupyterlab/services'
import { type EditorState, type Part, WIDGET_MODULE } from '../../../kernel/session/messages'
import { EditorClient } from '../../client/editor-client'
import { loadPlotly, startWorker } from './bundles'
import { announceModel, labServices } from './live-models'

/** Every message makes the kernel busy for a moment, which is not worth showing. */
const BUSY_AFTER_MS = 400

const GONE: readonly Kernel.Status[] = ['restarting', 'autorestarting', 'terminating', 'dead']

/** Joins an editor's client to a Jupyter comm, and tells it how the kernel is. */
export class EditorModel extends DOMWidgetModel {
  // Backbone calls `initialize` before a subclass's fields are set, so all set-up is in the constructor.
  readonly client: EditorClient
  /** JupyterLab's widget managers have one. */
  private readonly kernel = (this.widget_manager as { kernel?: Kernel.IKernelConnection | null }).kernel
  private readonly withdraw: (() => void) | undefined
  private busyTimer: ReturnType<typeof setTimeout> | undefined

  constructor(...args: ConstructorParameters<typeof DOMWidgetModel>) {
    super(...args)
    const client = (this.client = new EditorClient(
      {
        send: (part) => this.sendPart(part),
        startWorker,
        loadPlotly,
        language: 'typescript',
        insertCell: async (source, below) => labServices.insertCell?.(source, below, this.kernel?.id),
      },
      // Backbone changes this object in place, so its picture stays current.
      this.attributes as EditorState,
    ))
    this.on('msg:custom', (message, buffers) => client.receive(message, buffers))
    this.on('change:notices', () => client.setNotices(client.opening.notices))
    this.on('comm_live_update', () => this.comm_live || this.die())
    this.once('destroy', () => this.die())
    this.kernel?.statusChanged.connect(this.statusChanged, this)
    this.kernel?.connectionStatusChanged.connect(this.showKernel, this)
    this.kernel?.disposed.connect(this.die, this)
    // A model made from widget state in a saved notebook has no kernel.
    if (!this.comm_live) this.die()
    else this.withdraw = announceModel(this)
    this.showKernel()
  }

  override defaults(): ReturnType<DOMWidgetModel['defaults']> {
    const { name, version } = WIDGET_MODULE
    const model = { _model_name: 'EditorModel', _model_module: name, _model_module_version: version }
    const view = { _view_name: 'EditorView', _view_module: name, _view_module_version: version }
    return { ...super.defaults(), ...model, ...view, series: [], notices: [] }
  }

  private sendPart(part: Part): void {
    try {
      this.send({ ...part })
    } catch {
      // JupyterLab throws only when the comm or its kernel is gone.
      this.die()
    }
  }

  private statusChanged(_: unknown, status: Kernel.Status): void {
    clearTimeout(this.busyTimer)
    if (GONE.includes(status)) this.die()
    else if (status === 'busy') this.busyTimer = setTimeout(() => this.showKernel(), BUSY_AFTER_MS)
    else this.showKernel()
  }

  private showKernel(): void {
    const { connectionStatus = 'connected', status } = this.kernel ?? {}
    this.client.setKernel(connectionStatus !== 'connected' ? 'away' : status === 'busy' ? 'busy' : 'idle')
  }

  private die(): void {
    this.kernel?.statusChanged.disconnect(this.statusChanged, this)
    this.kernel?.connectionStatusChanged.disconnect(this.showKernel, this)
    this.kernel?.disposed.disconnect(this.die, this)
    this.withdraw?.()
    this.client.setKernel('dead')
  }
}
