import { halfWidth } from '../bytes/decode-text'

export const DAY_MS = 86_400_000

/** The order of day, month and year in a date of three small numbers. */
export type DateOrder = 'dmy' | 'mdy' | 'ymd'

/** A date as written. `order` is set where the writing leaves no doubt: a month's name, or a long year first. */
export interface WrittenDate {
  fields: [number, number, number]
  order?: DateOrder
  shortYear: boolean
  dotted: boolean
  /** What follows the date: a time of day and a zone, or ''. */
  rest: string
}

/** A time of day as written. `zone` is whatever follows it. */
interface WrittenClock {
  ms: number
  meridiem?: 'a' | 'p'
  zone: string
}

/** First letters of month names, without accents: English, German, French, Spanish, Portuguese, Dutch, Italian. */
const MONTHS = [
  /^(jan|ene|gen)/,
  /^fe[bv]/,
  /^(mar|mrz|mrt|maa)/,
  /^(apr|a[bv]r)/,
  /^(ma[yig]|mei)/,
  /^(jun|juin|giu)/,
  /^(jul|juil|lug)/,
  /^(aug|ago|aou)/,
  /^se[pt]/,
  /^(o[ckut]t)/,
  /^nov/,
  /^(de[cz]|dic)/,
]

/** Lower case, without accents. */
export function fold(text: string): string {
  return text.normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase()
}

export function monthNumber(name: string): number {
  const folded = fold(name)
  return MONTHS.findIndex((pattern) => pattern.test(folded)) + 1
}

const REST = String.raw`(?:(?:T|_|,?\s+(?:at\s+|-\s+)?|[,:-])(\d.*)|\s*(Z|UTC|GMT))?$`
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\s+/i
const NUMERIC = new RegExp(String.raw`^(\d{4}|\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d?)\.?${REST}`, 'i')
const DAY_NAME = new RegExp(
  String.raw`^(\d{4}|\d\d?)(?:st|nd|rd|th|\.)?[-/ ]?(\p{L}{3,10})\.?,?[-/ ]?(\d{4}|\d\d?)${REST}`,
  'iu',
)
const NAME_DAY = new RegExp(
  String.raw`^(\p{L}{3,10})\.?[-/ ]+(\d\d?)(?:st|nd|rd|th)?(?:, ?|[-/ ])(\d{4}|\d\d)${REST}`,
  'iu',
)
const COMPACT = /^((?:1[89]|2[01])\d\d)(\d\d)(\d\d)[T _](\d.*)$/i
const SPACED = /^((?:1[89]|2[01])\d\d) ([01]\d) ([0-3]\d)((?: \d\d){1,3})?$/
const CTIME = /^(\p{L}{3} +\d\d?) (\d\d:.*) (\d{4})$/u
const CLOCK_FIRST = /^(\d\d?:\d\d(?::\d\d(?:\.\d+)?)?(?: ?[ap]m)?),? (\d+[-/.]\w+[-/.]\d+)$/i
/** A time of day on day 0 of a spreadsheet's calendar, as R, pandas and Access write one. Its Z means nothing. */
const ON_DAY_ZERO = /^(?:1899-12-3[01]|1900-01-01|12\/3[01]\/1899|3[01][./]12[./]1899)[T ](\d.*?)Z?$/

/** Most dates are digits and marks alone, and need no tidying. */
const PLAIN = /^\d[\d/.-]{5,9}(?:[ T]\d[\d:.Z+-]*)?$/

/** A date without its quotes and weekday, and before its time of day. */
function tidied(cell: string): string {
  return halfWidth(cell)
    .replace(/^(?:'|=?")|["']$/g, '')
    .replace(/\s+/g, ' ')
    .replace(/[‐-―−]/g, '-')
    .replace(WEEKDAY, '')
    .replace(
      SPACED,
      (_, year, month, day, clock = '') => `${year}-${month}-${day}${clock.replace(/(?<=\d) /g, ':')}`,
    )
    .replace(CTIME, '$1 $3 $2')
    .replace(CLOCK_FIRST, '$2 $1')
}

/** Splits a date from what follows it. Says nothing yet of whether such a day exists. */
export function splitDate(cell: string): WrittenDate | undefined {
  if (cell.length < 6 || cell.length > 64) return undefined
  const text = PLAIN.test(cell) ? cell : tidied(cell)
  const written = (
    texts: string[],
    rest: string | undefined,
    order?: DateOrder,
    dotted = false,
  ): WrittenDate => ({
    fields: texts.map((field) => (/^\d/.test(field) ? Number(field) : monthNumber(field))) as [
      number,
      number,
      number,
    ],
    order,
    shortYear: !texts.some((field) => /^\d{4}$/.test(field)),
    dotted,
    rest: rest ?? '',
  })
  const restOf = (match: RegExpExecArray): string | undefined => match.at(-2) ?? (match.at(-1) && '00:00Z')
  let match = NUMERIC.exec(text)
  if (match) {
    const [, first, mark, second, third] = match
    if (first.length === 4)
      return third.length > 2 ? undefined : written([first, second, third], restOf(match), 'ymd')
    return third.length < 2
      ? undefined
      : written([first, second, third], restOf(match), undefined, mark === '.')
  }
  if ((match = COMPACT.exec(text))) return written(match.slice(1, 4), match[4], 'ymd')
  if ((match = DAY_NAME.exec(text)) && monthNumber(match[2]))
    return written(match.slice(1, 4), restOf(match), match[1].length === 4 ? 'ymd' : 'dmy')
  if ((match = NAME_DAY.exec(text)) && monthNumber(match[1]))
    return written(match.slice(1, 4), restOf(match), 'mdy')
  return undefined
}

