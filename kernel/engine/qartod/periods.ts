const SECOND = 1000
const MINUTE = 60 * SECOND
const HOUR = 60 * MINUTE
const DAY = 24 * HOUR

/** A part of the UTC date. It cannot change within a multiple of `lasts` milliseconds. */
interface CalendarPart {
  readonly lasts: number
  of(date: Date): number
}

const daily = (of: CalendarPart['of']): CalendarPart => ({ lasts: DAY, of })

function dayOfYear(date: Date): number {
  const newYear = new Date(date).setUTCMonth(0, 1)
  return Math.round((date.getTime() - newYear) / DAY) + 1
}

const dayOfWeek = (date: Date): number => (date.getUTCDay() + 6) % 7

/** An ISO week belongs to the year of its Thursday. */
const isoWeek = (date: Date): number =>
  Math.ceil(dayOfYear(new Date(date.getTime() + (3 - dayOfWeek(date)) * DAY)) / 7)

/** Under pandas' names. Monday is day 0. */
export const PERIODS = {
  year: daily((date) => date.getUTCFullYear()),
  quarter: daily((date) => Math.floor(date.getUTCMonth() / 3) + 1),
  month: daily((date) => date.getUTCMonth() + 1),
  week: daily(isoWeek),
  weekofyear: daily(isoWeek),
  day: daily((date) => date.getUTCDate()),
  dayofyear: daily(dayOfYear),
  day_of_year: daily(dayOfYear),
  dayofweek: daily(dayOfWeek),
  day_of_week: daily(dayOfWeek),
  weekday: daily(dayOfWeek),
  hour: { lasts: HOUR, of: (date) => date.getUTCHours() },
  minute: { lasts: MINUTE, of: (date) => date.getUTCMinutes() },
  second: { lasts: SECOND, of: (date) => date.getUTCSeconds() },
} satisfies Record<string, CalendarPart>

export type Period = keyof typeof PERIODS
