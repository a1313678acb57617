import { OptionNeeded } from '../option-needed'
import { findColumn, isTimeName, wordsOf } from '../layout/column-names'
import { choices, quote } from '../findings'
import type { Layout } from '../layout/layout'
import { meansNothing } from '../values/number-text'
import { placeOf, Stamp, type Sheet } from '../bytes/sheet'
import { looksLikeClock, looksLikeDate, splitClock, splitDate } from './date-text'
import { monthStart, numericDateKind, type NumericDate } from './numeric-dates'
import { compileTimeFormat, type TimeFormat } from './time-format'
import { statedZone, zoneInName } from './zone-names'

/** How a column gives the time of day: as text, as 930 for 09:30, in hours, or as a fraction of the day. */
type ClockKind = 'text' | 'hhmm' | 'hours' | 'days'

/** The columns that together give each row's time. */
export interface TimeColumns {
  /** Dates, with or without a time of day; or years, if `day` is set. */
  date: number
  numeric?: NumericDate
  month?: number
  /** Of the month, or with no `month` of the year. */
  day?: number
  clock?: { column: number; kind: ClockKind }
  meridiem?: number
  /** Minutes, seconds and parts of a second, each with its milliseconds per unit. */
  addends: { column: number; ms: number }[]
  zone?: number
  /** The columns among these that were passed over when scripts had format 1. */
  onceUnread?: number[]
  /** The user's own format, for the cells of these columns with spaces between. */
  format?: { columns: number[]; read: TimeFormat }
}

export function columnsUsed({
  date,
  month,
  day,
  clock,
  meridiem,
  addends,
  zone,
  format,
}: TimeColumns): number[] {
  if (format) return zone === undefined ? format.columns : [...format.columns, zone]
  return [date, month, day, clock?.column, meridiem, zone, ...addends.map(({ column }) => column)].filter(
    (column) => column !== undefined,
  )
}

/** Many questions are asked of each column. A sample is replaced, never changed, so it can be the key. */
const samples = new WeakMap<object, string[][]>()

/** The cells of a column that hold something, in the first rows. The list must not be changed. */
export function sampleOf({ sample }: Layout, column: number): string[] {
  if (!samples.has(sample)) samples.set(sample, [])
  return (samples.get(sample)![column] ??= sample
    .map((row) => row.text(column))
    .filter((text) => !meansNothing(text)))
}

export function mostly(texts: string[], test: (text: string) => boolean): boolean {
  const some = texts.length > 60 ? [...texts.slice(0, 30), ...texts.slice(-30)] : texts
  return some.length > 0 && some.filter(test).length * 2 >= some.length
}

/** The columns that hold dates as text or as stamps. */
export function dateColumns(layout: Layout): number[] {
  const dates = [...layout.columns.keys()].filter((column) => mostly(sampleOf(layout, column), looksLikeDate))
  const real = dates.filter((column) => !sampleOf(layout, column).every(looksLikeClock))
  return real.length > 0 ? real : dates
}

const CLOCK_NAME =
  /^((local|sample|sampling|start|obs|observation|collection|reading|visit|utc|gmt) )?(time(?! (s|secs?|seconds|mins?|minutes)$)|hour|hr|hh ?mm|hour minute|hr ?mn|uhrzeit|zeit|heure|hora|ora|tijd|tid)\b(?! (zone|offset|of|fract|step))/
const RARER_CLOCK_NAME =
  /^(hh(24)?|hh ?mm ?ss|stunde|uur|timme|dec(imal)? ?(hours?|hr|time)|hour ?dec(imal)?)\b(?! (zone|offset|of|fract|step))/
/** Minutes, then seconds: the names that count only straight after the hour, and those that count anywhere. */
const PARTS_OF_AN_HOUR: [short: RegExp, plain: RegExp, ms: number][] = [
  [/^(minutes?|min|mi|mn)$/, /^(minut[eo]?|minuut)$/, 60_000],
  [/^(seconds?|sec|ss)$/, /^(second|segundo|sekunde|seconde)$/, 1000],
]
const ZONE_NAME =
  /^(tz|time ?zone|(gmt|time|tz) ?offset|zeitzone)$|(\b(tz|time ?zone|time datum) (code|cd)|utc ?offset)$/
