/** Summaries of lists that hold only finite numbers. */

export function mean(values: ArrayLike<number>): number {
  let sum = 0
  // Measured from the first value, so that equal values give exactly that value, and no spread.
  for (let i = 0; i < values.length; i++) sum += values[i] - values[0]
  return values[0] + sum / values.length
}

/** Divides by n − 1, so one value gives NaN. */
export function standardDeviation(values: ArrayLike<number>): number {
  const centre = mean(values)
  let squares = 0
  for (let i = 0; i < values.length; i++) squares += (values[i] - centre) ** 2
  return values.length < 2 ? NaN : Math.sqrt(squares / (values.length - 1))
}

export const ascending = (values: ArrayLike<number>): Float64Array => Float64Array.from(values).sort()

/** The lowest and highest finite value of some lists, or Infinity and -Infinity if there is none. */
export function extent(lists: Iterable<ArrayLike<number>>): [low: number, high: number] {
  let [low, high] = [Infinity, -Infinity]
  for (const list of lists)
    for (let i = 0; i < list.length; i++) {
      const value = list[i]
      if (value < low && value > -Infinity) low = value
      if (value > high && value < Infinity) high = value
    }
  return [low, high]
}

/** Items by key, in order of first appearance. */
export function groupBy<T, K>(items: Iterable<T>, keyOf: (item: T) => K): Map<K, T[]> {
  const groups = new Map<K, T[]>()
  for (const item of items) {
    const key = keyOf(item)
    if (!groups.get(key)?.push(item)) groups.set(key, [item])
  }
  return groups
}
