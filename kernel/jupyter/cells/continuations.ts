/** One run of one cell. */
export interface Run {
  /** Names the cell in tracebacks, such as `In[3]`. */
  readonly label: string
  readonly signal: AbortSignal
  /** True from the moment of an interrupt, which may be before `signal` can tell. */
  readonly stopped: boolean
}

/** Awaits a value. Calling the result gives that value, or throws its error. */
export type Wait = (value: unknown, line: number) => Promise<() => unknown>

const forever = (): Promise<never> => new Promise(() => undefined)

/**
 * Knows which run each piece of asynchronous work belongs to, and drops the work of one that was interrupted.
 * AsyncLocalStorage would know too, but it slows every promise in the process.
 */
export class Continuations {
  /** The cell that is running. Work belongs to it unless other work has started it. */
  private current: Run | undefined
  /** Whose work has just been resumed, until that work next yields. */
  private resumed: { owner: Run | undefined } | undefined

  /** Call as a cell starts, and with nothing as it ends. */
  setCurrent(run?: Run): void {
    this.current = run
    this.resumed = undefined
  }

  /** For an async function that is starting. */
  waiter(onError: (error: unknown, line: number) => void): Wait {
    const { owner } = this
    const resume = (settle: () => unknown): Promise<never> | (() => unknown) =>
      owner?.stopped ? forever() : () => this.resume(owner, settle)
    return (value, line) =>
      Promise.resolve(value).then(
        (result) => resume(() => result),
        (error) =>
          resume(() => {
            onError(error, line)
            throw error
          }),
      )
  }

  private get owner(): Run | undefined {
    // An interrupt can discard the job that clears `resumed`.
    return this.resumed && !this.resumed.owner?.stopped ? this.resumed.owner : this.current
  }

  private resume(owner: Run | undefined, work: () => unknown): unknown {
    const mark = (this.resumed = { owner })
    void Promise.resolve().then(() => this.resumed === mark && (this.resumed = undefined))
    return work()
  }
}
