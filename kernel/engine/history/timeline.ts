import { hashWritten } from '../series/point-hashes'
import type { Series, TimeSpan } from '../series/series'
import type { Entry } from './entry'
import type { Step } from './step'

/** What one call did to a history. */
export interface HistoryChange {
  /** How many entries at its start are as they were. */
  readonly kept: number
  /** Whether it started again from the raw data. */
  readonly restarted: boolean
}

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
  private ids = new Set<string>()
  private change = { kept: 0, restarted: false }
  private tracksEffects = false

  constructor(private readonly series: Series) {}

  /** A place in the journal to roll back to. */
  get mark(): number {
    return this.journal.length
  }

  /** How many entries at the start are as they were at the last commit. */
  get kept(): number {
    return this.change.kept
  }

  has(id: string): boolean {
    return this.ids.has(id)
  }

  /** From now on each edit notes what it wrote. For those already done, that means going back over them. */
  trackEffects(): void {
    if (this.tracksEffects) return
    this.tracksEffects = true
    const entries = [...this.done]
    while (this.done.length > 0) this.leave()
    for (const entry of entries) this.enter(entry)
  }

  push(entry: Entry): void {
    this.enter(entry)
    this.journal.push(() => this.leave())
  }

  pop(): Entry {
    const entry = this.leave()
    this.change.kept = Math.min(this.change.kept, this.done.length)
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
    const { ids } = this
    this.ids = new Set()
    this.journal.push(() => (this.ids = ids))
    this.change = { kept: 0, restarted: true }
  }

  rollBack(mark: number): void {
    while (this.journal.length > mark) this.journal.pop()?.()
  }

  commit(): HistoryChange {
    const { change } = this
    this.journal = []
    this.change = { kept: this.done.length, restarted: false }
    return change
  }

  private enter(entry: Entry): void {
    entry.patch &&= this.series.apply(entry.patch)
    if (this.tracksEffects && entry.patch) entry.written ??= hashWritten(this.series, entry.patch)
    this.done.push(entry)
    this.ids.add(entry.step.id)
  }

  private leave(): Entry {
    const entry = this.done[this.done.length - 1]
    entry.patch &&= this.series.apply(entry.patch)
    this.done.pop()
    this.ids.delete(entry.step.id)
    return entry
  }
}
