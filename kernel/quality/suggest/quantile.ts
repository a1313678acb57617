/** More values than this are sampled, which is exact enough for a scale. */
const MOST_SAMPLED = 20_000

/** The value that `share` of `values` lie below. Reorders them, in linear time. NaN if there are none. */
export function quantileInPlace(values: Float64Array, share: number): number {
  if (values.length === 0) return NaN
  const rank = Math.round(share * (values.length - 1))
  for (let low = 0, high = values.length - 1; low < high;) {
    const pivot = values[rank]
    let i = low
    let j = high
    while (i <= j) {
      while (values[i] < pivot) i++
      while (values[j] > pivot) j--
      if (i > j) break
      const moved = values[i]
      values[i++] = values[j]
      values[j--] = moved
    }
    if (j < rank) low = i
    if (rank < i) high = j
  }
  return values[rank]
}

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
