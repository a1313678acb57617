import { findFirstGreaterOrEqual } from '../../../engine/binary-search'
import type { Fault, Criteria } from '../fault'
import type { Breaks, Jump } from '../jumps'
import { eachRun, type Readings } from '../readings'
import { FAR, rangeOf, swingOf } from '../swing'

/** Days on which a thermometer swings as air does. It catches a falling river too, which leaves no jump. */
export function airDays(
  readings: Readings,
  { days: { spans }, jumps }: Breaks,
  usualSwing: (reading: number) => number,
  { quantity: { airSwing }, amount }: Criteria,
): Fault[] {
  if (!airSwing) return []
  const swings = spans.map((span) => (rangeOf(readings, ...span) < airSwing ? 0 : swingOf(readings, ...span)))
  const excess = (day: number): number =>
    swings[day] && swings[day] / Math.max(airSwing, FAR * usualSwing(spans[day][0]))
  const places = Float64Array.from(jumps, ({ at }) => at)
  /** The jumps of these days, the strongest first. */
  const jumpsOf = (from: number, to: number): Jump[] => {
    const bounds = [spans[Math.max(0, from)][0], spans[Math.min(to, spans.length - 1)][1]]
    return jumps
      .slice(...bounds.map((at) => findFirstGreaterOrEqual(places, at)))
      .sort((a, b) => b.strength - a.strength)
  }

  const found: Fault[] = []
  eachRun(
    spans.length,
    (day) => excess(day) >= 1,
    (firstDay, lastDay) => {
      // Days give only the date. If the sensor was lifted out and put back, jumps give the times.
      const [one, other] = jumpsOf(firstDay - 1, lastDay + 1).map(({ at }) => at)
      const [out, back] = [Math.min(one, other), Math.max(one, other)]
      const [start, end] = [spans[firstDay][0], spans[lastDay][1]]
      const timed = out < spans[firstDay][1] && back > spans[lastDay][0] && back - out > (end - start) / 4
      found.push({
        kind: 'out of water',
        first: readings.index[timed ? out : start],
        last: readings.index[(timed ? back : end) - 1],
        strength: excess(firstDay),
        vague: !timed,
        inAir: true,
        reason: `Swings by ${amount(swings[firstDay])} in a day, as air does`,
      })
    },
  )
  return found
}
