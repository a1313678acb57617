/** How long a task may run without a pause, in ms: enough that ordinary changes never wait. */
const BURST_MS = 250
/** The share of the time that it may take after that. */
const SHARE = 0.1

/**
 * Runs a task at once when asked, unless it is being asked so often that it would slow the caller down.
 * Then it runs a little later, once for all the requests.
 */
export class Throttle {
  private credit = BURST_MS
  private counted = performance.now()
  private timer: NodeJS.Timeout | undefined

  /** `leastCost`, in ms, is charged for even the quickest run, which caps the number of runs a second. */
  constructor(
    private readonly task: () => void,
    private readonly leastCost: number,
  ) {}

  request(): void {
    const now = performance.now()
    this.credit = Math.min(BURST_MS, this.credit + (now - this.counted) * SHARE)
    this.counted = now
    if (this.credit > 0) this.run()
    // The timer holds plain Node open until the task has run.
    else this.timer ??= setTimeout(() => this.run(), Math.min(1000, -this.credit / SHARE))
  }

  /** Runs the task now, if a request is waiting. */
  flush(): void {
    if (this.timer) this.run()
  }

  private run(): void {
    clearTimeout(this.timer)
    this.timer = undefined
    const start = performance.now()
    this.task()
    this.credit -= Math.max(this.leastCost, performance.now() - start)
  }
}
