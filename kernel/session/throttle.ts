/** How long a task may run without a pause, in ms: enough that ordinary changes never wait. */
const BURST_MS = 250
/** The share of the time that it may take after that. */
const SHARE = 0.1
/** Charged for even the quickest run, which caps a long series of runs at twenty a second. */
const LEAST_COST_MS = 5

/** Keeps a task that is asked for very often from slowing its caller down. */
export class Throttle {
  private credit = BURST_MS
  private counted = performance.now()

  /** How long the task should wait before it next runs, in ms. */
  get wait(): number {
    const now = performance.now()
    this.credit = Math.min(BURST_MS, this.credit + (now - this.counted) * SHARE)
    this.counted = now
    return Math.max(0, -this.credit / SHARE)
  }

  /** Runs the task now, and counts what it cost. */
  run(task: () => void): void {
    const start = performance.now()
    task()
    this.credit = Math.max(-BURST_MS, this.credit - Math.max(LEAST_COST_MS, performance.now() - start))
  }
}
