import type { Runs } from '../series/runs'
import type { AttenuatedSignalTest } from './config'
import { FAIL, GOOD, isUsable, type Readings, SUSPECT, UNKNOWN } from './flags'

/** The rows less than `period` milliseconds before a point, of which `least` must have values. */
export interface RollingWindow {
  readonly period: number
  readonly least: number
}

export const flagOf = (spread: number, suspect: number, fail: number): number =>
  spread < fail ? FAIL : spread < suspect ? SUSPECT : GOOD

/** The first row of point i's window. The search starts from a guess, since steps are mostly even. */
export function windowStart(x: Float64Array, i: number, period: number, guess: number): number {
  const opens = x[i] - period
  let first = Math.min(guess, i)
  while (first > 0 && x[first - 1] > opens) first--
  while (first < i && x[first] <= opens) first++
  return first
}

/**
 * Totals of the rows that reach back from a pivot, three to a row: the count of values, then their lowest and highest,
 * or else the sum and the sum of squares of their distances from the pivot's value.
 */
function totalsBack(
  { y, noDataValue }: Readings,
  pivot: number,
  first: number,
  byRange: boolean,
  spare: Float64Array,
): Float64Array {
  const needed = 3 * (pivot - first + 1)
  const totals = spare.length >= needed ? spare : new Float64Array(2 * needed)
  const centre = y[pivot]
  let count = 0
  let a = byRange ? centre : 0
  let b = a
  for (let i = pivot, k = 0; i >= first; i--, k += 3) {
    const value = y[i]
    if (isUsable(value, noDataValue)) {
      count++
      if (!byRange) {
        a += value - centre
        b += (value - centre) * (value - centre)
      } else if (value < a) a = value
      else if (value > b) b = value
    }
    totals[k] = count
    totals[k + 1] = a
    totals[k + 2] = b
  }
  return totals
}

/**
 * Flags the usable points of `runs`. Each window is a part that reaches back from a pivot and a part that reaches
 * forward. Nothing is ever subtracted from a running sum, so an error value of 1e30 leaves no trace once it is out
 * of the window.
 */
export function flagRolling(
  readings: Readings,
  test: AttenuatedSignalTest,
  { period, least }: RollingWindow,
  runs: Runs,
  flags: Uint8Array,
): void {
  const { x, y, noDataValue } = readings
  const { suspect_threshold: suspect, fail_threshold: fail } = test
  const byRange = test.check_type === 'range'
  let totals: Float64Array = new Float64Array(0)
  for (let r = 0; r < runs.length; r += 2) {
    let first = windowStart(x, runs[r], period, runs[r])
    let pivot = -1
    let centre = 0
    let ahead = 0
    let a = 0
    let b = 0
    for (let i = runs[r], end = runs[r + 1]; i < end; i++) {
      const value = y[i]
      if (!isUsable(value, noDataValue)) continue
      const opens = x[i] - period
      while (first < i && x[first] <= opens) first++
      if (first > pivot) {
        totals = totalsBack(readings, (pivot = i), first, byRange, totals)
        centre = value
        ahead = 0
        a = b = byRange ? value : 0
      } else {
        ahead++
        if (!byRange) {
          a += value - centre
          b += (value - centre) * (value - centre)
        } else if (value < a) a = value
        else if (value > b) b = value
      }
      const k = 3 * (pivot - first)
      const count = totals[k] + ahead
      if (count < least || (byRange && count <= i - first)) flags[i] = UNKNOWN
      else if (byRange)
        flags[i] = flagOf(
          (b > totals[k + 2] ? b : totals[k + 2]) - (a < totals[k + 1] ? a : totals[k + 1]),
          suspect,
          fail,
        )
      else {
        // The standard deviation times the count, squared: so there is no root and no division.
        const sum = totals[k + 1] + a
        const scaled = count * (totals[k + 2] + b) - sum * sum
        flags[i] = flagOf(scaled, count * suspect * (count * suspect), count * fail * (count * fail))
      }
    }
  }
}
