import { findLastLessOrEqual } from '../binary-search'
import { sumPoints, type Sums } from './checksum'
import type { Columns } from './columns'
import { copy } from './rows'
import type { Runs } from './runs'

/** The most points in a block. Blocks keep their points through a splice, so their sizes vary. */
const BLOCK_SIZE = 256

const FIELDS = [
  'low',
  'high',
  'lowAt',
  'highAt',
  'missing',
  'lowChange',
  'highChange',
  'lowRate',
  'highRate',
  'longestStep',
  'firstSum',
  'secondSum',
] as const

/** What a block may have out of date. All but the values are worked out only when someone asks for them. */
const Stale = { VALUES: 1, CHANGES: 2, RATES: 4, STEPS: 8, SUMS: 16, ALL: 31 } as const

/**
 * A summary of each block of consecutive points, which lets filters and the plot pass over most of a series.
 * Missing points count only in `missing` and the steps. A block's changes, rates and steps include the one
 * from the point before the block. With nothing to summarise, a low is Infinity and a high -Infinity.
 */
export class Blocks {
  /** Block b holds the points from `starts[b]` up to `starts[b + 1]`. */
  starts: Uint32Array = Uint32Array.of(0)
  count = 0
  low: Float64Array = new Float64Array(0)
  high: Float64Array = this.low
  /** Where the first lowest and highest values are, counted from the block's start. */
  lowAt: Float64Array = this.low
  highAt: Float64Array = this.low
  missing: Float64Array = this.low
  private lowChange: Float64Array = this.low
  private highChange: Float64Array = this.low
  private lowRate: Float64Array = this.low
  private highRate: Float64Array = this.low
  private longestStep: Float64Array = this.low
  private firstSum: Float64Array = this.low
  private secondSum: Float64Array = this.low
  private stale = new Uint8Array(0)
  private summarised = true

  constructor(
    private readonly columns: Columns,
    private readonly noDataValue: number,
  ) {
    this.followSplice(new Uint32Array(0))
  }

  blockOf(index: number): number {
    return findLastLessOrEqual(this.starts, index)
  }

  /** Notes that the points at `runs` have new contents. The point after a run has a new neighbour. */
  followRewrite(runs: Runs, hasValues: boolean): void {
    const { starts, stale, count } = this
    const what = hasValues ? Stale.ALL & ~Stale.STEPS : Stale.SUMS
    let b = runs.length > 0 ? this.blockOf(runs[0]) : 0
    for (let r = 0; r < runs.length; r += 2) {
      while (starts[b + 1] <= runs[r]) b++
      for (let touched = b; touched < count && starts[touched] <= runs[r + 1]; touched++)
        stale[touched] |= what
    }
    this.summarised = false
  }

  /** Keeps each block that moved in one piece with the point before it, and cuts the rest into new blocks. */
  followSplice(moves: Uint32Array): void {
    // Each block that is kept can have one short block before it.
    const room = 2 * this.count + Math.ceil(this.columns.length / BLOCK_SIZE) + 2
    const [starts, origins] = [new Uint32Array(room), new Int32Array(room)]
    let count = 0
    let covered = 0
    const coverUpTo = (end: number): void => {
      const pieces = Math.ceil((end - covered) / BLOCK_SIZE)
      for (let k = 0; k < pieces; k++) {
        starts[count] = covered + Math.floor((k * (end - covered)) / pieces)
        origins[count++] = -1
      }
    }
    for (let b = 0, m = 0; b < this.count; b++) {
      const start = this.starts[b]
      const end = this.starts[b + 1]
      while (m < moves.length && moves[m] + moves[m + 2] < end) m += 3
      if (m === moves.length) break
      const staysFirst = start === 0 && moves[m] === 0 && moves[m + 1] === 0
      if (moves[m] >= start && !staysFirst) continue
      const movedStart = start - moves[m] + moves[m + 1]
      if (movedStart > covered) coverUpTo(movedStart)
      starts[count] = movedStart
      origins[count++] = b
      covered = movedStart + end - start
    }
    coverUpTo(this.columns.length)
    starts[count] = this.columns.length
    this.takeLayout(starts.slice(0, count + 1), origins.subarray(0, count))
  }

  /** Brings the summaries up to date. Only blocks that an edit touched are read. */
  refresh(): this {
    if (this.summarised) return this
    for (let b = 0; b < this.count; b++) if (this.stale[b] & Stale.VALUES) this.summarise(b)
    this.summarised = true
    return this
  }

