import { quantileInPlace } from '../../engine/quantile'

/** More values than this are sampled, which is exact enough for a scale. */
const MOST_SAMPLED = 20_000

/** `valueAt` from `start` up to `end`, or a sample of it that falls in step with no cycle. NaN is left out. */
export function sampleOf(start: number, end: number, valueAt: (i: number) => number): Float64Array {
  const count = Math.max(0, Math.min(end - start, MOST_SAMPLED))
  const stride = (end - start) / count
  const sample = new Float64Array(count)
  let kept = 0
  for (let k = 0; k < count; k++) {
    const jitter = stride > 1 ? (k * Math.SQRT2) % 1 : 0
    const value = valueAt(start + Math.floor((k + jitter) * stride))
    if (!Number.isNaN(value)) sample[kept++] = value
  }
  return sample.subarray(0, kept)
}

export const medianOf = (start: number, end: number, valueAt: (i: number) => number): number =>
  quantileInPlace(sampleOf(start, end, valueAt), 0.5)

/** A copy of part of a column that has no NaN, or a sample of it. */
export const sampleIn = (values: Float64Array, start: number, end: number): Float64Array =>
  end - start > MOST_SAMPLED ? sampleOf(start, end, (i) => values[i]) : values.slice(start, end)

export const medianIn = (values: Float64Array, start: number, end: number): number =>
  quantileInPlace(sampleIn(values, start, end), 0.5)
