import type { AttenuatedSignalTest } from './config'
import { FAIL, GOOD, isUsable, MISSING, type Readings, SUSPECT, UNKNOWN } from './flags'
import { medianStep } from './median-step'

const flagOf = (spread: number, suspect: number, fail: number): number =>
  spread < fail ? FAIL : spread < suspect ? SUSPECT : GOOD

function deviationOf({ y, noDataValue }: Readings): number {
  let sum = 0
  let count = 0
  for (let i = 0; i < y.length; i++)
    if (isUsable(y[i], noDataValue)) {
      sum += y[i]
      count++
    }
  const mean = sum / count
  let squares = 0
  for (let i = 0; i < y.length; i++) if (isUsable(y[i], noDataValue)) squares += (y[i] - mean) * (y[i] - mean)
  return Math.sqrt(squares / count)
}

function rangeOf({ y, noDataValue }: Readings): number {
  let low = Infinity
  let high = -Infinity
  for (let i = 0; i < y.length; i++) {
    const value = y[i]
    if (value < low && isUsable(value, noDataValue)) low = value
    if (value > high && isUsable(value, noDataValue)) high = value
  }
  return high - low
}

function flagWhole(readings: Readings, test: AttenuatedSignalTest): Uint8Array {
  const { y, noDataValue } = readings
  const spread = test.check_type === 'range' ? rangeOf(readings) : deviationOf(readings)
  const flags = new Uint8Array(y.length).fill(flagOf(spread, test.suspect_threshold, test.fail_threshold))
  for (let i = 0; i < y.length; i++) if (!isUsable(y[i], noDataValue)) flags[i] = MISSING
  return flags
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
 * Each window is a part that reaches back from a pivot and a part that reaches forward. Nothing is ever subtracted
 * from a running sum, so an error value of 1e30 leaves no trace once it is out of the window.
 */
function flagRolling(
  readings: Readings,
  test: AttenuatedSignalTest,
  period: number,
  least: number,
): Uint8Array {
  const { x, y, noDataValue } = readings
  const { suspect_threshold: suspect, fail_threshold: fail } = test
  const byRange = test.check_type === 'range'
  const flags = new Uint8Array(y.length)
  let totals: Float64Array = new Float64Array(0)
  let first = 0
  let pivot = -1
  let centre = 0
  let ahead = 0
  let a = 0
  let b = 0
  for (let i = 0; i < y.length; i++) {
    const value = y[i]
    if (!isUsable(value, noDataValue)) {
      flags[i] = MISSING
      continue
    }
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
  return flags
}

export function attenuatedSignal(readings: Readings, test: AttenuatedSignalTest): Uint8Array {
  const { test_period, min_obs, min_period } = test
  if (!test_period) return flagWhole(readings, test)
  const { x } = readings
  const least =
    min_obs ?? (!min_period ? 1 : x.length < 2 ? Infinity : Math.floor(min_period / medianStep(x)))
  return flagRolling(readings, test, test_period * 1000, least)
}
