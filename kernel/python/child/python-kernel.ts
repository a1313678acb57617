import { ProgressBar, type Progress } from '../../jupyter/cells/progress'
import { Comms } from '../../jupyter/comms'
import { display } from '../../jupyter/display'
import type { Bytes, Comm, Kernel, OutputType, Unsubscribe } from '../../jupyter/kernel'
import type { NotebookServices } from '../../jupyter/notebook'
import type { Handles } from './handles'
import type { CellState } from './messages'
import { withPythonNotices } from './wording'

export type Send = (message: object, buffers?: readonly Bytes[]) => void

const noProgress: Progress = { update: () => undefined, close: () => undefined }

/** Python's notebook as the editor sees it, so that `edit` runs here just as it does in the TypeScript kernel. */
export class PythonKernel implements Kernel {
  readonly comms: Comms
  readonly services: NotebookServices
  /** Aborted when the running call is interrupted. */
  signal: AbortSignal = new AbortController().signal
  /** As the last call described it. */
  private state: CellState = { run: null, id: null, hasFrontEnd: false, folder: '.', variables: {} }
  private cell: { finished: Promise<void>; end(): void } | undefined
  readonly language = 'python'
  private bars: Progress[] = []

  constructor(
    private readonly send: Send,
    private readonly handles: Handles,
  ) {
    this.comms = new Comms(async (type, content, buffers) =>
      send({ type, content: withPythonNotices(content) }, buffers),
    )
    const signal = (): AbortSignal => this.signal
    this.services = {
      get signal() {
        return signal()
      },
      progress: (label) => (this.hasFrontEnd && this.state.run ? this.startProgress(label) : noProgress),
      display: (bundle) => void display(bundle, { raw: true }),
    }
  }

  get folder(): string {
    return this.state.folder
  }

  get hasFrontEnd(): boolean {
    return this.state.hasFrontEnd
  }

  get busy(): boolean {
    return this.cell !== undefined
  }

  get cellId(): string | undefined {
    return (this.busy && this.state.id) || undefined
  }

  nameOf(value: object): string | undefined {
    const handle = this.handles.numberOf(value)
    return Object.keys(this.state.variables).find((name) => this.state.variables[name] === handle)
  }

  async cellFinished(): Promise<void> {
    await this.cell?.finished
  }

  openComm(...args: Parameters<Kernel['openComm']>): Comm {
    return this.comms.open(...args)
  }

  registerTarget(...args: Parameters<Kernel['registerTarget']>): Unsubscribe {
    return this.comms.registerTarget(...args)
  }

  async publish(type: OutputType, content: Record<string, unknown>): Promise<void> {
    this.send({ type, content })
  }

  /** Whether a call from this cell would be part of the one that is running. */
  isRunning({ run }: CellState): boolean {
    return this.busy && run !== null && run === this.state.run
  }

  /** Takes note of a call's cell, and starts that if it is not running. */
  enter(state: CellState): void {
    this.state = state
    if (this.cell) return
    let end!: () => void
    this.cell = { finished: new Promise((resolve) => (end = resolve)), end }
  }

  closeProgress(): void {
    for (const bar of this.bars.splice(0)) bar.close()
  }

  endCell(): void {
    this.cell?.end()
    this.cell = undefined
  }

  private startProgress(label: string): Progress {
    const bar = new ProgressBar(label)
    this.bars.push(bar)
    return bar
  }
}
