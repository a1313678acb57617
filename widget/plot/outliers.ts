import { findFirstGreaterOrEqual, findLastLessOrEqual } from '../../kernel/engine/binary-search'
import type { Levels } from './scale'

/** The share of the values that is sure to be usual. */
const CORE = 0.6
/** The most that one value may count, beside the others. An error code can fill most of the time. */
const MOST_OF_ONE = 0.15
/** The share of values at each end that does not count toward the usual range. */
const TAIL = 0.04
/** How far beyond the usual range, as a multiple of it, a value is still fitted. */
const REACH = 2

/** The finite values in order, with fewer copies of any that is very common. */
function weighed(y: Float64Array): Float64Array {
  const sorted = y.filter(Number.isFinite).sort()
  let longest = 0
  for (let k = 0; k < sorted.length; k++) if (sorted[k] === sorted[k - longest]) longest++
  const most = Math.max(1, Math.floor((sorted.length - longest) * MOST_OF_ONE))
  return sorted.filter((value, k) => value !== sorted[k - most])
}

/** The lowest and highest of a line's values, less error codes and outliers. */
export function usualLevels(y: Float64Array): Levels {
  const values = weighed(y)
  const { length } = values
  if (length < 3) return { low: values[0], high: values[length - 1] }

  // It starts from the narrowest stretch that holds the core, and grows for as long as that brings in many more values.
  const core = Math.ceil(length * CORE) - 1
  let first = 0
  for (let k = 1; k + core < length; k++)
    if (values[k + core] - values[k] < values[first + core] - values[first]) first = k
  let last = first + core
  for (let count = 0; count < last - first;) {
    count = last - first
    const tail = Math.floor(count * TAIL)
    const [low, high] = [values[first + tail], values[last - tail]]
    first = Math.min(first, findFirstGreaterOrEqual(values, low - REACH * (high - low)))
    last = Math.max(last, findLastLessOrEqual(values, high + REACH * (high - low)))
  }
  return { low: values[first], high: values[last] }
}
