import type { Levels } from './scale'

/** A gap this many times as wide as the values so far cuts off what lies beyond it. */
const WIDEST_GAP = 3
/** The share of values at each end that does not count toward the usual range. */
const TAIL = 0.02
/** How far beyond the usual range, as a multiple of it, a value is still fitted. */
const REACH = 1.5

/**
 * The lowest and highest of a line's values, less error codes and outliers. Each value counts once, so a code is left
 * out however much of the time it fills.
 */
export function usualLevels(y: Float64Array): Levels {
  const values = y
    .filter(Number.isFinite)
    .sort()
    .filter((value, k, all) => value !== all[k - 1])
  const { length } = values
  if (length < 3) return { low: values[0], high: values[length - 1] }

  // From the narrowest stretch that holds half of the values, outward to the first wide gap on each side.
  const half = Math.ceil(length / 2) - 1
  let first = 0
  for (let k = 1; k + half < length; k++)
    if (values[k + half] - values[k] < values[first + half] - values[first]) first = k
  let last = first + half
  for (;;) {
    const widest = WIDEST_GAP * (values[last] - values[first])
    if (values[first] - values[first - 1] <= widest) first--
    else if (values[last + 1] - values[last] <= widest) last++
    else break
  }

  const tail = Math.floor((last - first) * TAIL)
  const [low, high] = [values[first + tail], values[last - tail]]
  while (values[first] < low - REACH * (high - low)) first++
  while (values[last] > high + REACH * (high - low)) last--
  return { low: values[first], high: values[last] }
}
