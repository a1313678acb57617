/** The readers' options, as a form puts them. */
import { quoted } from '../../../kernel/engine/wording'
import type { ReadSeriesOptions } from '../../../kernel/files/options'

/** What the user has picked from the readers' choices, and what they have typed. */
export interface Answers {
  chosen: Record<string, unknown>
  typed: Record<string, string>
}

const QUESTIONS: Record<string, string> = {
  timeZone: 'Time zone',
  dayFirst: 'Order of dates',
  decimalMark: 'Decimal mark',
  sheet: 'Sheet',
  column: 'Column of values',
  timeColumn: 'Column of times',
  where: 'Rows to read',
  noDataValue: 'No-data value',
  delimiter: 'Between cells',
  encoding: 'Encoding',
  headerLine: 'Line of the header',
  firstDataLine: 'First line of data',
  names: 'Names of the columns',
  timeFormat: 'Format of times',
}

export const questionText = (option: string): string => QUESTIONS[option] ?? option

function numberIn(text: string): number {
  if (Number.isNaN(Number(text))) throw new RangeError(`${quoted(text)} is not a number.`)
  return Number(text)
}

export const TYPED_OPTIONS: Record<string, { example: string; read?(text: string): unknown }> = {
  timeZone: { example: 'The file’s, if it states one' },
  timeColumn: {
    example: 'Date, Time',
    read: (text) => (/^[^,]+, [^,]+$/.test(text) ? text.split(', ') : text),
  },
  timeFormat: { example: 'dd.MM.yyyy HH:mm' },
  noDataValue: { example: '-9999', read: numberIn },
  headerLine: { example: '1', read: numberIn },
  firstDataLine: { example: '2', read: numberIn },
  names: { example: 'time, temp, cond', read: (text) => text.split(/\s*,\s*/) },
  delimiter: {
    example: '; or tab or space',
    read: (text) => (text === 'tab' ? '\t' : text === 'space' ? ' ' : text),
  },
  encoding: { example: 'windows-1251' },
}

export function labelOfChoice(option: string, choice: unknown): string {
  if (option === 'dayFirst') return choice ? 'Day first: 31/12' : 'Month first: 12/31'
  if (option === 'decimalMark') return choice === ',' ? 'Comma: 1,5' : 'Point: 1.5'
  return typeof choice === 'object'
    ? Object.entries(choice ?? {})
        .flat()
        .join(' ')
    : String(choice)
}

export function optionsOf({ chosen, typed }: Answers): ReadSeriesOptions {
  const given = Object.entries(typed).filter(([, text]) => text.trim() !== '')
  const read = given.map(([option, text]) => [
    option,
    TYPED_OPTIONS[option].read?.(text.trim()) ?? text.trim(),
  ])
  return { ...chosen, ...Object.fromEntries(read) }
}
