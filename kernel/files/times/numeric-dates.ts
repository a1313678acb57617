import { calendarDay, clockMs, DAY_MS, monthNumber } from './date-text'

/**
 * A date that only its whole column shows to be one: a spreadsheet's count of days, 202403041345, a count since
 * 1970, or a month. Alone, 2024-03 could be a sample's number or a date that was cut short.
 */
export type NumericDate = 'serial' | 'digits' | 'epoch' | 'month'

/** Day 0 of Excel's usual calendar, for dates after February 1900. */
export const SERIAL_EPOCH = Date.UTC(1899, 11, 30)

const numberOf = (text: string): number =>
  /^\d+([.,]\d+)?(e\+?\d+)?$/i.test(text) ? Number(text.replace(',', '.')) : NaN

/**
 * Days as milliseconds. A count of days cannot hold most times exactly, so the result is the whole minute
 * or second that lies within the precision of the digits given.
 */
export function daysToMs(days: number, decimals: number): number {
  const ms = days * DAY_MS
  const precision = Math.min(5000, Math.max(20, (0.51 * DAY_MS) / 10 ** decimals))
  const unit = [60_000, 1000].find((unit) => Math.abs(ms - Math.round(ms / unit) * unit) <= precision) ?? 1
  return Math.round(ms / unit) * unit
}

export function daysTextToMs(text: string): number {
  return daysToMs(numberOf(text), /[.,](\d+)$/.exec(text)?.[1].length ?? 0)
}

/** The start of a month such as 2024-03, 03/2024 or Mar 2024, or NaN. */
export function monthStart(text: string): number {
  const yearFirst = text.replace(/^(\d\d?|\p{L}+)\.?[-/ ](\d{4})$/u, '$2-$1')
  const [, year, month] = /^(\d{4})[-/ ](\d\d?|\p{L}{3,10})$/u.exec(yearFirst) ?? []
  return year ? calendarDay(Number(year), Number(month) || monthNumber(month), 1) : NaN
}

/** Clock milliseconds, or NaN if the text is not a date of that kind. */
export function numericDate(text: string, kind: NumericDate, serialEpoch = SERIAL_EPOCH): number {
  if (kind === 'month') return monthStart(text)
  const number = numberOf(text)
  if (kind === 'serial') return number > 60 && number < 110_000 ? serialEpoch + daysTextToMs(text) : NaN
  if (kind === 'epoch') {
    // Seconds, milliseconds, microseconds and nanoseconds do not overlap between 1973 and 2128.
    const perSecond = [1, 1e3, 1e6, 1e9].find((scale) => number >= 1e8 * scale && number < 5e9 * scale)
    return perSecond ? Math.round((number / perSecond) * 1000) : NaN
  }
  const fields = /^(1[89]\d\d|20\d\d)(\d\d)(\d\d)(\d\d)?(\d\d)?(\d\d)?$/.exec(text)?.slice(1)
  const [year, month, day, hour, minute, second] = fields?.map((field) => Number(field ?? 0)) ?? []
  return calendarDay(year, month, day) + clockMs(hour, minute, second, 0)
}

/** The kind of date that all of a column's numbers are, if any. */
export function numericDateKind(name: string, texts: string[]): NumericDate | undefined {
  const numbers = texts.filter((text) => !Number.isNaN(numberOf(text)))
  if (numbers.length === 0 || numbers.length * 2 < texts.length) return undefined
  const kinds: NumericDate[] = /epoch|unix|posix/i.test(name) ? ['epoch'] : ['digits', 'epoch', 'serial']
  // Smaller serials are before 1927, and far more likely to be seconds since the logger started.
  const fits = (kind: NumericDate, text: string): boolean =>
    !Number.isNaN(numericDate(text, kind)) && numberOf(text) >= 10_000
  return kinds.find((kind) => numbers.filter((text) => fits(kind, text)).length >= numbers.length * 0.98)
}
