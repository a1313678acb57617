import { findLastLessOrEqual } from '../binary-search'
import { sumPoints, type Sums } from './checksum'
import type { Columns } from './columns'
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

const STALE_SUMMARY = 1
const STALE_SUMS = 2
const STALE = STALE_SUMMARY | STALE_SUMS

/**
 * A summary of each block of consecutive points, which lets filters and the plot pass over most of a series.
 * Missing points count only in `missing` and `longestStep`. A block's changes, rates and steps include the one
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
  lowChange: Float64Array = this.low
  highChange: Float64Array = this.low
  lowRate: Float64Array = this.low
  highRate: Float64Array = this.low
  /** In milliseconds. */
  longestStep: Float64Array = this.low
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
  followRewrite(runs: Runs): void {
    const { starts, stale, count } = this
    let b = runs.length > 0 ? this.blockOf(runs[0]) : 0
    for (let r = 0; r < runs.length; r += 2) {
      while (starts[b + 1] <= runs[r]) b++
      for (let touched = b; touched < count && starts[touched] <= runs[r + 1]; touched++)
        stale[touched] = STALE
    }
    this.summarised = false
  }

  /** Keeps each block that moved in one piece with the point before it, and cuts the rest into new blocks. */
  followSplice(moves: Uint32Array): void {
    const starts: number[] = []
    const origins: number[] = []
    let covered = 0
    const coverUpTo = (end: number): void => {
      const pieces = Math.ceil((end - covered) / BLOCK_SIZE)
      for (let k = 0; k < pieces; k++) {
        starts.push(covered + Math.floor((k * (end - covered)) / pieces))
        origins.push(-1)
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
      coverUpTo(movedStart)
      starts.push(movedStart)
      origins.push(b)
      covered = movedStart + end - start
    }
    coverUpTo(this.columns.length)
    starts.push(this.columns.length)
    this.adopt(Uint32Array.from(starts), origins)
  }

  /** Brings the summaries up to date. Only blocks that an edit touched are read. */
  refresh(): this {
    if (this.summarised) return this
    for (let b = 0; b < this.count; b++) if (this.stale[b] & STALE_SUMMARY) this.summarise(b)
    this.summarised = true
    return this
  }

  /** The same for only the blocks that hold any of `runs`. The others must not be read. */
  refreshWithin(runs: Runs): this {
    for (let r = 0, b = 0; r < runs.length; r += 2) {
      while (this.starts[b + 1] <= runs[r]) b++
      for (let held = b; this.starts[held] < runs[r + 1]; held++)
        if (this.stale[held] & STALE_SUMMARY) this.summarise(held)
    }
    return this
  }

  sums(tagHashes: readonly number[]): Sums {
    const { starts, stale, firstSum, secondSum } = this
    let first = 0
    let second = 0
    for (let b = 0; b < this.count; b++) {
      if (stale[b] & STALE_SUMS) {
        ;[firstSum[b], secondSum[b]] = sumPoints(this.columns, tagHashes, starts[b], starts[b + 1])
        stale[b] &= ~STALE_SUMS
      }
      first = (first + firstSum[b]) | 0
      second = (second + secondSum[b]) | 0
    }
    return [first, second]
  }

  /** Takes a new layout, in which block b is the old block `origins[b]`, or new where that is -1. */
  private adopt(starts: Uint32Array, origins: readonly number[]): void {
    const count = origins.length
    for (const field of FIELDS) {
      const before = this[field]
      const after = new Float64Array(count)
      for (let b = 0; b < count; b++) if (origins[b] >= 0) after[b] = before[origins[b]]
      this[field] = after
    }
    const stale = new Uint8Array(count)
    for (let b = 0; b < count; b++) stale[b] = origins[b] >= 0 ? this.stale[origins[b]] : STALE
    this.stale = stale
    this.starts = starts
    this.count = count
    this.summarised = false
  }

  // One hand-written pass, because this loop is most of the cost of loading a record.
  private summarise(b: number): void {
    const { x, y } = this.columns
    const { noDataValue } = this
    const start = this.starts[b]
    const end = this.starts[b + 1]
    let low = Infinity
    let high = -Infinity
    let lowAt = start
    let highAt = start
    let missing = 0
    let lowChange = Infinity
    let highChange = -Infinity
    let lowRate = Infinity
    let highRate = -Infinity
    let longestStep = 0
    let timeBefore = x[Math.max(start - 1, 0)]
    // NaN when there is no point before or it is missing, which fails every comparison below.
    let before = start > 0 && y[start - 1] !== noDataValue ? y[start - 1] : NaN
    for (let i = start; i < end; i++) {
      const step = x[i] - timeBefore
      timeBefore = x[i]
      if (step > longestStep) longestStep = step
      const value = y[i]
      if (value !== value || value === noDataValue) {
        missing++
        before = NaN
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
      const change = value - before
      if (change < lowChange) lowChange = change
      if (change > highChange) highChange = change
      const rate = change / Math.abs(before)
      if (rate < lowRate) lowRate = rate
      if (rate > highRate) highRate = rate
      before = value
    }
    this.low[b] = low
    this.high[b] = high
    this.lowAt[b] = lowAt - start
    this.highAt[b] = highAt - start
    this.missing[b] = missing
    this.lowChange[b] = lowChange
    this.highChange[b] = highChange
    this.lowRate[b] = lowRate
    this.highRate[b] = highRate
    this.longestStep[b] = longestStep
    this.stale[b] &= ~STALE_SUMMARY
  }
}
