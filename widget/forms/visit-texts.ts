import type { RatedParameter, RatingLimits } from '../../kernel/engine/visits/rating'
import type { StoredVisit } from '../../kernel/engine/visits/visit'
import { formatMoment } from '../wording'
import { type CellRow, isBlank } from './cell-rows'
import type { FieldTexts } from './field-types'
import { readNumber } from './read-number'

const TIMES = ['time', 'start']
const WORDS = [...TIMES, 'cleaned', 'recalibrated', 'note']

function writeCell(key: string, value: unknown, zone: string): string {
  if (TIMES.includes(key)) return formatMoment(value as number, zone)
  if (typeof value === 'boolean') return value ? 'yes' : 'no'
  return Array.isArray(value) ? value.map((pair: number[]) => pair.join(': ')).join('; ') : String(value)
}

/** Pairs are typed as "0: 0; 400: 12". */
function readCell(key: string, text: string): unknown {
  if (WORDS.includes(key) || !text.trim()) return text.trim()
  return text.includes(':')
    ? text.split(';').map((pair) => pair.split(':').map(readNumber))
    : readNumber(text)
}

export const readVisit = (row: CellRow): object =>
  Object.fromEntries(Object.entries(row).map(([key, text]) => [key, readCell(key, text)]))

/** Each text is one row, as JSON. */
export const visitTexts: FieldTexts = {
  write: (visits: StoredVisit[] = [], zone) =>
    visits.map((visit) =>
      JSON.stringify(
        Object.fromEntries(Object.entries(visit).map(([key, value]) => [key, writeCell(key, value, zone)])),
      ),
    ),
  read(texts) {
    const rows = texts.map((text): CellRow => JSON.parse(text))
    // Only the empty rows at the end are dropped, so that an error's row number is the one on the screen.
    return rows.slice(0, rows.findLastIndex((row) => !isBlank(row)) + 1).map(readVisit)
  },
}

export const OWN_LIMITS = 'own'

const readList = (text: string): unknown =>
  text.trim()
    ? text
        .trim()
        .split(/\s*[;\s]\s*/)
        .map(readNumber)
    : undefined

/** The parameter or `OWN_LIMITS`, then the absolute limits, the percentages, and the value between them. */
export const limitTexts: FieldTexts = {
  write: (rating?: RatedParameter | RatingLimits | null) =>
    rating && typeof rating === 'object'
      ? [
          OWN_LIMITS,
          rating.absolute?.join(' ') ?? '',
          rating.percent?.join(' ') ?? '',
          String(rating.above ?? ''),
        ]
      : [rating ?? '', '', '', ''],
  read: ([choice, absolute, percent, above]) =>
    choice === OWN_LIMITS
      ? {
          absolute: readList(absolute),
          percent: readList(percent),
          above: above.trim() ? readNumber(above) : undefined,
        }
      : choice || undefined,
}
