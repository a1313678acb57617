import { countOf, type Runs } from './runs'

/** Points, column by column. */
export interface Rows {
  /** Times in epoch milliseconds. */
  x: Float64Array
  y: Float64Array
  /** CWMS quality codes. */
  quality: Uint32Array
  /** Each point's set of qualifiers, as an id in the series' `QualifierSets`. 0 is the empty set. */
  tags: Uint16Array
  /** Each point's index in the raw data, or `ADDED`. */
  source: Int32Array
}

export const ADDED = -1

export type ColumnName = keyof Rows
export type Column = Rows[ColumnName]

export const COLUMN_NAMES: readonly ColumnName[] = ['x', 'y', 'quality', 'tags', 'source']

export function allocateRows(
  count: number,
  allocate = (n: number): Float64Array => new Float64Array(n),
): Rows {
  return {
    x: allocate(count),
    y: allocate(count),
    quality: new Uint32Array(count),
    tags: new Uint16Array(count),
    source: new Int32Array(count),
  }
}

export function mapRows(rows: Rows, change: (column: Column) => Column): Rows {
  return Object.fromEntries(COLUMN_NAMES.map((name) => [name, change(rows[name])])) as unknown as Rows
}

const emptyLike = <C extends Column>(column: C, count: number): C =>
  new (column.constructor as new (count: number) => C)(count)

/** Below this many elements, a loop beats the call overhead of a block copy. */
export const SHORT = 24

/** Copies `count` elements. The two stretches may overlap. */
export function copy(from: Column, start: number, to: Column, at: number, count: number): void {
  if (count >= SHORT) {
    if (from === to) to.copyWithin(at, start, start + count)
    else to.set(from.subarray(start, start + count), at)
  } else if (at <= start) for (let k = 0; k < count; k++) to[at + k] = from[start + k]
  else for (let k = count - 1; k >= 0; k--) to[at + k] = from[start + k]
}

/** The elements at `runs`, packed together. */
export function gather<C extends Column>(column: C, runs: Runs): C {
  const packed = emptyLike(column, countOf(runs))
  for (let r = 0, at = 0; r < runs.length; at += runs[r + 1] - runs[r], r += 2)
    copy(column, runs[r], packed, at, runs[r + 1] - runs[r])
  return packed
}

/** The elements at `indices`, in that order. */
export function pick<C extends Column>(column: C, indices: ArrayLike<number>): C {
  const picked = emptyLike(column, indices.length)
  for (let k = 0; k < indices.length; k++) picked[k] = column[indices[k]]
  return picked
}

/** The order that sorts `times` stably, or undefined if they are sorted already. */
export function sortingOrder(times: Float64Array): number[] | undefined {
  let k = 1
  while (k < times.length && times[k - 1] <= times[k]) k++
  if (k >= times.length) return undefined
  // A plain array, because its sort is stable and quick on data that is nearly in order.
  const order = new Array<number>(times.length)
  for (let i = 0; i < order.length; i++) order[i] = i
  return order.sort((a, b) => times[a] - times[b])
}
