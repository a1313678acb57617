import { quantileInPlace } from '../../engine/quantile'
import type { Fault } from './fault'
import { medianOf, sampleIn, sampleOf } from './sample'

/** A series as it is searched. */
export interface Values {
  readonly x: Float64Array
  readonly y: Float64Array
  readonly isMissing: (value: number) => boolean
}

/** The points that are still to be judged, packed together, with the scales that they set. */
export interface Readings {
  readonly x: Float64Array
  readonly y: Float64Array
  /** Where each is in the record. */
  readonly index: Uint32Array
  readonly length: number
  /** The usual time between readings, in ms. */
  readonly cadence: number
  /** The smallest change that the sensor reports. */
  readonly resolution: number
  /** The levels that 1%, half and 99% of the readings lie below. */
  readonly low: number
  readonly median: number
  readonly high: number
}

/** With fewer changes than this, they may all be faults, and say nothing of the resolution. */
const FEW_CHANGES = 20

function measured(x: Float64Array, y: Float64Array, index: Uint32Array): Readings {
  const { length } = y
  const levels = sampleIn(y, 0, length)
  const [low, median, high] = [0.01, 0.5, 0.99].map((share) => quantileInPlace(levels, share))
  const changes = sampleOf(1, length, (i) => Math.abs(y[i] - y[i - 1]) || NaN)
  const smallest = quantileInPlace(changes, 0.05) || Infinity
  const resolution = changes.length < FEW_CHANGES ? Math.min(smallest, Math.abs(median) / 100 || 1) : smallest
  const cadence = medianOf(1, length, (i) => x[i] - x[i - 1] || NaN) || 1
  return { x, y, index, length, cadence, resolution, low, median, high }
}

/** Copies out the points that have a value. */
export function readingsOf({ x: times, y: values, isMissing }: Values): Readings {
  const [x, y] = [new Float64Array(values.length), new Float64Array(values.length)]
  const index = new Uint32Array(values.length)
  let n = 0
  for (let i = 0; i < values.length; i++) {
    const value = values[i]
    if (isMissing(value)) continue
    x[n] = times[i]
    // The largest finite number stands in for infinity, so that differences stay numbers.
    y[n] = Math.max(-Number.MAX_VALUE, Math.min(value, Number.MAX_VALUE))
    index[n++] = i
  }
  return measured(x.subarray(0, n), y.subarray(0, n), index.subarray(0, n))
}

/** The readings that `faults`, which are in order, leave. They take over the memory of `readings`. */
export function without(readings: Readings, faults: readonly Fault[]): Readings {
  if (faults.length === 0) return readings
  const { x, y, index, length } = readings
  let n = 0
  for (let i = 0, f = 0; i < length; i++) {
    while (f < faults.length && faults[f].last < index[i]) f++
    if (f < faults.length && faults[f].first <= index[i]) continue
    x[n] = x[i]
    y[n] = y[i]
    index[n++] = index[i]
  }
  return measured(x.subarray(0, n), y.subarray(0, n), index.subarray(0, n))
}

/** Calls `visit` with the first and last reading of each run of equal values. */
export function eachLevel({ y, length }: Readings, visit: (first: number, last: number) => void): void {
  for (let first = 0, last = 0; first < length; first = ++last) {
    while (last + 1 < length && y[last + 1] === y[first]) last++
    visit(first, last)
  }
}

/** Calls `visit` with the first and last of each run of readings that pass `test`. */
export function eachRun(
  length: number,
  test: (i: number) => boolean,
  visit: (first: number, last: number) => void,
): void {
  for (let i = 0; i < length; i++) {
    if (!test(i)) continue
    const first = i
    while (i + 1 < length && test(i + 1)) i++
    visit(first, i)
  }
}
