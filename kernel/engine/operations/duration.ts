import type { DialectRules } from '../dialect'
import { TimeUnit, timeUnitMultipliers } from '../vocabulary'
import { type Duration, UNIT_NAMES } from './parameters'

export function toMilliseconds([amount, unit]: Duration, rules: DialectRules): number {
  const ms = amount * (unit === TimeUnit.MONTH ? rules.secondsInMonth : timeUnitMultipliers[unit]) * 1000
  // 4.1 minutes comes out a hair under 246,000 ms, which would make a step of exactly that length a gap.
  const whole = Math.round(ms)
  return Math.abs(ms - whole) <= Math.abs(whole) * 1e-14 ? whole : ms
}

export const describeDuration = ([amount, unit]: Duration): string =>
  `${amount} ${UNIT_NAMES[unit]}${Math.abs(amount) === 1 ? '' : 's'}`
