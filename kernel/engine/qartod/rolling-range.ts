import { isUsable, type Readings, UNKNOWN } from './flags'
import { flagOf, type RollingWindow, windowStart } from './rolling-window'

/**
 * Flags the usable points by the range of their windows. As in ioos_qc, a window with a missing value is not evaluated.
 * Each window is a part that reaches back from a pivot, worked out once, and a part that reaches forward.
 */
export function flagRollingRange(
  { x, y, noDataValue }: Readings,
  { period, least, suspect, fail }: RollingWindow,
  flags: Uint8Array,
): void {
  // The lowest and the highest of the k + 1 rows that end at the pivot are at 2k and 2k + 1.
  let back = new Float64Array(0)
  let lastMissing = -1
  let first = 0
  let pivot = -1
  let low = 0
  let high = 0
  for (let i = 0; i < y.length; i++) {
    const value = y[i]
    if (!isUsable(value, noDataValue)) lastMissing = i
    first = windowStart(x, i, period, first)
    if (first > pivot) {
      pivot = i
      if (back.length < 2 * (i - first + 1)) back = new Float64Array(4 * (i - first + 1))
      low = high = value
      for (let k = 0; k <= i - first; k++) {
        back[2 * k] = low = Math.min(low, y[i - k])
        back[2 * k + 1] = high = Math.max(high, y[i - k])
      }
      low = high = value
    } else if (value < low) low = value
    else if (value > high) high = value
    const k = 2 * (pivot - first)
    flags[i] =
      lastMissing >= first || i - first + 1 < least
        ? UNKNOWN
        : flagOf(Math.max(high, back[k + 1]) - Math.min(low, back[k]), suspect, fail)
  }
}
