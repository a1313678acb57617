/**
 * What to give where position (n − 1) · share falls between two values: a point on the line between them, as R and
 * NumPy do by default, the lower one, or the nearer one.
 */
export type QuantileMethod = 'linear' | 'lower' | 'nearest'

const ROUNDING = { linear: (position: number) => position, lower: Math.floor, nearest: Math.round }

/** The value that `share` of `sorted` lie below. NaN if there are none. */
export function quantile(
  sorted: ArrayLike<number>,
  share: number,
  method: QuantileMethod = 'linear',
): number {
  if (sorted.length === 0) return NaN
  const position = ROUNDING[method]((sorted.length - 1) * share)
  const below = Math.floor(position)
  if (below === position) return sorted[below]
  return sorted[below] + (position - below) * (sorted[below + 1] - sorted[below])
}

/** The 'nearest' quantile of values in any order, in linear time. It reorders them, sorting only as far as it must. */
export function quantileInPlace(values: Float64Array, share: number): number {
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
  return quantile(values, share, 'nearest')
}
