/** Times of day that could be taken in more than one way, or that were not taken at all. */
import type { Row } from '../bytes/sheet'
import { isTimeName, wordsOf } from '../layout/column-names'
import { quote, type Findings } from '../findings'
import type { Layout } from '../layout/layout'
import { DAY_MS, looksLikeClock, splitClock, splitDate } from './date-text'
import { statedZone, zoneInName } from './zone-names'
import {
  dateColumns,
  isClerical,
  timesIn,
  isWholeDays,
  mostly,
  namesOtherClock,
  sampleOf,
  type TimeColumns,
} from './time-columns'

export const SPAN = /^(\d\d?:\d\d)-(\d\d?:\d\d)$/
const LONGEST_SPAN_MS = 3 * 3_600_000

/** Whether times such as 10:00-10:15 are spans. One row cannot tell: 10:00-07:00 is a time and its offset. */
export function holdsSpans(layout: Layout, { date, clock }: TimeColumns, findings: Findings): boolean {
  const texts = clock
    ? sampleOf(layout, clock.column)
    : sampleOf(layout, date).map((text) => splitDate(text)?.rest ?? '')
  const spans = texts.filter((text) => SPAN.test(text))
  const isShort = (text: string): boolean => {
    const [start, end] = text.split('-').map((part) => splitClock(part)?.ms ?? NaN)
    return end > start && end - start <= LONGEST_SPAN_MS
  }
  const varies = (side: number): boolean => new Set(spans.map((text) => text.split('-')[side])).size > 1
  if (!mostly(spans, isShort) || !(clock || (varies(0) && varies(1)))) return false
  findings.note(`times such as ${quote(spans[0])} were read as spans, each timed at its start.`)
  return true
}

/** 9.30 is half past nine to one writer, and 9.3 hours to another. A spreadsheet drops the zero. */
export function noteDottedClock(layout: Layout, { clock, day }: TimeColumns, findings: Findings): void {
  if (!clock || clock.kind === 'days') return
  const texts = sampleOf(layout, clock.column).filter((text) => /^\d\d?[.,]\d*[1-9]\d*$/.test(text))
  // Beside a year and its day, 0.5 and 1.5 are half hours.
  if (day !== undefined && clock.kind === 'hours' && texts.every((text) => /[.,]5$/.test(text))) return
  if (texts.length === 0 || !texts.every((text) => /[.,][0-5]\d?$/.test(text))) return
  findings.note(
    `times such as ${quote(texts[0])} were read as ${clock.kind === 'text' ? 'hours and minutes' : 'decimal hours'}. If that is wrong, write them with a colon.`,
  )
}

/** Says so if a series is timed at midnight though another column seems to hold its times of day. */
export function noteUnreadClock(
  layout: Layout,
  time: TimeColumns,
  values: number[],
  findings: Findings,
): void {
  if (time.clock || time.format || !isWholeDays(layout, time)) return
  const unread = layout.columns.find(({ name }, column) => {
    if (column === time.date || values.includes(column) || namesOtherClock(name)) return false
    const texts = sampleOf(layout, column)
    return /\btime$/.test(wordsOf(name))
      ? mostly(texts, (text) => /\d/.test(text) && !splitDate(text))
      : mostly(texts, looksLikeClock)
  })
  if (unread)
    findings.note(
      `the dates were read as midnight, without ${quote(unread.name)}. If that holds their times of day, written like 13:45, pass timeColumn: [${quote(layout.columns[time.date].name, 200)}, ${quote(unread.name, 200)}].`,
    )
}

/** A row's time of day in UTC, by columns that state their own fixed offset. NaN if they do not. */
function utcClock(layout: Layout, { date, clock, zone }: TimeColumns, row: Row): number {
  const written = splitClock(clock ? row.text(clock.column) : (splitDate(row.text(date))?.rest ?? ''))
  const stated = written?.zone
    ? statedZone(written.zone)
    : (zoneInName(layout.columns[date].name) ?? (zone === undefined ? undefined : statedZone(row.text(zone))))
  if (!written || !stated?.zone?.isUniversal) return NaN
  return (written.ms - stated.zone.offset(0) * 60_000 + DAY_MS) % DAY_MS
}

/** Says so if a file gives each time twice, as local time and in UTC, and the two are not one instant. */
export function noteContraryClocks(layout: Layout, time: TimeColumns, findings: Findings): void {
  const nameOf = ({ date }: TimeColumns): string => layout.columns[date].name
  const isUtc = (columns: TimeColumns): boolean => zoneInName(nameOf(columns))?.zone?.offset(0) === 0
  if (layout.columns.filter(({ name }) => isTimeName(name)).length < 2) return
  for (const date of dateColumns(layout)) {
    const other = date === time.date ? undefined : timesIn(layout, date)
    if (!other || isUtc(other) === isUtc(time) || isClerical(nameOf(other))) continue
    if (/\b(max|min|peak|end|start|last)/.test(wordsOf(nameOf(other)))) continue
    const row = layout.sample.find(
      (row) => Math.abs(utcClock(layout, time, row) - utcClock(layout, other, row)) >= 60_000,
    )
    if (row)
      findings.note(
        `the local and UTC times contradict each other: ${quote(row.text(other.date))} in ${quote(nameOf(other))} is not the instant of ${quote(row.text(time.date))} in ${quote(nameOf(time))}, which was read. If the other is right, pass timeColumn: ${quote(nameOf(other))}.`,
      )
  }
}