const ADDENDS: [RegExp, number][] = [
  [/^(ms|msec|millis|milliseconds?)$/, 1],
  [/^100 ?ms$/, 100],
  [/^time fract sec$/, 1000],
]

function clockKind(name: string, texts: string[]): ClockKind | undefined {
  if (mostly(texts, looksLikeClock)) return 'text'
  const numbers = texts
    .map((text) => Number(text.replace(',', '.')))
    .filter((number) => !Number.isNaN(number))
  if (numbers.length === 0 || numbers.length * 2 < texts.length || numbers.some((number) => number < 0))
    return undefined
  const most = Math.max(...numbers)
  if (
    mostly(texts, (text) => /^\d\d?\.[0-5]\d$/.test(text)) &&
    texts.every((text) => !/\.(\d$|[6-9]|\d{3})/.test(text))
  )
    return 'text'
  if (!numbers.every(Number.isInteger)) return most <= 1 ? 'days' : most <= 24 ? 'hours' : undefined
  if (mostly(texts, (text) => /^\d{6}$/.test(text)) && most <= 240000) return 'text'
  if (most <= 24 && !/mm|mn|minute/.test(name) && !mostly(texts, (text) => /^\d{4}$/.test(text)))
    return 'hours'
  return most <= 2400 ? 'hhmm' : undefined
}

/** Whether a column's name says that its times are of something other than the reading. */
export const namesOtherClock = (name: string): boolean =>
  /\b(max|min|peak(?! tm)|duration|elapsed|sun)/.test(wordsOf(name))

/** Whether the dates themselves give no time of day. */
export function isWholeDays(layout: Layout, { date, day, numeric }: TimeColumns): boolean {
  return (
    day !== undefined ||
    sampleOf(layout, date).every((text) =>
      numeric ? numeric !== 'epoch' && /^\d{5,8}$/.test(text) : !splitClock(splitDate(text)?.rest ?? '')?.ms,
    )
  )
}

/** Whether days of the year carry their own time of day, as 236.75 does. */
const hasDayFractions = (layout: Layout, { day }: TimeColumns): boolean =>
  day !== undefined && sampleOf(layout, day).some((text) => /[.,]\d*[1-9]/.test(text))

/** The column of AM and PM: the one after the time of day, or any other if the times need one. */
function meridiemColumn(layout: Layout, { date, clock }: TimeColumns): number | undefined {
  const holds = (column: number): boolean =>
    mostly(sampleOf(layout, column), (text) => /^[ap]\.?m\.?$/i.test(text))
  if (clock && holds(clock.column + 1)) return clock.column + 1
  const clocks = sampleOf(layout, clock?.column ?? date).flatMap((text) =>
    clock ? text : (splitDate(text)?.rest ?? []),
  )
  const twelveHour = clocks.length > 0 && clocks.every((text) => /^(0?[1-9]|1[012]):[\d:.]+$/.test(text))
  return twelveHour ? [...layout.columns.keys()].find(holds) : undefined
}

/** Whether a column holds whole hours, which run one way within each of the dates on its left. */
function countsHours({ sample }: Layout, column: number): boolean {
  const hours = sample.map((row) => Number(row.text(column)))
  const steps = sample.flatMap((row, k) =>
    k > 0 && row.text(column - 1) === sample[k - 1].text(column - 1)
      ? Math.sign(hours[k] - hours[k - 1])
      : [],
  )
  const net = Math.abs(steps.reduce((sum, step) => sum + step, 0))
  return hours.every((hour) => !(hour > 24 || hour % 1)) && net > 0 && net >= 0.9 * steps.length
}

