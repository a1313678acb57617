import { type Runs, RunsBuilder } from '../series/runs'
import { isUsable, type Readings } from './flags'
import { type RollingWindow, windowStart } from './rolling-window'

/** Working out a window of fewer rows costs no more than proving that it passes. */
const FEWEST_ROWS = 12

/**
 * Whether the squared distances of the rows `first` to `last` from any mean must add up to more than `needed`. Two
 * values that are d apart add at least d² / 2, and the furthest apart in time are likely to be the furthest in value.
 */
function variesBy({ y, noDataValue }: Readings, first: number, last: number, needed: number): boolean {
  let sum = 0
  for (let i = first, j = last; i < j; i++, j--) {
    const a = y[i]
    const b = y[j]
    if (isUsable(a, noDataValue) && isUsable(b, noDataValue) && (sum += (a - b) * (a - b)) > 2 * needed)
      return true
  }
  return false
}

/** Whether each window from `start` up to `end` has at least this many rows. */
function spansRows(x: Float64Array, start: number, end: number, period: number, rows: number): boolean {
  if (rows > start + 1) return false
  for (let i = start; i < end; i++) if (x[i - rows + 1] <= x[i] - period) return false
  return true
}

/**
 * The points whose rolling standard deviation might be under a limit, or lack values. The windows of neighbouring
 * points share most of their rows, and on a healthy signal a few of those rows prove that all of them pass.
 */
export function quietRuns(
  readings: Readings,
  unusable: readonly number[],
  { period, least, suspect, fail }: RollingWindow,
): Runs {
  const { x } = readings
  const quiet = new RunsBuilder()
  const variance = Math.max(suspect, fail) ** 2 * (1 + 1e-9)
  let rows = 1
  let before = 0
  let through = 0
  for (let start = 0, end = 0; start < x.length; start = end) {
    const first = windowStart(x, start, period, start - rows + 1)
    rows = start - first + 1
    end = Math.min(x.length, start + Math.max(1, rows >> 2))
    // Every window of these points holds the rows from `shared` to `start`, and none has one outside `first` to `end`.
    const shared = windowStart(x, end - 1, period, first + end - 1 - start)
    while (before < unusable.length && unusable[before] < first) before++
    while (through < unusable.length && unusable[through] < end) through++
    const wanted = Math.ceil(least) + through - before
    const passes =
      rows >= FEWEST_ROWS &&
      variesBy(readings, shared, start, (end - first) * variance) &&
      (start - shared + 1 >= wanted || spansRows(x, start, end, period, wanted))
    // Where one proof fails the next few are likely to, and would only add to the work.
    if (!passes) quiet.add(start, (end = Math.min(x.length, start + 2 * Math.max(rows, 4 * FEWEST_ROWS))))
  }
  return quiet.finish()
}
