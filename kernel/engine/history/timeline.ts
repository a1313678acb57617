import type { Series, TimeSpan } from '../series/series'
import type { Entry } from './entry'
import type { Step } from './step'

/**
 * The entries done and undone, kept in step with the series. Every change is journalled until `commit`, so that
 * any sequence of them can be taken back.
 */
export class Timeline {
  done: Entry[] = []
  undone: Entry[] = []
  /** An empty `SELECTION` that has just run. It joins the history only if an edit follows it. */
  emptySelection: Step | undefined
  private journal: (() => void)[] = []

  constructor(private readonly series: Series) {}

  /** A place in the journal to roll back to. */
  get mark(): number {
    return this.journal.length
  }

  push(entry: Entry): void {
    this.enter(entry)
    this.journal.push(() => this.leave())
  }

  pop(): Entry {
    const entry = this.leave()
    this.journal.push(() => this.enter(entry))
    return entry
  }

  set<K extends 'done' | 'undone' | 'emptySelection'>(name: K, value: Timeline[K]): void {
    const fields = this as Timeline
    const before = fields[name]
    fields[name] = value
    this.journal.push(() => (fields[name] = before))
  }

  reload(window: TimeSpan | undefined): void {
    this.journal.push(this.series.reload(window))
    this.set('done', [])
  }

  rollBack(mark: number): void {
    while (this.journal.length > mark) this.journal.pop()?.()
  }

  commit(): void {
    this.journal = []
  }

  private enter(entry: Entry): void {
    entry.patch &&= this.series.apply(entry.patch)
    this.done.push(entry)
  }

  private leave(): Entry {
    const entry = this.done[this.done.length - 1]
    entry.patch &&= this.series.apply(entry.patch)
    this.done.pop()
    return entry
  }
}