/** The column of times of day that goes with a column of dates. */
function findClock(layout: Layout, time: TimeColumns, words: string[], named?: number): void {
  const beside = [time.date + 1, time.date - 1].filter(
    (column) =>
      column in words && !namesOtherClock(words[column]) && mostly(sampleOf(layout, column), looksLikeClock),
  )
  // H is a stage or a flux, unless it counts through each date. HE is "hour ending".
  const isHour = (column: number): boolean =>
    column === (time.day ?? time.date) + 1 && /^he?$/.test(words[column]) && countsHours(layout, column)
  const others = [...words.keys()].filter((column) => column !== time.date)
  const usual =
    named === undefined ? [...beside, ...others.filter((k) => CLOCK_NAME.test(words[k]))] : [named]
  const rarer = others.filter((column) => RARER_CLOCK_NAME.test(words[column]) || isHour(column))
  for (const column of named === undefined ? [...usual, ...rarer] : usual) {
    const kind = clockKind(words[column], sampleOf(layout, column))
    if (!kind) continue
    time.clock = { column, kind }
    if (!usual.includes(column)) time.onceUnread = [column]
    return
  }
}

/** The minutes and seconds that go with a column of hours. */
function addPartsOfHour(layout: Layout, time: TimeColumns, words: string[], hour: number): void {
  const isPart = (column: number, form: RegExp): boolean =>
    column !== time.month && sampleOf(layout, column).every((text) => form.test(text))
  for (const [short, plain, ms] of PARTS_OF_AN_HOUR) {
    const last = time.addends.at(-1)?.column ?? hour
    if (short.test(words[last + 1] ?? '')) {
      time.addends.push({ column: last + 1, ms })
      continue
    }
    // After any other name for the hour, mm is a depth of rain.
    const isNamed = (name: string, column: number): boolean =>
      plain.test(name) ||
      (column === last + 1 && last === hour && name === 'mm' && /^hh/.test(words[hour])) ||
      (column === last - 1 && (time.day ?? time.date) > hour && short.test(name))
    const form = ms === 1000 ? /^[0-5]?\d([.,]\d+)?$/ : /^[0-5]?\d(\.0+)?$/
    const column = words.findIndex((name, column) => isNamed(name, column) && isPart(column, form))
    if (column < 0 || (ms === 1000 && last === hour)) continue
    time.addends.push({ column, ms })
    time.onceUnread = [...(time.onceUnread ?? []), column]
  }
}

/** Finds what goes with a column of dates: a time of day, AM or PM, parts of a second and a zone. */
function complete(layout: Layout, time: TimeColumns, namedClock?: number): TimeColumns {
  const words = layout.columns.map(({ name }) => wordsOf(name))
  const named = (pattern: RegExp): number | undefined =>
    [...words.keys()].find((column) => pattern.test(words[column]))
  if ((isWholeDays(layout, time) && !hasDayFractions(layout, time)) || namedClock !== undefined)
    findClock(layout, time, words, namedClock)
  const after = (time.clock?.column ?? time.date) + 1
  time.meridiem = meridiemColumn(layout, time)
  if (time.clock?.kind === 'hours') addPartsOfHour(layout, time, words, time.clock.column)
  for (const [pattern, ms] of ADDENDS) {
    const column = after + time.addends.length
    // These names are also units, so they count only straight after the time. 'mS' is not 'ms'.
    if (pattern.test(words[column] ?? '') && layout.columns[column].name !== 'mS')
      time.addends.push({ column, ms })
  }
  const next = time.meridiem === after ? after + 1 : after
  const isZone = (text: string): boolean => statedZone(text).zone !== undefined
  time.zone =
    named(ZONE_NAME) ??
    (mostly(sampleOf(layout, next), (text) => /^[A-Z]{3,4}$/.test(text) && isZone(text)) &&
    !/qual|flag|code|note/.test(words[next])
      ? next
      : undefined)
  return time
}

