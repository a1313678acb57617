import type { Finding, Setting } from '../finding'
import type { Breaks } from '../jumps'
import type { Readings } from '../readings'

/** One jump to a new level, with calm water before and after: what cleaning or calibrating a sensor leaves. */
export function steps(
  readings: Readings,
  { jumps, standsOut }: Breaks,
  { quantity, amount }: Setting,
): Finding[] {
  const { index } = readings
  const cause = quantity.fouls ? 'cleaned or calibrated' : 'moved or replaced'
  return jumps
    .filter(({ at, rise }) => standsOut(rise, at))
    .map(({ at, rise, strength }) => ({
      kind: 'step',
      first: index[at - 1],
      last: index[at],
      strength,
      rise,
      reason: `A step ${rise > 0 ? 'up' : 'down'} of ${amount(Math.abs(rise))}, as when a sensor is ${cause}`,
    }))
}
