/** How many digits an edited value is written with. None of this reaches the engine's arithmetic. */
import { findLastLessOrEqual } from '../../engine/binary-search'
import { isEstimate } from '../../engine/quality-code'
import { engineOf, type ObservationRecord } from '../../engine/record'
import { writtenDecimals } from '../records/written-decimals'

/** A number of decimals, `'raw'` for the sensor's own resolution, or `'exact'` for every digit that is held. */
export type Decimals = number | 'raw' | 'exact'

export const MOST_DECIMALS = 15

const POWERS_OF_TEN = Array.from({ length: 23 }, (_, power) => Number(`1e${power}`))

/** Halves go away from zero, and 1.005 counts as a half although the nearest double lies just below it. */
export function roundTo(value: number, decimals: number): number {
  const scaled = Math.abs(value) * POWERS_OF_TEN[decimals]
  if (!(scaled < 1e15)) return value
  const whole = Math.round(scaled * (1 + 2 * Number.EPSILON))
  return whole === 0 ? 0 : (Math.sign(value) * whole) / POWERS_OF_TEN[decimals]
}

/** For doubles and for the qc-utils dialect's float32: how many digits are short, and how far a few sums can stray. */
const PRECISIONS = { double: { digits: 12, error: 2 ** -49 }, single: { digits: 5, error: 2 ** -22 } }

/** A larger reading is likely an error code, and says nothing of the size of what replaced it. */
const LARGEST_OPERAND = 1e7

/** The short decimal that lies within rounding error of a value computed from numbers of this size, if any. */
function shortDecimal(
  value: number,
  size: number,
  { digits, error } = PRECISIONS.double,
): number | undefined {
  const decimals = digits - 1 - Math.floor(Math.log10(size))
  const short =
    decimals >= 0 && decimals < POWERS_OF_TEN.length
      ? roundTo(value, decimals)
      : Number(value.toPrecision(digits))
  return Math.abs(short - value) <= error * size ? short : undefined
}

/** 3.3 for 3.3000000000000003. A value that is not within rounding error of a short decimal is left as it is. */
export const tidied = (value: number): number => (value && shortDecimal(value, Math.abs(value))) ?? value

/** The decimals that a reading has, not counting those that storing it as a float32 gave it. */
function decimalsIn(value: number): number {
  const isSingle = Math.fround(value) === value
  for (let decimals = 0; decimals < MOST_DECIMALS; decimals++) {
    const short = roundTo(value, decimals)
    if ((isSingle ? Math.fround(short) : short) === value) return decimals
  }
  return MOST_DECIMALS
}

const READINGS_COMPARED = 32

/**
 * The sensor's decimals at each raw point, from the last few readings that differ: loggers drop trailing zeros, so one
 * reading does not tell. It looks only back, so that next month's data, perhaps from a finer sensor, moves nothing.
 */
function resolutionsOf(record: ObservationRecord): Uint8Array {
  const { series } = engineOf(record)
  const { y } = series.raw
  const written = writtenDecimals.get(record)
  const resolutions = new Uint8Array(y.length)
  const recent = new Uint8Array(READINGS_COMPARED)
  const counts = new Uint8Array(MOST_DECIMALS + 1)
  let [seen, last, resolution] = [0, NaN, MOST_DECIMALS]
  for (let i = 0; i < y.length; i++) {
    if (y[i] !== last && Number.isFinite(y[i]) && !series.isMissing(y[i])) {
      last = y[i]
      const slot = seen++ % READINGS_COMPARED
      if (seen > READINGS_COMPARED) counts[recent[slot]]--
      const stated = written?.[i] ?? 0
      recent[slot] = stated > 0 && stated <= 6 ? stated : decimalsIn(last)
      counts[recent[slot]]++
      // The most decimals that an eighth of them reach, so that an odd long number does not count.
      let wanted = Math.ceil(Math.min(seen, READINGS_COMPARED) / 8)
      for (resolution = MOST_DECIMALS; (wanted -= counts[resolution]) > 0;) resolution--
      if (seen <= READINGS_COMPARED) resolutions.fill(resolution, 0, i)
    }
    resolutions[i] = resolution
  }
  return resolutions
}

/** What steps have multiplied the values at a time by, as a change of unit does. */
function scaleFinder(record: ObservationRecord): (time: number) => number {
  const scalings = engineOf(record).history.entries.flatMap(({ step: { method, args }, span }) => {
    const [operator, amount] = args
    if (method !== 'CHANGE_VALUES' || !span || !amount || (operator !== 'MULT' && operator !== 'DIV'))
      return []
    return { span, factor: Math.abs(Number(amount)) ** (operator === 'MULT' ? 1 : -1) }
  })
  return (time) =>
    scalings.reduce(
      (scale, { span, factor }) => (time >= span[0] && time <= span[1] ? scale * factor : scale),
      1,
    )
}

/** A value to write, and the decimals to pad its text to. */
export type Rounded = [value: number, decimals: number]

/**
 * Gives the value to write for the point at an index. With no `decimals`, only rounding error is taken off. `untouched`
 * is the point's reading, if no step has changed it: only a number of decimals changes that.
 */
export function rounder(
  record: ObservationRecord,
  decimals: Decimals | undefined,
): (index: number, untouched: Rounded | undefined) => Rounded {
  const { series } = engineOf(record)
  const { x, y, source, quality } = series.columns
  const precision = PRECISIONS[record.dialect === 'qc-utils' ? 'single' : 'double']
  const scaleAt = scaleFinder(record)
  let resolutions: Uint8Array | undefined

  function withoutError(index: number): number {
    const value = y[index]
    const reading = source[index] < 0 || isEstimate(quality[index]) ? NaN : series.raw.y[source[index]]
    // 100.1 - 100 carries the error of numbers near 100.
    const operand = series.isMissing(reading) ? NaN : Math.abs(reading) * scaleAt(x[index])
    const cancelled = operand > Math.abs(value) && operand < LARGEST_OPERAND
    return (
      shortDecimal(value, Math.abs(value), precision) ??
      (cancelled ? shortDecimal(value, operand, precision) : undefined) ??
      value
    )
  }

  function sensorDecimals(index: number): number {
    resolutions ??= resolutionsOf(record)
    const near = source[index] >= 0 ? source[index] : Math.max(0, findLastLessOrEqual(series.raw.x, x[index]))
    // Millimetres turned into metres need three more decimals to say as much.
    const more = Math.max(0, Math.round(-Math.log10(scaleAt(x[index]))))
    return (resolutions[near] ?? MOST_DECIMALS) + more
  }

  return (index, untouched) => {
    const held: Rounded = untouched ?? [y[index], 0]
    if (decimals === 'exact' || !Number.isFinite(held[0]) || series.isMissing(y[index])) return held
    if (untouched && typeof decimals !== 'number') return held
    const value = untouched || held[0] === 0 ? held[0] : withoutError(index)
    const places = decimals === 'raw' ? sensorDecimals(index) : decimals
    const free = places === undefined || (decimals === 'raw' && places >= MOST_DECIMALS)
    const rounded: Rounded = free ? [value, 0] : [roundTo(value, places), places]
    // A reading must not turn into the number that stands for none.
    return series.isMissing(rounded[0]) ? held : rounded
  }
}