function separateFields(layout: Layout): TimeColumns | undefined {
  const words = layout.columns.map(({ name }) => wordsOf(name))
  const named = (pattern: RegExp): number | undefined =>
    [...words.keys()].find((column) => pattern.test(words[column]))
  // A lone letter is part of a date only in this order.
  const lettered = words.findIndex((_, k) => /^(y|year|yr) m d$/.test(words.slice(k, k + 3).join(' ')))
  if (lettered >= 0)
    return complete(layout, { date: lettered, month: lettered + 1, day: lettered + 2, addends: [] })
  const date = named(/^(year|yr|yyyy|yy|jahr|jaar|an+o|annee)( nu| rtm)?$/)
  const month = named(/^(month|mnth|mon?|mmm?|monat|maand|manad|mese?|mois)( nu)?$/)
  const day =
    month === undefined
      ? (named(
          /^(do ?y|day of (the )?year|jday|jul(ian)? ?(day|date)|yday|year ?day|dec(imal)? ?(day|doy))$/,
        ) ?? (/^day( rtm)?$/.test(words[(date ?? NaN) + 1]) ? date! + 1 : undefined))
      : named(/^(day|dy|dd|tag|dag|dia|giorno|jour)( nu)?$/)
  if (date === undefined) return undefined
  if (day !== undefined) return complete(layout, { date, month, day, addends: [] })
  // Where a month has several rows, some other column must say when.
  const months = month === undefined ? [] : layout.sample.map((row) => `${row.text(date)} ${row.text(month)}`)
  const read = compileTimeFormat('%Y %m')
  return new Set(months).size === months.length && mostly(months, (text) => read(text) !== undefined)
    ? { date, numeric: 'month', addends: [], format: { columns: [date, month!], read } }
    : undefined
}

/** Whether a column's name says that it dates the file or the row, not the reading. */
export function isClerical(name: string): boolean {
  return /modif|creat|updat|retriev|export|download|deploy|calib|analy/i.test(name)
}

/** The first column of dates, passing over one that only says when the file or the row was made. */
function likeliest(layout: Layout, candidates: number[]): number {
  const rank = (column: number): number => {
    const { name } = layout.columns[column]
    const texts = sampleOf(layout, column)
    const timed =
      texts.some((text) => splitDate(text)?.rest) || complete(layout, { date: column, addends: [] }).clock
    return (
      (isClerical(name) ? 0 : 4) +
      (timed ? 2 : 0) +
      (new Set(texts).size > 1 || (timed && timed !== true) ? 1 : 0)
    )
  }
  const best = candidates.reduce((best, column) => (rank(column) > rank(best) ? column : best))
  const zoned = (column: number): boolean => {
    const cell = layout.sample[0].cell(column)
    return cell instanceof Stamp
      ? cell.utc
      : !!(zoneInName(layout.columns[column].name) || splitClock(splitDate(String(cell))?.rest ?? '')?.zone)
  }
  if (zoned(best) || layout.zone?.certain || complete(layout, { date: best, addends: [] }).zone !== undefined)
    return best
  return candidates.find((column) => rank(column) >= rank(best) && zoned(column)) ?? best
}

const holdsMonths = (texts: string[]): boolean => mostly(texts, (text) => !Number.isNaN(monthStart(text)))

/** The times that one column gives, with the columns that complete it; undefined if it holds none. */
export function timesIn(layout: Layout, date: number, clock?: number): TimeColumns | undefined {
  const texts = sampleOf(layout, date)
  // Under such a name, 2010-11 is a water year.
  const isYears = /\b(year|season)$/.test(wordsOf(layout.columns[date].name))
  if (!isYears && holdsMonths(texts)) return { date, numeric: 'month', addends: [] }
  const numeric = mostly(texts, looksLikeDate) ? undefined : numericDateKind(layout.columns[date].name, texts)
  return numeric || texts.some(looksLikeDate)
    ? complete(layout, { date, numeric, addends: [] }, clock)
    : undefined
}

export function guessTimeColumns(layout: Layout): TimeColumns | undefined {
  const dates = dateColumns(layout)
  if (dates.length > 0) return complete(layout, { date: likeliest(layout, dates), addends: [] })
  const fields = separateFields(layout)
  if (fields) return fields
  const isNamed = (name: string, column: number): boolean =>
    isTimeName(name) ||
    name === 'ts' ||
    (/\b(month|yearmonth|period|monat|mes|mois)\b/.test(wordsOf(name)) &&
      holdsMonths(sampleOf(layout, column)))
  return layout.columns
    .map(({ name }, column) => (isNamed(name, column) ? timesIn(layout, column) : undefined))
    .find(Boolean)
}

