import type { Fault, Criteria } from '../fault'
import type { Breaks } from '../jumps'
import type { Readings } from '../readings'

/** A storm's front goes on the same way in the next reading, by at least this share. A cleaning is over at once. */
const GOES_ON = 0.2

export function stepReason(rise: number, { quantity, amount }: Criteria): string {
  const cause = quantity.fouls ? 'cleaned or calibrated' : 'moved or replaced'
  return `A step ${rise > 0 ? 'up' : 'down'} of ${amount(Math.abs(rise))}, as when a sensor is ${cause}`
}

/** One jump to a new level, with calm water before and after: what cleaning or calibrating a sensor leaves. */
export function steps(readings: Readings, { jumps, standsOut }: Breaks, criteria: Criteria): Fault[] {
  const { y, index, length } = readings
  const goesOn = (at: number, rise: number): boolean => {
    if (at < 2 || at + 1 >= length) return false
    const next = y[at + 1] - y[at]
    return next / rise > GOES_ON && (next - (y[at - 1] - y[at - 2])) / rise > GOES_ON
  }
  return jumps
    .filter(({ at, rise }) => standsOut(rise, at) && !goesOn(at, rise))
    .map(({ at, rise, strength }) => ({
      kind: 'step',
      first: index[at - 1],
      last: index[at],
      strength,
      rise,
      reason: stepReason(rise, criteria),
    }))
}
