import type { Entry } from '../../kernel/engine/history/entry'
import type { History } from '../../kernel/engine/history/history'
import { ColumnMemo, type Points, pointsOf, type View } from '../../kernel/engine/plot'
import { engineOf, type ObservationRecord } from '../../kernel/engine/record'
import { Blocks } from '../../kernel/engine/series/blocks'
import type { Columns } from '../../kernel/engine/series/columns'
import { NO_RUNS, type Runs } from '../../kernel/engine/series/runs'
import type { Series } from '../../kernel/engine/series/series'
import type { Span } from '../plot/scale'
import type { SeriesReplica } from './series-replica'
import { followPoints, writtenBy } from './map-through'
import { type Differences, differencesAfter, NO_DIFFERENCES } from './differences'
import type { Combine, Draft } from './frame-types'

/** The editor's selection. It enters the history only with an edit. */
export interface EditorSelection {
  readonly runs: Runs
  /** The filter that selects exactly these points, if one made them. */
  readonly filter?: Draft
  /** The other series in which these times are edited too. */
  readonly others?: readonly number[]
  /** The span that was drawn, if the selection is one band of time. */
  readonly band?: Span
  /** The rank of the suggestion whose points these are. */
  readonly suggestion?: number
  /** The step whose points these are. */
  readonly step?: string
  /** The point that was last jumped to. */
  readonly focus?: number
  /** Whether an undo made this selection, and not the user. */
  readonly undone?: boolean
}

/** What the worker keeps about one series besides the record: the selection, and how the series differs from raw. */
export class Workspace {
  selection: EditorSelection = { runs: NO_RUNS }
  /** While a filter's form is open: the selection from before it, and how many points the filter finds. */
  trial?: { before: EditorSelection; found?: number; tried?: { draft: Draft; combine: Combine } }
  differences: Differences = NO_DIFFERENCES
  /** The replica's count of changes when the present question was taken up. */
  changes = 0
  private seen?: { columns: Columns; revision: number; entries: Entry[] }
  private rawBlocks?: Blocks
  private readonly memos = new Map<string, ColumnMemo>()
  private readonly kept = new Map<string, { inputs: unknown[]; value: unknown }>()

  constructor(
    readonly replicas: readonly SeriesReplica[],
    readonly index: number,
    /** The workspace of another series of the same editor. */
    readonly sibling: (index: number) => Workspace,
    /** Whether the series are the variables of one site, each with a script. */
    readonly isStation = false,
  ) {}

  get replica(): SeriesReplica {
    return this.replicas[this.index]
  }

  get record(): ObservationRecord {
    return this.replica.loaded
  }

  get series(): Series {
    return engineOf(this.record).series
  }

  get history(): History {
    return engineOf(this.record).history
  }

  get zone(): string {
    return this.series.settings.timeZone
  }

  get points(): Points {
    return pointsOf(this.series)
  }

  /** The raw data, for reading at `runs` only, since nothing else of it is summarised. */
  rawPointsAt(runs: Runs): Points {
    const { x, y } = this.series.raw
    const { noDataValue } = this.series.settings
    this.rawBlocks ??= new Blocks({ x, y, length: x.length } as Columns, noDataValue)
    return { x, y, noDataValue, blocks: this.rawBlocks.refreshWithin(runs) }
  }

  /** The last value made under this name, unless the record or one of `inputs` has changed since. */
  keep<T>(name: string, inputs: unknown[], make: () => T): T {
    const last = this.kept.get(name)
    if (last?.inputs.every((input, k) => input === inputs[k])) return last.value as T
    const value = make()
    this.kept.set(name, { inputs, value })
    return value
  }

  /** The view for one of the things drawn of this series. It remembers that drawing from frame to frame. */
  remembering(name: string, view: View): View {
    if (!this.memos.has(name)) this.memos.set(name, new ColumnMemo())
    return { ...view, memo: this.memos.get(name) }
  }

  /** Follows whatever has changed the record since the last call. The selection stays on its points. */
  catchUp(): void {
    const { series, history } = this
    const { entries, revision } = history
    const seen = this.seen?.columns === series.columns ? this.seen : undefined
    if (seen?.revision === revision) return
    const before = seen?.entries ?? []
    let shared = 0
    while (shared < before.length && before[shared] === entries[shared]) shared++
    // Done or undone, an entry holds the inverse of the last thing that it did to the series.
    const inverses = [...before.slice(shared).reverse(), ...entries.slice(shared)].flatMap(
      ({ patch }) => patch ?? [],
    )

    // The same filter might now find other points, so the selection no longer stands for it.
    const follow = ({ runs, others, band }: EditorSelection): EditorSelection => ({
      ...(seen && { others, band }),
      runs: seen ? followPoints(runs, inverses, series) : NO_RUNS,
    })
    this.selection = follow(this.selection)
    this.trial &&= { before: follow(this.trial.before), tried: this.trial.tried }
    this.differences = differencesAfter(seen ? this.differences : NO_DIFFERENCES, inverses, series)
    if (!seen) this.rawBlocks = undefined
    if (!seen || inverses.some(({ kind }) => kind === 'splice')) this.memos.clear()
    for (const memo of this.memos.values()) for (const inverse of inverses) memo.forget(writtenBy(inverse))
    this.seen = { columns: series.columns, revision, entries: [...entries] }
    this.kept.clear()
  }
}
