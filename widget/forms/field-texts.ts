import type { Comparisons, Duration, ParameterKind, Range } from '../../kernel/engine/operations/parameters'
import { FilterOperation } from '../../kernel/engine/vocabulary'
import { formatMoment } from '../wording'
import type { FieldTexts } from './field-types'
import { qartodTexts } from './qartod-texts'
import { readNumber } from './read-number'
import { limitTexts, visitTexts } from './visit-texts'

const writeTime = (time: number | null | undefined, zone: string): string =>
  time == null ? '' : formatMoment(time, zone)
const readTime = (text: string): string | null => text.trim() || null
const linesOf = (text: string): string[] => text.split('\n').filter((line) => line.trim())

const numeric: FieldTexts = {
  write: (value?: number) => [String(value ?? '')],
  read: ([text]) => (text.trim() ? readNumber(text) : undefined),
}
const plain: FieldTexts = { write: (text?: string) => [text ?? ''], read: ([text]) => text || undefined }
const numbers: FieldTexts = {
  write: (values: number[] = []) => [values.join('\n')],
  read: ([text]) => linesOf(text).map(readNumber),
}

/** A range that is switched off keeps its ends, ready for when it is switched on. */
export type Mask = Range | { off: Range } | null | undefined

export const FIELD_TEXTS: Record<ParameterKind, FieldTexts> = {
  number: numeric,
  count: numeric,
  text: plain,
  choice: plain,
  choices: { write: (chosen: string[] = []) => [...chosen], read: (chosen) => chosen },
  texts: {
    write: (texts?: string[] | null) => [...(texts ?? [])],
    read: (texts) => (texts.some((text) => text.trim()) ? texts.filter((text) => text.trim()) : undefined),
  },
  indices: numbers,
  values: numbers,
  boolean: { write: (on?: boolean) => [on ? 'on' : ''], read: ([text]) => text === 'on' },
  time: { write: (time: number | null, zone) => [writeTime(time, zone)], read: ([text]) => readTime(text) },
  times: {
    write: (times: number[] = [], zone) => [times.map((time) => writeTime(time, zone)).join('\n')],
    read: ([text]) => linesOf(text),
  },
  points: {
    write: (points: [number, number][] = [], zone) => [
      points.map(([time, value]) => `${writeTime(time, zone)}, ${value}`).join('\n'),
    ],
    read: ([text]) =>
      linesOf(text).map((line) => line.split(/[,;\t]/).map((part, k) => (k ? readNumber(part) : part))),
  },
  duration: {
    write: (duration?: Duration | null) => [String(duration?.[0] ?? ''), duration?.[1] ?? 'h'],
    read: ([amount, unit]) => (amount.trim() ? [readNumber(amount), unit] : undefined),
  },
  // The index of another series. The worker takes from it what the step stores.
  taken: numeric,
  range: {
    write(mask: Mask, zone) {
      const [from, to] = mask && 'off' in mask ? mask.off : (mask ?? [])
      return [Array.isArray(mask) ? 'on' : '', writeTime(from, zone), writeTime(to, zone)]
    },
    read: ([on, from, to]) => (on ? [readTime(from), readTime(to)] : null),
  },
  comparisons: {
    write(comparisons: Comparisons = {}) {
      const texts = Object.entries(comparisons).flatMap(([name, limit]) => [name, String(limit)])
      const spare = [FilterOperation.GT, FilterOperation.LT].filter((name) => !(name in comparisons))
      return [...texts, ...spare.flatMap((name) => [name, ''])].slice(0, Math.max(4, texts.length))
    },
    read(texts) {
      const given = texts.flatMap((name, k) =>
        k % 2 === 0 && texts[k + 1].trim() ? [[name, readNumber(texts[k + 1])]] : [],
      )
      const comparisons = Object.fromEntries(given)
      if (given.length === 0) throw new RangeError('needs a number to compare with.')
      if (Object.keys(comparisons).length < given.length)
        throw new RangeError('has the same comparison twice.')
      return comparisons
    },
  },
  qartod: qartodTexts,
  visits: visitTexts,
  limits: limitTexts,
  json: {
    write: (value: unknown) => [value === undefined ? '' : JSON.stringify(value)],
    read([text]) {
      try {
        return text.trim() ? JSON.parse(text) : undefined
      } catch (error) {
        throw new RangeError(`must be JSON. ${(error as Error).message}`)
      }
    },
  },
}