/** Numbers that can only be times, whatever their column is called: 20240314 with 120000 beside it, or pandas' index. */
function unnamedTimes(layout: Layout): TimeColumns | undefined {
  const date = layout.columns.slice(0, 3).findIndex(({ name }, column) => {
    const kind = numericDateKind(name, sampleOf(layout, column))
    return kind === 'digits' || (kind === 'epoch' && layout.typed && name === 'index')
  })
  if (date < 0) return undefined
  const days = sampleOf(layout, date)
  const isNextClock =
    layout.header.length === 0 &&
    layout.columns.length > date + 2 &&
    days.every((text) => text.length === 8) &&
    new Set(days).size < days.length
  const time = timesIn(layout, date, isNextClock ? date + 1 : undefined)
  return isNextClock && !time?.clock ? undefined : time
}

/** The first column, or run of columns, that is written in the user's format. */
function formattedTimes(
  sheet: Sheet,
  layout: Layout,
  format: string,
  date?: number,
  clock?: number,
): TimeColumns {
  const read = compileTimeFormat(format)
  const longest = format.trim().split(/\s+/).length
  const runs = (date === undefined ? [...layout.columns.keys()] : [date]).flatMap((first) =>
    clock === undefined
      ? Array.from({ length: longest }, (_, last) => Array.from({ length: last + 1 }, (_, k) => first + k))
      : [[first, clock]],
  )
  const written = (columns: number[]): string[] =>
    layout.sample.slice(0, 60).map((row) => columns.map((column) => row.text(column)).join(' '))
  const columns = runs.find((run) => mostly(written(run), (text) => read(text) !== undefined))
  if (!columns)
    throw new OptionNeeded(
      `${sheet.file}: ${date === undefined ? 'no column fits' : `${quote(written(runs[0])[0] ?? '')} does not fit`} the timeFormat ${quote(format)}.`,
      'timeFormat',
    )
  const zone = layout.columns.findIndex(({ name }) => ZONE_NAME.test(wordsOf(name)))
  return { date: columns[0], addends: [], zone: zone < 0 ? undefined : zone, format: { columns, read } }
}

/** The time columns that the user named, or else the likeliest. */
export function findTimeColumns(
  sheet: Sheet,
  layout: Layout,
  { timeColumn, timeFormat }: { timeColumn?: string | [string, string]; timeFormat?: string } = {},
): TimeColumns {
  const [date, clock] = [timeColumn ?? []]
    .flat()
    .map((name) => findColumn(sheet.file, layout.columns, name, 'timeColumn'))
  if (timeFormat !== undefined) return formattedTimes(sheet, layout, timeFormat, date, clock)
  const guess =
    date === undefined || clock === undefined ? (guessTimeColumns(layout) ?? unnamedTimes(layout)) : undefined
  const found =
    date === undefined || (guess && [guess.date, guess.clock?.column].includes(date))
      ? guess
      : timesIn(layout, date, clock)
  if (found && (clock === undefined || found.clock)) return found
  const suspect = (found ? clock : date) ?? layout.columns.findIndex(({ name }) => isTimeName(name))
  const row = layout.sample.find((row) => suspect >= 0 && row.text(suspect) !== '')
  const names = layout.columns.map(({ name }) => name)
  if (row)
    throw new OptionNeeded(
      `${placeOf(sheet, row.line)}: ${quote(row.text(suspect))} in column ${quote(layout.columns[suspect].name)} is not a ${found ? 'time of day' : 'date'} that Gaugebook can read. Pass timeFormat, such as '%d/%m/%Y %H:%M', or another timeColumn.`,
      'timeColumn',
      names,
    )
  throw new OptionNeeded(
    `${sheet.file} has no column of dates. Its columns are ${choices(names)}. Pass timeColumn or timeFormat, or use readTable for a table without times.`,
    'timeColumn',
    names,
  )
}
