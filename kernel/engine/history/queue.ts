import { shielded, throwIfInterrupted } from '../host'

/** Work that runs synchronously, except where it yields a promise to wait for. */
export type Task<T> = Generator<Promise<unknown>, T, unknown>

/** Inside a task, the counterpart of `await`. A plain value costs no pause. */
export function* settled<T>(value: T | Promise<T>): Task<T> {
  return value instanceof Promise ? ((yield value) as T) : value
}

interface Job {
  readonly task: Task<unknown>
  resolve(value: unknown): void
  reject(error: unknown): void
}

/**
 * Runs tasks one at a time, in order. Tasks are generators rather than async functions for two reasons: a call
 * whose `await` was forgotten still takes effect at once, and an interrupt, which discards pending promise
 * callbacks, cannot strand a task halfway.
 */
export class Queue {
  private readonly jobs: Job[] = []

  get isBusy(): boolean {
    return this.jobs.length > 0
  }

  run<T>(task: Task<T>): Promise<T> {
    return new Promise((resolve, reject) =>
      shielded(() => {
        throwIfInterrupted()
        if (this.jobs.push({ task, resolve, reject }) === 1) this.drain()
      }),
    )
  }

  /** `resume` continues the first job, if it was waiting. */
  private drain(resume?: (task: Task<unknown>) => IteratorResult<Promise<unknown>>): void {
    for (; this.jobs.length > 0; this.jobs.shift(), resume = undefined) {
      const { task, resolve, reject } = this.jobs[0]
      try {
        const progress = resume ? resume(task) : task.next()
        if (!progress.done)
          return void progress.value.then(
            (value) => shielded(() => this.drain((waiting) => waiting.next(value))),
            (error: unknown) => shielded(() => this.drain((waiting) => waiting.throw(error))),
          )
        resolve(progress.value)
      } catch (error) {
        reject(error)
      }
    }
  }
}