/** Midnight of a calendar day in clock milliseconds, or NaN if there is no such day. */
export function calendarDay(year: number, month: number, day: number): number {
  if (!(year >= 1000 && year <= 9999 && month >= 1 && month <= 12 && day >= 1)) return NaN
  const ms = Date.UTC(year, month - 1, day)
  return day <= 28 || ms < Date.UTC(year, month, 1) ? ms : NaN
}

/** A two-digit year falls in 1969 to 2068, as in POSIX, Python and R. */
export function fullYear(year: number): number {
  return year >= 100 ? year : year + (year < 69 ? 2000 : 1900)
}

/** Midnight of the date read in that order, or NaN. */
export function dayOf({ fields: [a, b, c], shortYear }: WrittenDate, order: DateOrder): number {
  const [year, month, day] = order === 'ymd' ? [a, b, c] : order === 'dmy' ? [c, b, a] : [c, a, b]
  return calendarDay(shortYear ? fullYear(year) : year, month, day)
}

const MERIDIEM = String.raw`(?: ?([ap])\.? ?m\b\.?)`
const ZONE = String.raw`(?: ?\(?((?:[a-z]{1,5} ?)?[-+−]\d[\d:]*|[a-z][a-z_/]*)\)?(?:\[[\w/+-]+\])?)?$`
/** A dash brings seconds in 10-00-07, but 10:00-07:00 and 10-07:00 end in an offset. */
const BEFORE_SECONDS = String.raw`(?:\.|(?<!-\d+):|(?<!:\d+)-)`
const CLOCK = new RegExp(
  String.raw`^(\d\d?)[:.h-](\d\d?)(?:${BEFORE_SECONDS}(\d\d?)(?:[.,:](\d+))?)?${MERIDIEM}?${ZONE}`,
  'i',
)
const COMPACT_CLOCK = new RegExp(String.raw`^(\d\d)(\d\d)(?:(\d\d)(?:[.,](\d+))?)?${MERIDIEM}?${ZONE}`, 'i')
const HOUR_ONLY = new RegExp(String.raw`^(\d\d?)()()()${MERIDIEM}?${ZONE}`, 'i')

/** Milliseconds since midnight. 24:00 is the end of the day; any later time is NaN. */
export function clockMs(hour: number, minute: number, second: number, ms: number, meridiem?: string): number {
  if (minute > 59 || second > 59) return NaN
  if (meridiem === 'a') hour = hour > 12 ? NaN : hour % 12
  else if (meridiem === 'p') hour = hour === 0 ? NaN : hour < 12 ? hour + 12 : hour
  const total = ((hour * 60 + minute) * 60 + second) * 1000 + ms
  return total <= DAY_MS ? total : NaN
}

/** Reads a time of day, rounded to the millisecond. `ms` is NaN if it has the form of one but is out of range. */
export function splitClock(cell: string): WrittenClock | undefined {
  const text = halfWidth(cell).replace(/\s+/g, ' ').replace(/^'|'$/g, '').replace(ON_DAY_ZERO, '$1')
  const match = CLOCK.exec(text) ?? COMPACT_CLOCK.exec(text) ?? HOUR_ONLY.exec(text)
  if (!match) return undefined
  const [, hour, minute, second = '', fraction, letter, zone = ''] = match
  const meridiem = letter?.toLowerCase() as WrittenClock['meridiem']
  const ms = fraction ? Math.round(Number(`${fraction.slice(0, 3).padEnd(3, '0')}.${fraction.slice(3)}`)) : 0
  return { ms: clockMs(+hour, +minute, +second, ms, meridiem), meridiem, zone }
}

/** Whether the text is a real date in some order, with or without a time of day. */
export function looksLikeDate(text: string): boolean {
  // Most cells are numbers, and this spares them the patterns.
  if (text.length < 6 || !Number.isNaN(+text)) return false
  const date = splitDate(text)
  if (!date || (date.rest && !splitClock(date.rest))) return false
  const orders: DateOrder[] = date.order
    ? [date.order]
    : date.shortYear
      ? ['dmy', 'mdy', 'ymd']
      : ['dmy', 'mdy']
  return orders.some((order) => !Number.isNaN(dayOf(date, order)))
}

/** Whether the text is unmistakably a time of day, as 0930 and 9.30 are not. */
export function looksLikeClock(cell: string): boolean {
  const text = cell.replace(ON_DAY_ZERO, '$1')
  return /^'?\d\d?(:\d|h\d|\.\d\d\.\d\d$|(\.\d\d)?\s?[ap]\.?m)/i.test(text) && splitClock(text) !== undefined
}
