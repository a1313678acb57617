import { Calendar, DAY } from '../calendar'
import type { DialectRules } from '../dialect'
import type { Series } from '../series/series'
import { TimeUnit, timeUnitMultipliers } from '../vocabulary'
import { type Duration, UNIT_NAMES } from './parameters'

export function toMilliseconds([amount, unit]: Duration, rules: DialectRules): number {
  const ms = amount * (unit === TimeUnit.MONTH ? rules.secondsInMonth : timeUnitMultipliers[unit]) * 1000
  // 4.1 minutes comes out a hair under 246,000 ms, which would make a step of exactly that length a gap.
  const whole = Math.round(ms)
  return Math.abs(ms - whole) <= Math.abs(whole) * 1e-14 ? whole : ms
}

/** Whether a unit is a day, or a number of days. */
export const isDays = (unit: TimeUnit): boolean => timeUnitMultipliers[unit] >= timeUnitMultipliers.D

/** The record's calendar, if the duration is whole days, which daylight saving shortens and lengthens. */
export function calendarFor(duration: Duration, { rules, settings }: Series): Calendar | undefined {
  const isWhole = isDays(duration[1]) && toMilliseconds(duration, rules) % DAY === 0
  return isWhole && rules.localCalendar ? new Calendar(settings.timeZone) : undefined
}

/** Tells whether two times are more than the duration apart. Days must be so by the calendar and by the hours alike. */
export function longerThan(duration: Duration, series: Series): (from: number, to: number) => boolean {
  const ms = toMilliseconds(duration, series.rules)
  const calendar = calendarFor(duration, series)
  return (from, to) => to - from > ms && (!calendar || calendar.toWall(to) - calendar.toWall(from) > ms)
}

export const describeDuration = ([amount, unit]: Duration): string =>
  `${amount} ${UNIT_NAMES[unit]}${Math.abs(amount) === 1 ? '' : 's'}`
