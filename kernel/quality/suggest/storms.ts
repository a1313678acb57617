import { findFirstGreaterOrEqual } from '../../engine/binary-search'
import type { TimeSpan } from '../../engine/series/series'
import { DAY, Days, HOUR } from './days'
import { FEWEST_READINGS } from './detect'
import type { Thresholds } from './fault'
import type { Readings } from './readings'
import { rangeOf, swingOf } from './swing'

/** A storm raises the water within this long. */
const RISE = 6 * HOUR
/** Its first flush may come before the rise, and its mud and fresh water after. */
const [BEFORE, AFTER] = [2 * HOUR, 6 * HOUR]

/** The spans, in order, in which a stage rose far more than it moves on a usual day. A tide is usual. */
export function stormsOf(readings: Readings, thresholds: Thresholds): TimeSpan[] {
  const { x, y, length, resolution } = readings
  if (length < FEWEST_READINGS) return []
  const usualSwing = new Days(readings).usual((start, end) => rangeOf(readings, start, end))
  // The middle of five readings, so that a spike or a dropout makes no rise.
  const level = y.map((_, i) => middleOfFive(y, Math.max(2, Math.min(i, length - 3))))
  const least = swingOf(readings, 0, length) / 20
  const storms: [number, number][] = []
  for (let i = 1, from = 0; i < length; i++) {
    while (from < i - 1 && x[i] - x[from + 1] >= RISE) from++
    const rise = level[i] - level[from]
    if (rise <= least || x[i] - x[from] > DAY) continue
    if (rise < thresholds.storm * Math.max(usualSwing(i), 2 * resolution)) continue
    // A sensor that is moved, or put back, rises in one leap and stays there.
    let leap = from + 1
    for (let k = leap; k <= i; k++) if (level[k] - level[k - 1] > level[leap] - level[leap - 1]) leap = k
    const later = level[Math.min(findFirstGreaterOrEqual(x, x[leap] + DAY), length - 1)]
    if (level[leap] - level[leap - 1] > 0.75 * rise && Math.abs(later - level[leap]) < rise / 4) continue
    const open = storms.at(-1)
    if (open && x[leap] - BEFORE <= open[1]) open[1] = x[i] + AFTER
    else storms.push([x[leap] - BEFORE, x[i] + AFTER])
  }
  return storms
}

function middleOfFive(y: Float64Array, i: number): number {
  const [a, b, c, d] = [y[i - 2], y[i - 1], y[i + 1], y[i + 2]]
  const [p, q] = [Math.max(Math.min(a, b), Math.min(c, d)), Math.min(Math.max(a, b), Math.max(c, d))]
  return Math.max(Math.min(p, q), Math.min(Math.max(p, q), y[i]))
}
