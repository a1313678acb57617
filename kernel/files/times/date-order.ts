import { OptionNeeded } from '../option-needed'
import { quote, type Findings } from '../findings'
import type { Layout } from '../layout/layout'
import { placeOf, type Row, type Sheet } from '../bytes/sheet'
import { DAY_MS, dayOf, splitDate, type DateOrder, type WrittenDate } from './date-text'

/** The orders in which a date exists, and whether it matters which is taken. */
export function readings(date: WrittenDate): { only?: DateOrder; ambiguous: boolean } {
  const [dayFirst, monthFirst] = [dayOf(date, 'dmy'), dayOf(date, 'mdy')]
  if (Number.isNaN(dayFirst) !== Number.isNaN(monthFirst))
    return { only: Number.isNaN(dayFirst) ? 'mdy' : 'dmy', ambiguous: false }
  return { ambiguous: !Number.isNaN(dayFirst) && dayFirst !== monthFirst }
}

export function ambiguousDate(sheet: Sheet, line: number, text: string, date: WrittenDate): Error {
  const spelt = (order: DateOrder): string =>
    new Date(dayOf(date, order)).toLocaleDateString('en-GB', {
      day: 'numeric',
      month: 'long',
      timeZone: 'UTC',
    })
  return new OptionNeeded(
    `${placeOf(sheet, line)}: ${quote(text)} could be ${spelt('dmy')} or ${spelt('mdy')}. Pass dayFirst: true or dayFirst: false.`,
    'dayFirst',
    [true, false],
  )
}

const isoDay = (date: WrittenDate, order: DateOrder): string =>
  new Date(dayOf(date, order)).toISOString().slice(0, 10)

function orderInHeader({ name, unit = '' }: { name: string; unit?: string }): DateOrder | undefined {
  const text = `${name} ${unit}`
  if (/\b(y{1,4}|j{2,4})[-/.]mm?[-/.](dd?|tt)\b/i.test(text)) return 'ymd'
  return /\b(dd?|tt|jj)[-/.]mm?[-/.]/i.test(text)
    ? 'dmy'
    : /\bmm?[-/.]dd?[-/.]/i.test(text)
      ? 'mdy'
      : undefined
}

/** In 17/01/13, 17/01/14, 17/01/15 it is the last number that counts the days. */
function lastFieldCountsDays(dates: WrittenDate[]): boolean {
  if (!dates.every((date) => date.shortYear && !Number.isNaN(dayOf(date, 'ymd')))) return false
  const changes = [0, 1, 2].map(
    (field) => dates.filter((date, i) => i > 0 && date.fields[field] !== dates[i - 1].fields[field]).length,
  )
  // One row for each date may be a yearly series, unless the middle number moves too.
  const yearly = changes[2] === dates.length - 1 && changes[1] === 0
  const steps = dates.slice(1).map((date, i) => Math.abs(dayOf(date, 'ymd') - dayOf(dates[i], 'ymd')))
  const dayByDay = steps.includes(DAY_MS) && steps.every((step) => step <= DAY_MS)
  return (dayByDay || (changes[2] > 2 * changes[0] && changes[2] > changes[1])) && !yearly
}

/** The next dates after a first day that fills the sample, as it does where readings are seconds apart. */
async function laterDates(sheet: Sheet, layout: Layout, column: number): Promise<WrittenDate[]> {
  const dates: WrittenDate[] = []
  await sheet.scan(
    (row) => {
      const date = row.line < layout.firstLine ? undefined : splitDate(row.text(column))
      if (date && String(date.fields) !== String(dates.at(-1)?.fields)) dates.push(date)
      return dates.length < 4
    },
    [column],
  )
  return dates.slice(1)
}

/**
 * The order of a column's dates: by the option, else by the first date that can be read only one way, else
 * by the header. Undefined if nothing says; that is an error only once an ambiguous date is met.
 */
export async function findDateOrder(
  sheet: Sheet,
  layout: Layout,
  column: number,
  { dayFirst, usuallyDayFirst }: { dayFirst?: boolean; usuallyDayFirst?: boolean },
  findings: Findings,
): Promise<DateOrder | undefined> {
  if (dayFirst !== undefined) return dayFirst ? 'dmy' : 'mdy'
  const dates = layout.sample
    .flatMap((row) => splitDate(row.text(column)) ?? [])
    .filter(({ order }) => !order)
  if (dates.length === 0) return undefined
  const stated = orderInHeader(layout.columns[column])
  const [first] = dates
  const isOneDay = (): boolean => dates.every(({ fields }) => String(fields) === String(first.fields))
  if (first.shortYear && !stated && dayOf(first, 'ymd') <= Date.now()) {
    if (isOneDay()) dates.push(...(await laterDates(sheet, layout, column)))
    if (isOneDay() && !first.dotted && readings(first).only === 'dmy' && first.fields[0] !== first.fields[2])
      findings.note(
        `the file's one date was read as ${isoDay(first, 'dmy')}. If it is ${isoDay(first, 'ymd')}, write its year in full.`,
      )
  }
  if (first.shortYear && (stated === 'ymd' || lastFieldCountsDays(dates))) {
    if (
      stated !== 'ymd' ||
      /\by[-/.]m/i.test(`${layout.columns[column].name} ${layout.columns[column].unit}`)
    )
      findings.correction('dates with short years are now read year first')
    if (stated !== 'ymd')
      findings.note(
        'the dates were read as year, month, day, since their last number counts the days. If that is wrong, pass dayFirst.',
      )
    return 'ymd'
  }
  let found: DateOrder | undefined
  let proof = ''
  let previous = ''
  const look = (row: Row): boolean => {
    const text = row.text(column)
    if (row.line < layout.firstLine || (previous && text.startsWith(previous))) return true
    const date = splitDate(text)
    previous = date?.rest ? text.slice(0, -date.rest.length) : ''
    if (date && !date.order) [found, proof] = [readings(date).only, text]
    return !found
  }
  if (layout.sample.every(look)) await sheet.scan(look, [column])
  if (found && stated && stated !== 'ymd' && found !== stated)
    findings.note(
      `the dates were read ${found === 'dmy' ? 'day' : 'month'} first, though the header says otherwise, because one of them can only be so.`,
    )
  if (usuallyDayFirst && found === 'mdy' && dates.some((date) => readings(date).ambiguous))
    findings.note(
      `all dates were read month first, because of ${quote(proof)}. If that one is a slip, correct it. If not, pass dayFirst: false.`,
    )
  if (found ?? (stated && stated !== 'ymd')) return found ?? stated
  if (!usuallyDayFirst && !dates.every(({ dotted }) => dotted)) return undefined
  if (dates.some((date) => readings(date).ambiguous))
    findings.note(
      `${usuallyDayFirst ? 'the dates were read day first' : 'dates with dots were read day first, as is the custom'}. If that is wrong, pass dayFirst: false.`,
    )
  return 'dmy'
}