  /** The same for only the blocks that hold any of `runs`. The others must not be read. */
  refreshWithin(runs: Runs): this {
    for (let r = 0, b = 0; r < runs.length; r += 2) {
      while (this.starts[b + 1] <= runs[r]) b++
      for (let held = b; this.starts[held] < runs[r + 1]; held++)
        if (this.stale[held] & Stale.VALUES) this.summarise(held)
    }
    return this
  }

  /** Each block's lowest and highest change from one point to the next, as it is or as a fraction of the first. */
  changes(kind: 'change' | 'rate'): [low: Float64Array, high: Float64Array] {
    const isRate = kind === 'rate'
    const [lows, highs] = isRate ? [this.lowRate, this.highRate] : [this.lowChange, this.highChange]
    this.eachStale(isRate ? Stale.RATES : Stale.CHANGES, (b) => this.summariseChanges(b, isRate, lows, highs))
    return [lows, highs]
  }

  /** Each block's longest step, in milliseconds. */
  longestSteps(): Float64Array {
    this.eachStale(Stale.STEPS, (b) => {
      this.longestStep[b] = longestStepIn(this.columns.x, Math.max(1, this.starts[b]), this.starts[b + 1])
    })
    return this.longestStep
  }

  sums(tagHashes: readonly number[]): Sums {
    const { starts, stale, firstSum, secondSum } = this
    let first = 0
    let second = 0
    for (let b = 0; b < this.count; b++) {
      if (stale[b] & Stale.SUMS) {
        ;[firstSum[b], secondSum[b]] = sumPoints(this.columns, tagHashes, starts[b], starts[b + 1])
        stale[b] &= ~Stale.SUMS
      }
      first = (first + firstSum[b]) | 0
      second = (second + secondSum[b]) | 0
    }
    return [first, second]
  }

  private eachStale(what: number, renew: (block: number) => void): void {
    const { stale, count } = this
    for (let b = 0; b < count; b++)
      if (stale[b] & what) {
        renew(b)
        stale[b] &= ~what
      }
  }

  /** Takes a new layout, in which block b is the old block `origins[b]`, or new where that is -1. */
  private takeLayout(starts: Uint32Array, origins: Int32Array): void {
    const count = origins.length
    // Stretches of blocks that are kept together, packed as `[from, to, count, …]`.
    const kept: number[] = []
    for (let b = 0; b < count; b++) {
      const first = b
      if (origins[b] < 0) continue
      while (b + 1 < count && origins[b + 1] === origins[b] + 1) b++
      kept.push(origins[first], first, b + 1 - first)
    }
    const all = new Float64Array(FIELDS.length * count)
    FIELDS.forEach((field, f) => {
      const after = all.subarray(f * count, (f + 1) * count)
      for (let k = 0; k < kept.length; k += 3) copy(this[field], kept[k], after, kept[k + 1], kept[k + 2])
      this[field] = after
    })
    const stale = new Uint8Array(count).fill(Stale.ALL)
    for (let k = 0; k < kept.length; k += 3)
      stale.set(this.stale.subarray(kept[k], kept[k] + kept[k + 2]), kept[k + 1])
    this.stale = stale
    this.starts = starts
    this.count = count
    this.summarised = false
  }

  private summarise(b: number): void {
    const { y } = this.columns
    const { noDataValue } = this
    const start = this.starts[b]
    const end = this.starts[b + 1]
    let low = Infinity
    let high = -Infinity
    let lowAt = start
    let highAt = start
    let missing = 0
    for (let i = start; i < end; i++) {
      const value = y[i]
      if (value !== value || value === noDataValue) {
        missing++
        continue
      }
      if (value < low) {
        low = value
        lowAt = i
      }
      if (value > high) {
        high = value
        highAt = i
      }
    }
    this.low[b] = low
    this.high[b] = high
    this.lowAt[b] = lowAt - start
    this.highAt[b] = highAt - start
    this.missing[b] = missing
    this.stale[b] &= ~Stale.VALUES
  }

  private summariseChanges(b: number, isRate: boolean, lows: Float64Array, highs: Float64Array): void {
    const { y } = this.columns
    const { noDataValue } = this
    let low = Infinity
    let high = -Infinity
    for (let i = Math.max(1, this.starts[b]), end = this.starts[b + 1]; i < end; i++) {
      const before = y[i - 1]
      const change = isRate ? (y[i] - before) / Math.abs(before) : y[i] - before
      // NaN fails both comparisons.
      if (!(change < low || change > high) || y[i] === noDataValue || before === noDataValue) continue
      if (change < low) low = change
      if (change > high) high = change
    }
    lows[b] = low
    highs[b] = high
  }
}

function longestStepIn(x: Float64Array, start: number, end: number): number {
  let longest = 0
  for (let i = start; i < end; i++) if (x[i] - x[i - 1] > longest) longest = x[i] - x[i - 1]
  return longest
}
