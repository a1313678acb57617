/**
 * What `adopt` takes from a corrected record: its points at each time where it differs from the raw data. Set against
 * the raw data, and not the points as they stand, they give the same result whatever steps come before.
 */
import { Cause, editedCode, Replacement, validityOf } from '../../quality-code'
import { packNumbers } from '../../series/packed-numbers'
import { NO_VERDICT } from '../../series/qualifier-sets'
import type { RawData } from '../../series/raw-data'
import { ADDED } from '../../series/rows'
import { toEpoch } from '../../time'
import { isSameUnit } from '../../units'
import { quoted } from '../../wording'
import { checkList, type Lender, type Parameter } from '../parameters'
import { checkPacked, checkPackedTimes, checkText, type Taken, taken } from '../taken'
import { ENTERED } from './rewrite-values'

export interface TakenCorrections extends Taken {
  /** The other record's first and last time, and those of the raw data within them. */
  readonly span: readonly number[]
  readonly rawSpan: readonly number[]
  /** Packed columns. These points take the place of all raw points at their times. */
  readonly times: string
  readonly values: string
  readonly quality: string
  /** Twice a point's place in `qualifiers`, plus 1 if its verdict is one that no test may override. */
  readonly sets: string
  readonly qualifiers: readonly (readonly string[])[]
  /** Packed: the raw times at which the other record has no point. */
  readonly removed: string
}

/** Walks two sorted columns together, and gives each time with the stretch of each column that has it. */
export function eachTime(
  a: Float64Array,
  i: number,
  b: Float64Array,
  k: number,
  visit: (time: number, i: number, iEnd: number, k: number, kEnd: number) => void,
): void {
  while (i < a.length || k < b.length) {
    const time = k === b.length || (i < a.length && a[i] < b[k]) ? a[i] : b[k]
    const iStart = i
    const kStart = k
    while (i < a.length && a[i] === time) i++
    while (k < b.length && b[k] === time) k++
    visit(time, iStart, i, kStart, k)
  }
}

/** Whether `count` points, from `i` in one set of rows and from `k` in another, have the same values and flags. */
export function sameRows(
  a: RawData,
  i: number,
  b: RawData,
  k: number,
  count: number,
  sameTags: (a: number, b: number) => boolean,
): boolean {
  for (const end = i + count; i < end; i++, k++)
    if (
      !Object.is(a.y[i], b.y[k]) ||
      (a.quality?.[i] ?? 0) !== (b.quality?.[k] ?? 0) ||
      !sameTags(a.tags?.[i] ?? 0, b.tags?.[k] ?? 0)
    )
      return false
  return true
}

const CORRECTED = { cause: Cause.AUTOMATIC, replacement: Replacement.EXPLICIT }

function takeCorrections(own: Lender, other: Lender): Omit<TakenCorrections, 'name'> {
  if (own.unit && other.unit && !isSameUnit(own.unit, other.unit))
    throw new RangeError(
      `This record is in ${quoted(own.unit)}, and the corrected one in ${quoted(other.unit)}. Give both the same unit.`,
    )
  const { series } = own
  const { raw } = series
  const { columns, qualifiers, noDataValue } = other.series
  const y = columns.y.map((value) => (value === noDataValue ? series.settings.noDataValue : value))
  const theirs = { x: columns.x, y, quality: columns.quality, tags: columns.tags }
  const span = [theirs.x[0], theirs.x[y.length - 1]]
  const [start, end] = series.rawIndexSpan(span[0], span[1])
  const [times, values, codes, sets, removed]: number[][] = [[], [], [], [], []]
  const places = new Map<number, number>()
  const sameTags = (ours: number, tag: number): boolean =>
    series.qualifiers.hashes[ours] === qualifiers.hashes[tag]
  const isMissing = (value: number): boolean => series.isMissing(series.stored(value))

  /** A value that was changed must say so, even if the other tool kept no codes. */
  const codeOf = (k: number, rawValue: number): number => {
    const isSame = y[k] === rawValue || (isMissing(y[k]) && isMissing(rawValue))
    return (
      theirs.quality[k] ||
      (isSame ? 0 : editedCode(0, isMissing(rawValue) ? ENTERED : CORRECTED, isMissing(y[k])))
    )
  }
  const isJudged = (k: number): boolean => {
    const source = columns.source[k]
    const given =
      qualifiers.marks[theirs.tags[k]] ||
      (source === ADDED ? 0 : validityOf(other.series.raw.quality?.[source] ?? 0))
    return given > NO_VERDICT && given === validityOf(theirs.quality[k])
  }

  eachTime(raw.x.subarray(0, end), start, theirs.x, 0, (time, j, rawEnd, k, kEnd) => {
    if (k === kEnd) removed.push(time)
    if (rawEnd - j === kEnd - k && sameRows(raw, j, theirs, k, kEnd - k, sameTags)) return
    for (; k < kEnd; k++, j++) {
      const tag = theirs.tags[k]
      if (!places.has(tag)) places.set(tag, places.size)
      times.push(time)
      values.push(y[k])
      codes.push(codeOf(k, j < rawEnd ? raw.y[j] : NaN))
      sets.push(2 * places.get(tag)! + Number(isJudged(k)))
    }
  })
  return {
    span,
    rawSpan: start < end ? [raw.x[start], raw.x[end - 1]] : [],
    times: packNumbers(times),
    values: packNumbers(values),
    quality: packNumbers(codes),
    sets: packNumbers(sets),
    qualifiers: [...places.keys()].map((tag) => qualifiers.sets[tag]),
    removed: packNumbers(removed),
  }
}

const checkEnds = (value: unknown): readonly number[] => checkList(toEpoch)(value, 'UTC')

export const takenCorrections: Parameter<TakenCorrections> = taken<TakenCorrections>({
  name: 'corrected',
  label: 'Make equal to',
  lender: 'record',
  fields: {
    span(value) {
      const span = checkEnds(value)
      if (span.length === 2 && span[0] <= span[1]) return span
      throw new RangeError('must be two times, in order.')
    },
    rawSpan: checkEnds,
    times: checkPackedTimes,
    values: checkPacked,
    quality: checkPacked,
    sets: checkPacked,
    qualifiers: (value) => checkList(checkList(checkText))(value, 'UTC'),
    removed: checkPackedTimes,
  },
  take: takeCorrections,
})
