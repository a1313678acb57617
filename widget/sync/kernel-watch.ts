import type { WidgetModel } from '@jupyter-widgets/base'
import type { Kernel } from '@jupyterlab/services'
import type { EditorStatus } from './status'

/** Every message makes the kernel busy for a moment, which is not worth showing. */
const BUSY_AFTER_MS = 400

const GONE: readonly Kernel.Status[] = ['restarting', 'autorestarting', 'terminating', 'dead']

/** Follows the state of the kernel that a widget belongs to. */
export class KernelWatch {
  /** JupyterLab's widget managers have one. */
  readonly connection: Kernel.IKernelConnection | undefined
  private dead = false
  private slow = false
  private timer: ReturnType<typeof setTimeout> | undefined

  constructor(
    private readonly model: WidgetModel,
    private readonly onChange: () => void,
    private readonly onReconnect: () => void,
  ) {
    this.connection =
      (model.widget_manager as { kernel?: Kernel.IKernelConnection | null }).kernel ?? undefined
    this.dead = !model.comm_live
    this.connection?.statusChanged.connect(this.statusChanged, this)
    this.connection?.connectionStatusChanged.connect(this.connectionChanged, this)
    this.connection?.disposed.connect(this.die, this)
    model.on('comm_live_update', () => model.comm_live || this.die())
  }

  get state(): EditorStatus['kernel'] {
    if (this.dead) return 'dead'
    if (this.connection && this.connection.connectionStatus !== 'connected') return 'away'
    return this.slow ? 'busy' : 'idle'
  }

  /** Sends a custom message, if there is a kernel to send it to. */
  send(content: object): void {
    if (this.dead) return
    try {
      this.model.send(content as Parameters<WidgetModel['send']>[0])
    } catch {
      // JupyterLab throws only when the comm or its kernel is gone.
      this.die()
    }
  }

  die(): void {
    if (this.dead) return
    this.dead = true
    clearTimeout(this.timer)
    this.connection?.statusChanged.disconnect(this.statusChanged, this)
    this.connection?.connectionStatusChanged.disconnect(this.connectionChanged, this)
    this.connection?.disposed.disconnect(this.die, this)
    this.onChange()
  }

  private statusChanged(_: unknown, status: Kernel.Status): void {
    if (GONE.includes(status)) return this.die()
    clearTimeout(this.timer)
    if (status === 'busy') this.timer = setTimeout(() => this.setSlow(true), BUSY_AFTER_MS)
    else this.setSlow(false)
  }

  private setSlow(slow: boolean): void {
    if (slow === this.slow) return
    this.slow = slow
    this.onChange()
  }

  private connectionChanged(_: unknown, status: Kernel.ConnectionStatus): void {
    this.onChange()
    if (status === 'connected') this.onReconnect()
  }
}
