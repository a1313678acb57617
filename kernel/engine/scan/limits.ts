import { FilterOperation } from '../vocabulary'
import type { Comparisons } from '../operations/parameters'

/**
 * Any set of comparisons, in one form that a hot loop can test without branching on the kind: a number meets it
 * if it is at most `below`, at least `above`, or `equal`. An unused limit is NaN, which nothing meets.
 */
export interface Limits {
  readonly below: number
  readonly above: number
  readonly equal: number
}

const float = new Float64Array(1)
const bits = new BigInt64Array(float.buffer)

/** The smallest float64 greater than `value`. */
function nextUp(value: number): number {
  if (value === 0) return Number.MIN_VALUE
  float[0] = value
  bits[0] += value > 0 ? 1n : -1n
  return float[0]
}

export function limitsOf(comparisons: Comparisons): Limits {
  const { LT, LTE, GT, GTE, E } = FilterOperation
  const { [LT]: less, [LTE]: atMost, [GT]: greater, [GTE]: atLeast, [E]: equal } = comparisons
  const below = [less === undefined ? less : -nextUp(-less), atMost].filter((limit) => limit !== undefined)
  const above = [greater === undefined ? greater : nextUp(greater), atLeast].filter(
    (limit) => limit !== undefined,
  )
  return {
    below: below.length > 0 ? Math.max(...below) : NaN,
    above: above.length > 0 ? Math.min(...above) : NaN,
    equal: equal ?? NaN,
  }
}

/** A difference further than this share of a limit from it is never taken to be at it. */
export const MOST_SLACK = 1e-3

/**
 * The limit, if a difference misses it only by the rounding of values of that `size`, as 5.2 - 5.1 misses 0.1.
 * Otherwise the difference as it is.
 */
export function settleOn(limit: number, difference: number, size: number): number {
  const miss = Math.abs(difference - limit)
  return miss <= MOST_SLACK * Math.abs(limit) && miss <= 4 * Number.EPSILON * size ? limit : difference
}

/** Whether any number from `low` to `high` could meet the limits. */
export const someMayMeet = ({ below, above, equal }: Limits, low: number, high: number): boolean =>
  low <= below || high >= above || (low <= equal && equal <= high)

/** Whether every number from `low` to `high` meets them. */
export const allMeet = ({ below, above, equal }: Limits, low: number, high: number): boolean =>
  high <= below || low >= above || (low === equal && high === equal)

export const describeComparison = (comparator: FilterOperation, value: number | string): string =>
  `${comparator === FilterOperation.E ? 'equal to' : comparator.toLowerCase()} ${value}`
