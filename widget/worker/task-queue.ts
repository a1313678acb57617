/** Runs work one piece at a time, in order, and at once if none is under way. */
export class TaskQueue {
  private last: Promise<unknown> | undefined

  run<T>(work: () => Promise<T>): Promise<T> {
    const result = this.last ? this.last.then(work) : work()
    const finish = (): void => {
      if (this.last === finished) this.last = undefined
    }
    const finished = result.then(finish, finish)
    this.last = finished
    return result
  }
}
