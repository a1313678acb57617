import type { Runs } from '../series/runs'
import { FAIL, GOOD, isUsable, type Readings, SUSPECT, UNKNOWN } from './flags'
import { type RollingWindow, windowStart } from './rolling-window'

/**
 * Flags points from `start` with running sums, and returns where it stopped: at `end`, or at a point whose flag the
 * rounding in those sums could change. That happens at a tie, and when an error value such as 1e30 leaves the window.
 */
function slide(
  { x, y, noDataValue }: Readings,
  { period, least, suspect, fail }: RollingWindow,
  start: number,
  end: number,
  flags: Uint8Array,
): number {
  const centre = y[start]
  if (!isUsable(centre, noDataValue)) return start + 1
  let first = windowStart(x, start, period, start)
  let count = 0
  let sum = 0
  let squares = 0
  // Rounding errors so far are in proportion to this.
  let wear = 0
  for (let i = first; i < end; i++) {
    const value = y[i]
    if (value - value !== 0 || value === noDataValue) continue
    count++
    sum += value - centre
    squares += (value - centre) * (value - centre)
    wear += squares
    if (i < start) continue
    for (const opens = x[i] - period; x[first] <= opens && first < i; first++) {
      const old = y[first]
      if (old - old !== 0 || old === noDataValue) continue
      count--
      sum -= old - centre
      squares -= (old - centre) * (old - centre)
    }
    // The standard deviation times the count, squared: so there is no root and no division.
    const scaled = count * squares - sum * sum
    const overSuspect = scaled - count * suspect * (count * suspect)
    const overFail = scaled - count * fail * (count * fail)
    const doubt = 1e-13 * count * wear
    if (i > start && !(Math.abs(overSuspect) >= doubt && Math.abs(overFail) >= doubt)) return i
    flags[i] = count < least ? UNKNOWN : overFail < 0 ? FAIL : overSuspect < 0 ? SUSPECT : GOOD
  }
  return end
}

/** Flags the usable points of `runs` by the standard deviation of their windows. */
export function flagRollingDeviation(
  readings: Readings,
  window: RollingWindow,
  runs: Runs,
  flags: Uint8Array,
): void {
  for (let r = 0; r < runs.length; r += 2)
    for (let i = runs[r]; i < runs[r + 1];) i = slide(readings, window, i, runs[r + 1], flags)
}
