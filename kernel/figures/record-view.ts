import { describeEntry } from '../engine/history/entry'
import { stepNumbers } from '../engine/history/numbering'
import { isFilter } from '../engine/operations'
import { engineOf, type ObservationRecord } from '../engine/record'
import { formatSpan } from '../engine/time'
import { counted, formatCount } from '../engine/wording'
import { type Content, markup, outputBlock, svgImage } from './markup'
import { type PictureOptions, recordPicture, titleOf } from './record-picture'

export interface RecordViewOptions extends PictureOptions {
  /** How many of the latest edits to list. */
  mostEdits?: number
}

const MOST_WARNINGS = 10

/** The first few warnings, and where on the `owner` the others are. */
export function warningLines(all: readonly string[], owner: string): string[] {
  const lines = all.slice(0, MOST_WARNINGS).map((warning) => `Warning: ${warning}`)
  const more = all.length - lines.length
  return more > 0 ? [...lines, `${formatCount(more)} more are in ${owner}.warnings.`] : lines
}

/** The doubts that a record's warnings leave out: they tell only of failed steps. */
export const otherDoubts = ({ doubts }: ObservationRecord): string[] =>
  doubts.flatMap(({ kind, message }) => (kind === 'failed' ? [] : message))

/** The first few of these, for a cell's output. */
export function doubtLines(record: ObservationRecord, prefix = ''): string[] {
  const lines = otherDoubts(record).map((message) => `In doubt: ${prefix}${message}`)
  const more = lines.splice(MOST_WARNINGS).length
  return more > 0 ? [...lines, `${formatCount(more)} more are in the record's doubts.`] : lines
}

/** A record as a cell's output: a summary, a small plot, its edits and its warnings, as HTML and as plain text. */
export function recordBundle(
  record: ObservationRecord,
  options: RecordViewOptions = {},
): { 'text/html': string; 'text/plain': string } {
  const title = titleOf(record)
  const summary = summaryOf(record)
  const { earlier, edits } = editsOf(record, options.mostEdits ?? 10)
  const warnings = [...doubtLines(record), ...warningLines(record.warnings, 'record')]
  const leftOut = earlier > 0 ? [`After ${counted(earlier, 'earlier edit')}:`] : []
  const paragraphs = (lines: string[]): Content => lines.map((line) => markup`<div>${line}</div>`)
  return {
    'text/html': outputBlock([
      markup`<div><strong>${title}</strong>: ${summary}</div>`,
      svgImage(recordPicture(record, options), `Plot of ${title}`),
      paragraphs(leftOut),
      edits.length > 0 &&
        markup`<ol start="${earlier + 1}">${edits.map(({ number, text }, k) => markup`<li${number !== earlier + k + 1 && markup` value="${number}"`}>${text}</li>`)}</ol>`,
      paragraphs(warnings),
    ]),
    'text/plain': [
      `${title}: ${summary}`,
      ...leftOut,
      ...edits.map(({ number, text }) => `${number}. ${text}`),
      ...warnings,
    ].join('\n'),
  }
}

/** "25,881 points, 1 Jan 2019 00:00 to 27 Sep 14:00 (-07:00), from 0.1 to 19.3, 12 missing". */
export function summaryOf(record: ObservationRecord): string {
  const { blocks, columns, length } = engineOf(record).series
  if (length === 0) return 'no points'
  const low = blocks.low.reduce((a, b) => Math.min(a, b))
  const high = blocks.high.reduce((a, b) => Math.max(a, b))
  const missing = blocks.missing.reduce((a, b) => a + b)
  const short = (value: number): number => Number(value.toPrecision(7))
  return [
    counted(length),
    `${formatSpan(columns.x[0], columns.x[length - 1], record.timeZone)} (${record.timeZone})`,
    ...(missing < length ? [`from ${short(low)} to ${short(high)}`] : []),
    ...(missing > 0 ? [`${formatCount(missing)} missing`] : []),
  ].join(', ')
}

function editsOf(
  record: ObservationRecord,
  most: number,
): { earlier: number; edits: { number: number; text: string }[] } {
  const { entries } = engineOf(record).history
  const numbers = stepNumbers(entries.map(({ step }) => step))
  const places = [...entries.keys()].filter((k) => !isFilter(entries[k].step.method))
  const earlier = Math.max(0, places.length - most)
  const edits = places.slice(earlier).map((k) => {
    const { note } = entries[k].step
    const why = note ? `. Note: ${note.length > 300 ? `${note.slice(0, 300)}…` : note}` : ''
    return { number: numbers[k], text: describeEntry(entries[k], record.timeZone) + why }
  })
  return { earlier, edits }
}
