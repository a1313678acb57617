import { findFirstGreaterOrEqual } from '../../../engine/binary-search'
import { quantileInPlace } from '../../../engine/quantile'
import { DAY } from '../days'
import type { Criteria, Fault } from '../fault'
import { type Breaks, breaksOf, stretchAt, unrestAround } from '../jumps'
import type { Readings } from '../readings'
import { medianIn, sampleIn } from '../sample'
import { stepReason } from './step'

/** A pause of this many intervals may be a visit. After one longer than a week, any level is possible. */
const [PAUSE, LONGEST_PAUSE] = [1.4, 7 * DAY]
/** With no pause, the change must be this many times the largest break of a usual day, and the shift twice as large. */
const [SUDDEN, UNPAUSED] = [1.5, 2]
/** At least this share of the shift comes at once, and stays for these readings. */
const [AT_ONCE, STAYS] = [0.6, 4]

/**
 * The level of one day differs from that of the day before, and the whole difference came between two readings. Tides
 * and scatter hide such a step from `steps`, and so does the pause in which a sonde is swapped.
 */
export function levelShifts(measured: Readings, measuredBreaks: Breaks, criteria: Criteria): Fault[] {
  const { optical } = criteria.quantity
  // Turbidity varies by factors, down to about one unit.
  const readings = optical
    ? { ...measured, y: measured.y.map((value) => Math.asinh(value / 2)), resolution: 0.1 }
    : measured
  const { days, usualBreak } = optical ? breaksOf(readings, criteria) : measuredBreaks
  const { x, y, index, length, cadence, resolution } = readings
  const level = (start: number, end: number): number => medianIn(y, Math.max(0, start), Math.min(end, length))
  const usualShift = days.usual((start, end) =>
    Math.max(resolution, Math.abs(level(start, end) - level(2 * start - end, start)) || 0),
  )

  const strengthAt = (at: number, paused: boolean): number => {
    const change = y[at] - y[at - 1]
    const near = level(at, at + STAYS) - level(at - STAYS, at)
    if (!(near / change > AT_ONCE)) return 0
    const least =
      criteria.thresholds.shift * usualShift(at) * (1 + (x[at] - x[at - 1]) / DAY) * (paused ? 1 : UNPAUSED)
    if (Math.abs(near) < least) return 0
    const start = Math.min(findFirstGreaterOrEqual(x, x[at - 1] - DAY), at - STAYS)
    const end = Math.max(findFirstGreaterOrEqual(x, x[at] + DAY), at + STAYS)
    const sides = [sampleIn(y, start, at), sampleIn(y, at, end)]
    const [lower, higher] = change > 0 ? sides : sides.reverse()
    const shift = quantileInPlace(higher, 0.5) - quantileInPlace(lower, 0.5)
    const overlap = quantileInPlace(lower, 0.85) >= quantileInPlace(higher, 0.15)
    return overlap || Math.abs(change) < AT_ONCE * shift ? 0 : Math.min(shift, Math.abs(near)) / least
  }

  const found: Fault[] = []
  for (const [start, end] of days.spans) {
    const usual = usualBreak((start + end) >> 1)
    for (let at = Math.max(STAYS, start); at < Math.min(end, length - STAYS); at++) {
      const change = Math.abs(y[at] - y[at - 1])
      if (change < usual) continue
      const interval = x[at] - x[at - 1]
      const paused = index[at] - index[at - 1] > 1 || (interval > cadence && stretchAt(readings, at) > PAUSE)
      if (interval > LONGEST_PAUSE) continue
      if (!paused && change < SUDDEN * usual) continue
      // A steady slope is no shift, and a smooth daily cycle has so many that judging each would be slow.
      const isLike = (i: number): boolean => Math.abs(y[i] - y[i - 1] - (y[at] - y[at - 1])) <= usual
      if (!paused && isLike(at - 1) && isLike(at + 1)) continue
      // A storm's front is one of several large changes in a row. As ratios, its first would dwarf the rest.
      const rise = measured.y[at] - measured.y[at - 1]
      if (!(paused ? Math.abs(rise) > unrestAround(measured, at, at) : measuredBreaks.standsOut(rise, at)))
        continue
      const strength = strengthAt(at, paused)
      if (strength < 1) continue
      const reason = stepReason(rise, criteria)
      found.push({
        kind: 'step',
        first: index[at - 1],
        last: index[at],
        strength,
        rise,
        vague: optical,
        reason,
      })
    }
  }
  return found
}
