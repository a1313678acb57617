import { findFirstGreaterOrEqual } from '../binary-search'
import { fromAscending, type Runs, toIndices } from './runs'

/** The points that a filter chose. */
export interface Selection {
  readonly runs: Runs
  /** Present when they were not given in ascending order: the k-th given is the `order[k]`-th lowest. */
  readonly order?: readonly number[]
  /** Of anchored points: the stretches that they made when chosen, with nothing but missing points within. They may touch. */
  readonly groups?: Uint32Array
  /** Of anchored points whose first group began before the data now does: the time at which it began. */
  readonly cutFrom?: number
  /**
   * Of anchored points, if some have gone or been repeated since: how many there were, and for each present point its
   * place in a list given for them then. NaN where that cannot be told.
   */
  readonly listed?: { readonly count: number; readonly places: readonly number[] }
  readonly byWorkers?: boolean
}

/** An index given twice counts once, in its first place. */
export function selectionOf(indices: readonly number[]): Selection {
  if (indices.every((index, k) => k === 0 || index >= indices[k - 1])) return { runs: fromAscending(indices) }
  const sorted = Uint32Array.from(indices)
    .sort()
    .filter((index, k, all) => k === 0 || index !== all[k - 1])
  const seen = new Uint8Array(sorted.length)
  const order: number[] = []
  for (const index of indices) {
    const rank = findFirstGreaterOrEqual(sorted, index)
    if (!seen[rank]) order.push(rank)
    seen[rank] = 1
  }
  return { runs: fromAscending(sorted), order }
}

/** The indices, in the order in which they were given. */
export function indicesOf({ runs, order }: Selection): number[] {
  const ascending = toIndices(runs)
  return order ? order.map((rank) => ascending[rank]) : ascending
}
