/** In a sorted array, the first index whose value is at least `target`, or the length if there is none. */
export function findFirstGreaterOrEqual(array: ArrayLike<number>, target: number): number {
  let low = 0
  let high = array.length
  while (low < high) {
    const middle = (low + high) >>> 1
    if (array[middle] < target) low = middle + 1
    else high = middle
  }
  return low
}

/** In a sorted array, the last index whose value is at most `target`, or -1 if there is none. */
export function findLastLessOrEqual(array: ArrayLike<number>, target: number): number {
  let low = 0
  let high = array.length
  while (low < high) {
    const middle = (low + high) >>> 1
    if (array[middle] <= target) low = middle + 1
    else high = middle
  }
  return low - 1
}
