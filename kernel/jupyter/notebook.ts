import { stripVTControlCharacters } from 'node:util'
import type { Run } from './cells/continuations'
import { ProgressBar, type Progress } from './cells/progress'
import type { Tracebacks } from './cells/traceback'
import { Comms } from './comms'
import { display } from './display'
import type { Comm, Kernel, MimeBundle, OutputType, Unsubscribe } from './kernel'
import type { Link } from './sockets/link'
import { INTERRUPT_PENDING, type Json, type Request } from './sockets/messages'

/** What libraries find at `globalThis[Symbol.for('gaugebook.notebook')]`. */
export interface NotebookServices {
  /** Aborted when the running cell is interrupted. */
  readonly signal: AbortSignal
  progress(label: string): Progress
  display(bundle: MimeBundle): void
}

/** An execute request, from its start to its reply. */
export class RunningCell implements Run {
  private readonly controller = new AbortController()
  private readonly bars: Progress[] = []
  private resolve!: () => void
  private ended = false
  readonly signal: AbortSignal = this.controller.signal
  readonly finished = new Promise<void>((resolve) => (this.resolve = resolve))

  constructor(
    readonly request: Request,
    readonly label: string,
    private readonly interruptFlags: Int32Array,
  ) {}

  get stopped(): boolean {
    return this.signal.aborted || (!this.ended && Atomics.load(this.interruptFlags, INTERRUPT_PENDING) === 1)
  }

  interrupt(): void {
    const reason = new Error('The cell was stopped. Variables are kept.')
    this.controller.abort(Object.assign(reason, { name: 'Interrupted' }))
  }

  startProgress(label: string): Progress {
    const bar = new ProgressBar(label)
    this.bars.push(bar)
    return bar
  }

  end(): void {
    this.ended = true
    for (const bar of this.bars) bar.close()
    this.resolve()
  }
}

const noProgress: Progress = { update: () => undefined, close: () => undefined }

/** The kernel as code in a cell sees it. It knows which request any output belongs to. */
export class Notebook implements Kernel {
  readonly comms: Comms
  readonly services: NotebookServices
  /** The top-level variables. With no prototype, `toString` is a name like any other. */
  readonly variables: Record<string, unknown> = Object.setPrototypeOf({}, null)
  hasFrontEnd = false
  cell: RunningCell | undefined
  /** The comm message whose listener is running at this instant. */
  private answering: Request | undefined
  /** Output that comes between cells, from a timer or a listener, goes under the last one. */
  private lastShown = '{}'

  constructor(
    readonly folder: string,
    private readonly link: Link,
    private readonly tracebacks: Tracebacks,
  ) {
    this.comms = new Comms((type, content, buffers, metadata) =>
      link.stream(
        type,
        (this.answering ?? this.cell?.request)?.header ?? this.lastShown,
        content,
        buffers,
        metadata,
      ),
    )
    const running = (): RunningCell | undefined => this.cell
    this.services = {
      get signal() {
        return running()?.signal ?? new AbortController().signal
      },
      progress: (label) =>
        this.cell && this.hasFrontEnd ? this.cell.startProgress(String(label)) : noProgress,
      display: (bundle) => void display(bundle, { raw: true }),
    }
  }

  get busy(): boolean {
    return this.cell !== undefined
  }

  get cellId(): string | undefined {
    const id = this.cell?.request.metadata.cellId
    return typeof id === 'string' ? id : undefined
  }

  nameOf(value: object): string | undefined {
    return Object.keys(this.variables).find((name) => this.variables[name] === value)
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

  publish(type: OutputType, content: Json): Promise<void> {
    if (!this.silent) this.link.broadcast(type, this.lastShown, content)
    return Promise.resolve()
  }

  print(stream: 'stdout' | 'stderr', text: string): void {
    if (!this.silent) this.link.print({ stream, parent: this.lastShown, text })
  }

  /** Shows an error that no cell is waiting for. */
  report(what: string, error: unknown): void {
    // A promise that was cut short by an interrupt is no news.
    if (error instanceof Error && error.name === 'Interrupted') return
    const text = stripVTControlCharacters(this.tracebacks.describe(error).traceback.join('\n'))
    this.link.print({ stream: 'stderr', parent: this.lastShown, text: `${what}: ${text}\n` })
  }

  startCell(request: Request, label: string): RunningCell {
    this.cell = new RunningCell(request, label, this.link.interrupt)
    if (!this.silent) {
      this.lastShown = request.header
      // Only a client with a person behind it can answer a prompt.
      this.hasFrontEnd = request.content.allow_stdin === true
    }
    return this.cell
  }

  endCell(): void {
    this.cell?.end()
    this.cell = undefined
  }

  /** Hands a comm message to its listeners. What they send at once names it as the parent, as widgets expect. */
  async deliver(request: Request): Promise<void> {
    this.answering = request
    const delivered = this.comms.receive(request)
    this.answering = undefined
    await delivered.catch((error) => this.report('A widget listener failed', error))
  }

  private get silent(): boolean {
    return this.cell?.request.content.silent === true
  }
}
