import { findFirstGreaterOrEqual, findLastLessOrEqual } from '../binary-search'
import { MAX_TIME } from '../time'
import { formatCount, isList, quoted } from '../wording'
import { checkSize } from './columns'
import type { QualifierSets } from './qualifier-sets'
import { pick, type Rows, sortingOrder } from './rows'

/** Observations as parallel arrays, plain or typed. */
export interface ObservationData {
  /** Epoch milliseconds. */
  datetimes: ArrayLike<number>
  /** NaN, null and the no-data value are missing. */
  dataValues: ArrayLike<number | null>
  /** CWMS quality codes, signed or unsigned. */
  quality?: ArrayLike<number>
  /** Text qualifiers: a list for each point, or a map from index to list for the points that have any. */
  qualifiers?: ArrayLike<readonly string[] | null | undefined> | ReadonlyMap<number, readonly string[]>
}

/** A private copy of the input, sorted by time. Columns that the input lacks take no memory. */
export type RawData = Pick<Rows, 'x' | 'y'> & Partial<Pick<Rows, 'quality' | 'tags'>>

const givenUp = new WeakSet<object>()

/** Says that nothing else holds this array, so that the next record to be made of it need not copy it. */
export const giveUp = (column: Float64Array): void => void givenUp.add(column)

const ownCopy = (column: Float64Array | Float32Array): Float64Array =>
  column instanceof Float64Array && givenUp.delete(column) ? column : new Float64Array(column)

export function copyInput(data: ObservationData, sets: QualifierSets): { raw: RawData; warnings: string[] } {
  if (!isList(data?.datetimes) || !isList(data.dataValues))
    throw new TypeError('A record needs { datetimes, dataValues }, each an array.')
  const { length } = data.datetimes
  checkSize(length)
  for (const name of ['dataValues', 'quality', 'qualifiers'] as const) {
    const column = data[name]
    if (isList(column) && column.length !== length)
      throw new RangeError(
        `datetimes has ${formatCount(length)} entries but ${name} has ${formatCount(column.length)}. They must be the same length.`,
      )
  }
  const { x, isSorted } = copyTimes(data.datetimes)
  const y = copyValues(data.dataValues)
  const quality = data.quality && copyQuality(data.quality)
  const tags = data.qualifiers && copyQualifiers(data.qualifiers, length, sets)

  const order = isSorted ? undefined : sortingOrder(x)
  if (!order) return { raw: { x, y, quality, tags }, warnings: [] }
  const firstEarly = x.findIndex((time, i) => time < x[i - 1])
  return {
    raw: {
      x: pick(x, order),
      y: pick(y, order),
      quality: quality && pick(quality, order),
      tags: tags && pick(tags, order),
    },
    warnings: [`The times were not in order, first at index ${firstEarly}, and have been sorted.`],
  }
}

/** NaN is in order with nothing. */
function isInOrder(x: Float64Array): boolean {
  for (let i = 1; i < x.length; i++) if (!(x[i] >= x[i - 1])) return false
  return true
}

function copyTimes(datetimes: ArrayLike<unknown>): { x: Float64Array; isSorted: boolean } {
  const isTyped = datetimes instanceof Float64Array
  const x = isTyped ? ownCopy(datetimes) : new Float64Array(datetimes.length)
  if (isTyped && x[0] >= -MAX_TIME && x[x.length - 1] <= MAX_TIME && isInOrder(x)) {
    // Any -0 becomes 0.
    x.fill(0, findFirstGreaterOrEqual(x, 0), findLastLessOrEqual(x, 0) + 1)
    return { x, isSorted: true }
  }
  for (let i = 0; i < x.length; i++) {
    const time = datetimes[i]
    if (typeof time !== 'number' || !(time >= -MAX_TIME && time <= MAX_TIME))
      throw new RangeError(
        `datetimes[${i}] must be a finite time in epoch milliseconds, not ${quoted(time)}.`,
      )
    x[i] = time + 0
  }
  return { x, isSorted: false }
}

function copyValues(dataValues: ArrayLike<unknown>): Float64Array {
  if (dataValues instanceof Float64Array || dataValues instanceof Float32Array) return ownCopy(dataValues)
  const y = new Float64Array(dataValues.length)
  for (let i = 0; i < y.length; i++) {
    const value = dataValues[i] ?? NaN
    if (typeof value !== 'number')
      throw new TypeError(`dataValues[${i}] must be a number, not ${quoted(value)}.`)
    y[i] = value
  }
  return y
}

function copyQuality(codes: ArrayLike<number>): Uint32Array {
  if (!isList(codes)) throw new TypeError(`quality must be an array of CWMS codes, not ${quoted(codes)}.`)
  const quality = new Uint32Array(codes.length)
  for (let i = 0; i < quality.length; i++) {
    const code = codes[i]
    if (typeof code !== 'number' || (code !== code >>> 0 && code !== (code | 0)))
      throw new RangeError(`quality[${i}] must be a 32-bit CWMS quality code, not ${quoted(code)}.`)
    quality[i] = code
  }
  return quality
}

function copyQualifiers(
  qualifiers: NonNullable<ObservationData['qualifiers']>,
  length: number,
  sets: QualifierSets,
): Uint16Array {
  const lists = qualifiers as ReadonlyMap<number, unknown>
  if (typeof lists.forEach !== 'function')
    throw new TypeError(`qualifiers must be an array or a Map of lists of text, not ${quoted(qualifiers)}.`)
  const tags = new Uint16Array(length)
  let previous: unknown
  let id = 0
  lists.forEach((list, i) => {
    if (list == null) return
    if (!Number.isInteger(i) || i < 0 || i >= length)
      throw new RangeError(`qualifiers names index ${quoted(i)}, which is not a point of the record.`)
    if (list !== previous) {
      if (!Array.isArray(list) || list.some((text) => typeof text !== 'string'))
        throw new TypeError(`qualifiers[${i}] must be a list of text, not ${quoted(list)}.`)
      id = sets.idOf(list)
      previous = list
    }
    tags[i] = id
  })
  return tags
}
