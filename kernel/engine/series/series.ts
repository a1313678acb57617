import { findFirstGreaterOrEqual, findLastLessOrEqual } from '../binary-search'
import { type Dialect, type DialectRules, DIALECTS } from '../dialect'
import type { Approvals } from './approvals'
import { MAX_TIME } from '../time'
import { Blocks } from './blocks'
import { formatChecksum, sumPoints } from './checksum'
import { Columns } from './columns'
import { movesOf, type Patch } from './patch'
import type { QualifierSets } from './qualifier-sets'
import type { RawData } from './raw-data'
import { ADDED, gather } from './rows'
import { countOf, fromAscending, type Runs, RunsBuilder } from './runs'

export interface SeriesSettings {
  readonly timeZone: string
  readonly noDataValue: number
  readonly dialect: Dialect
}

/** From and to in epoch milliseconds, both included. */
export type TimeSpan = readonly [from: number, to: number]

export const ALL_TIME: TimeSpan = [-MAX_TIME, MAX_TIME]

/** Point indices from `start` up to, but not including, `end`. */
export type IndexSpan = readonly [start: number, end: number]

/** The part of the raw data that is being worked on, as it stands after the edits so far. */
interface Working {
  readonly window: TimeSpan | undefined
  readonly rawSpan: IndexSpan
  readonly columns: Columns
  readonly blocks: Blocks
  approvals: Approvals
  sourceChecksum?: string
}

/** Raw data, the current points made from it, and their summaries. It knows nothing of steps. */
export class Series {
  readonly rules: DialectRules
  /** The no-data value as the columns store it. */
  readonly noDataValue: number
  /** The number that steps treat as missing: the no-data value, or NaN in a dialect that has none. */
  readonly sentinel: number
  private working: Working

  constructor(
    readonly raw: RawData,
    readonly qualifiers: QualifierSets,
    readonly settings: SeriesSettings,
    window?: TimeSpan,
  ) {
    this.rules = DIALECTS[settings.dialect]
    this.noDataValue = this.stored(settings.noDataValue)
    this.sentinel = this.rules.knowsMissing ? this.noDataValue : NaN
    this.working = this.read(window)
  }

  get columns(): Columns {
    return this.working.columns
  }

  get length(): number {
    return this.working.columns.length
  }

  /** Up-to-date summaries. Read this again after any edit. */
  get blocks(): Blocks {
    return this.working.blocks.refresh()
  }

  /** The span that `applyWindow` chose, if any. */
  get window(): TimeSpan | undefined {
    return this.working.window
  }

  /** The raw points inside the window. */
  get rawSpan(): IndexSpan {
    return this.working.rawSpan
  }

  get approvals(): Approvals {
    return this.working.approvals
  }

  /** The points that lie in approved spans. */
  approvedRuns(): Runs {
    const runs = new RunsBuilder()
    for (const { from, to } of this.approvals) runs.add(...this.indexSpan([from, to]))
    return runs.finish()
  }

  /** Whether a value is missing, for showing and counting. */
  isMissing(value: number): boolean {
    return value !== value || value === this.noDataValue
  }

  /** Whether steps pass over a value as missing, which depends on the dialect. */
  skips(value: number): boolean {
    return value !== value || value === this.sentinel
  }

  /** A value as the columns would store it. */
  stored(value: number): number {
    return value !== value ? NaN : this.rules.float32 ? Math.fround(value) : value
  }

  /** The points between two times, both included. An absent end is open. */
  indexSpan(range?: readonly [(number | null)?, (number | null)?] | null): IndexSpan {
    return spanWithin(this.columns.x, range?.[0] ?? -Infinity, range?.[1] ?? Infinity)
  }

  /** The same among the raw points inside the window. */
  rawIndexSpan(from: number, to: number): IndexSpan {
    const [first, last] = this.rawSpan
    const [start, end] = spanWithin(this.raw.x.subarray(first, last), from, to)
    return [first + start, first + end]
  }

  /** The raw indices of the points of `runs`. Added points have none. */
  readingsAt(runs: Runs): Runs {
    const sources = gather(this.columns.source, runs).filter((j) => j !== ADDED)
    return fromAscending(sources.every((j, k) => k === 0 || j > sources[k - 1]) ? sources : sources.sort())
  }

  /** Applies a patch, whole or not at all, and returns its inverse. */
  apply(patch: Patch): Patch {
    const { columns, blocks, approvals } = this.working
    if (patch.kind === 'rewrite') {
      if (patch.approvals) {
        this.working.approvals = patch.approvals
        return { ...patch, approvals }
      }
      const inverse = columns.rewrite(patch)
      blocks.followRewrite(patch.runs, patch.y !== undefined)
      return inverse
    }
    const length = columns.length - countOf(patch.remove) + patch.rows.x.length
    const moves = movesOf(patch, columns.length)
    const inverse = columns.splice(patch, moves, length)
    blocks.followSplice(moves)
    return inverse
  }

  /** Starts again from the raw data. Returns a function that brings the present state back. */
  reload(window: TimeSpan | undefined): () => void {
    const before = this.working
    this.working = this.read(window)
    return () => (this.working = before)
  }

  /** 16 hex digits over times, values, quality and qualifiers. After an edit it costs only the blocks touched. */
  checksum(): string {
    return formatChecksum(this.working.blocks.sums(this.qualifiers.hashes))
  }

  /** The same for the raw data inside the window. */
  sourceChecksum(): string {
    return (this.working.sourceChecksum ??= formatChecksum(
      sumPoints(this.raw, this.qualifiers.hashes, ...this.rawSpan),
    ))
  }

  /** The same inside any window. */
  checksumWithin(window: TimeSpan | null | undefined): string {
    if (String(window ?? undefined) === String(this.window)) return this.sourceChecksum()
    const span = spanWithin(this.raw.x, ...(window ?? ([-Infinity, Infinity] as const)))
    return formatChecksum(sumPoints(this.raw, this.qualifiers.hashes, ...span))
  }

  private read(window: TimeSpan | undefined): Working {
    const { raw } = this
    const rawSpan = spanWithin(raw.x, ...(window ?? ([-Infinity, Infinity] as const)))
    const [start, end] = rawSpan
    const columns = new Columns(raw, start, end)
    const { y } = columns
    if (this.rules.float32) for (let i = 0; i < y.length; i++) y[i] = Math.fround(y[i])
    return {
      window,
      rawSpan,
      columns,
      blocks: new Blocks(columns, this.noDataValue).refresh(),
      approvals: [],
    }
  }
}

function spanWithin(times: Float64Array, from: number, to: number): IndexSpan {
  const start = findFirstGreaterOrEqual(times, from)
  return [start, Math.max(start, findLastLessOrEqual(times, to) + 1)]
}
