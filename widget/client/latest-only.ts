/** Runs one task at a time. Of those that arrive meanwhile only the last is run, so work never piles up behind the mouse. */
export class LatestOnly {
  private waiting?: () => Promise<void>
  private running?: Promise<void>

  constructor(private readonly onError: (error: unknown) => void) {}

  /** Resolves when no task is left. */
  get idle(): Promise<void> {
    return this.running ?? Promise.resolve()
  }

  /** Resolves when this task, or one that replaced it, has ended. */
  run(task: () => Promise<void>): Promise<void> {
    this.waiting = task
    return (this.running ??= this.drain())
  }

  /** Forgets the task that has not started. */
  cancel(): void {
    this.waiting = undefined
  }

  private async drain(): Promise<void> {
    // Requests made in the same turn of the event loop become one.
    await Promise.resolve()
    for (let task = this.waiting; task; task = this.waiting) {
      this.waiting = undefined
      await task().catch(this.onError)
    }
    this.running = undefined
  }
}
