/** The readers' options, as a form puts them. */
import { checkOptions } from '../../../kernel/engine/check-options'
import { zoneOf } from '../../../kernel/engine/time-zone'
import { quoted } from '../../../kernel/engine/wording'
import { SERIES_OPTIONS } from '../../../kernel/files/check-call'
import type { ReadSeriesOptions } from '../../../kernel/files/options'

/** For each option, what the user has picked from a list, or typed. */
export type Answers = Record<string, { picked: unknown } | { typed: string }>

interface Field {
  label: string
  /** For an option that has only these values. */
  choices?: readonly unknown[]
  example?: string
  read?(text: string): unknown
}

function numberIn(text: string): number {
  if (text !== 'NaN' && Number.isNaN(Number(text))) throw new RangeError(`${quoted(text)} is not a number.`)
  return Number(text)
}

const listIn = (text: string): string[] => text.split(/\s*,\s*/)

function rowsIn(text: string): Record<string, string> {
  const pairs = listIn(text).map((pair) => pair.split(/\s*=\s*/))
  if (pairs.every(({ length }) => length === 2)) return Object.fromEntries(pairs)
  throw new RangeError(`Say which rows to read as site = A, not as ${quoted(text)}.`)
}

export const FIELDS: Record<string, Field> = {
  timeZone: { label: 'Time zone', example: 'The file’s, if it states one' },
  dayFirst: { label: 'Order of dates', choices: [true, false] },
  decimalMark: { label: 'Decimal mark', choices: ['.', ','] },
  noDataValue: { label: 'No-data value', example: '-9999', read: numberIn },
  overlap: { label: 'Where files disagree', choices: ['first', 'last'] },
  sheet: { label: 'Sheet', example: 'Its name' },
  where: { label: 'Rows to read', example: 'site = A', read: rowsIn },
  column: { label: 'Column of values', example: 'All that hold readings' },
  timeColumn: {
    label: 'Column of times',
    example: 'Date, Time',
    read: (text) => (/^[^,]+, [^,]+$/.test(text) ? listIn(text) : text),
  },
  timeFormat: { label: 'Format of times', example: '%d/%m/%Y %H:%M' },
  flagColumn: {
    label: 'Columns of flags',
    example: 'Their names, or none',
    read: (text) => text !== 'none' && listIn(text),
  },
  headerLine: { label: 'Line of the header', example: '1', read: numberIn },
  firstDataLine: { label: 'First line of data', example: '2', read: numberIn },
  names: { label: 'Names of the columns', example: 'time, temp, cond', read: listIn },
  delimiter: {
    label: 'Between cells',
    example: '; or tab or space',
    read: (text) => (text === 'tab' ? '\t' : text === 'space' ? ' ' : text),
  },
  encoding: { label: 'Encoding', example: 'windows-1251' },
}

export function labelOfChoice(option: string, choice: unknown): string {
  if (option === 'dayFirst') return choice ? 'Day first: 31/12' : 'Month first: 12/31'
  if (option === 'decimalMark') return choice === ',' ? 'Comma: 1,5' : 'Point: 1.5'
  if (option === 'overlap') return choice === 'last' ? 'Keep the later' : 'Keep the earlier'
  if (choice === false) return 'none'
  if (typeof choice !== 'object' || Array.isArray(choice)) return [choice].flat().join(', ')
  return Object.entries(choice ?? {})
    .map((pair) => pair.join(' = '))
    .join(', ')
}

/** It throws if an answer is not fit for its option. */
export function optionsOf(answers: Answers): ReadSeriesOptions {
  const given = Object.entries(answers).flatMap(([option, answer]) => {
    if ('picked' in answer) return answer.picked === undefined ? [] : [[option, answer.picked]]
    const text = answer.typed.trim()
    return text ? [[option, FIELDS[option].read?.(text) ?? text]] : []
  })
  const options: ReadSeriesOptions = Object.fromEntries(given)
  checkOptions('Options', options, SERIES_OPTIONS)
  if (options.timeZone) zoneOf(options.timeZone)
  return options
}

const QUOTED = /"(?:\\.|[^"\\])*"/.source
const VALUE = `true|false|NaN|'[^']*'|${QUOTED}|-?\\d+(?:\\.\\d+)?(?:e[+-]?\\d+)?|\\[.*?\\]|\\{.*?\\}`
/** A name that is also a plain word counts only where a message asks for it. */
const NAME = Object.keys(FIELDS)
  .map((name) =>
    /[A-Z]/.test(name) ? name : `(?<=[Pp]ass |firstDataLine(?:,| or) |names or |^Options: )${name}`,
  )
  .join('|')
const ADVICE = new RegExp(`${QUOTED}|\\b([Pp]ass )?\\b(${NAME})\\b(?:: (${VALUE})| (as)\\b)?`, 'g')

/** A reader's message, with the options that it names called as the form calls them. Quoted text is the file's. */
export function inForm(message: string): string {
  const spelt = (option: string, value: string): string =>
    FIELDS[option].choices
      ? `“${labelOfChoice(option, value === 'true' || (value !== 'false' && value.slice(1, -1)))}”`
      : value
          .replace(/^false$/, 'none')
          .replace(/^[[{] ?| ?[\]}]$|"/g, '')
          .replace(option === 'where' ? ': ' : /^$/, ' = ')
  return message
    .replace(ADVICE, (text, pass?: string, option?: string, value?: string, as?: string) => {
      if (!option) return text
      const verb = pass ? (pass[0] === 'P' ? 'Set ' : 'set ') : ''
      return `${verb}“${FIELDS[option].label}”${value ? ` to ${spelt(option, value)}` : as ? ' to' : ''}`
    })
    .replace(/^Options: |, or use readTable for a table without times/g, '')
}
