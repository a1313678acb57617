/** Times of day that could be taken in more than one way, or that were not taken at all. */
import { wordsOf } from '../layout/column-names'
import { quote, type Findings } from '../findings'
import type { Layout } from '../layout/layout'
import { looksLikeClock, splitClock, splitDate } from './date-text'
import { isWholeDays, mostly, namesOtherClock, sampleOf, type TimeColumns } from './time-columns'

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
export function noteDottedClock(layout: Layout, { clock }: TimeColumns, findings: Findings): void {
  if (!clock || clock.kind === 'days') return
  const texts = sampleOf(layout, clock.column).filter((text) => /^\d\d?[.,]\d*[1-9]\d*$/.test(text))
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
  if (time.clock || !isWholeDays(layout, time)) return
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
