/** One value in several formats, keyed by MIME type. Binary formats such as PNG may be bytes or base64. */
export type MimeBundle = Record<string, unknown>

/** Bytes that travel beside a message's JSON. They are copied as they are sent, so they may change afterwards. */
export type Bytes = ArrayBuffer | ArrayBufferView

/** What the front end sent. Each buffer is the whole of its own `ArrayBuffer`, so any typed array can view it. */
export interface CommMessage {
  data: Record<string, unknown>
  metadata: Record<string, unknown>
  buffers: Uint8Array[]
}

/** Stops a listener. */
export type Unsubscribe = () => void

/** A two-way channel between the kernel and its front ends. */
export interface Comm {
  readonly id: string
  readonly target: string
  readonly closed: boolean
  /**
   * Sends a message, in order with all other output. Await each part of a long stream: the promise resolves
   * when the socket has taken the message. It never rejects, and a closed comm sends nothing.
   */
  send(data: Record<string, unknown>, buffers?: readonly Bytes[]): Promise<void>
  /**
   * Listens to the front end, even while a cell awaits something. If the listener returns a promise, this
   * comm's next message and the next cell both wait for it.
   */
  onMessage(listener: (message: CommMessage) => unknown): Unsubscribe
  /** Called once, whichever side closes the comm. */
  onClose(listener: () => void): Unsubscribe
  close(): void
}

/** The messages that put output under a cell. */
export type OutputType = 'display_data' | 'update_display_data' | 'clear_output'

/** The Jupyter kernel that this code runs in. */
export interface Kernel {
  /** The notebook's folder: where the kernel started, whatever `process.chdir` has done since. */
  readonly folder: string
  /** Whether a person is likely to be looking: true in JupyterLab, false under nbconvert or papermill. */
  readonly hasFrontEnd: boolean
  /** The language of its cells, for notices that quote code. The default is TypeScript. */
  readonly language?: 'typescript' | 'python'
  /** Whether a cell is running. */
  readonly busy: boolean
  /** The id that the front end gave the running cell, if a cell is running and has one. */
  readonly cellId: string | undefined
  /** The name of a top-level variable that holds this object. */
  nameOf(value: object): string | undefined
  /** Resolves when the running cell ends, or at once if there is none. A cell that awaits this never ends. */
  cellFinished(): Promise<void>
  /** Opens a comm to the front end's target of that name. */
  openComm(
    target: string,
    opening?: {
      data?: Record<string, unknown>
      metadata?: Record<string, unknown>
      buffers?: readonly Bytes[]
    },
  ): Comm
  /** Accepts the comms that a front end opens to this target. */
  registerTarget(target: string, accept: (comm: Comm, opening: CommMessage) => unknown): Unsubscribe
  /** Sends output for the cell, or the comm message, that led to this call. */
  publish(type: OutputType, content: Record<string, unknown>): Promise<void>
}

// On the global object, so that a second copy of this package finds the same kernel.
const slot = Symbol.for('gaugebook.kernel')
const holder = globalThis as { [slot]?: Kernel }

/** The running kernel, or undefined in plain Node. */
export function currentKernel(): Kernel | undefined {
  return holder[slot]
}

/** Makes `kernel` the current one, and returns it. */
export function setCurrentKernel<K extends Kernel | undefined>(kernel: K): K {
  holder[slot] = kernel
  return kernel
}
