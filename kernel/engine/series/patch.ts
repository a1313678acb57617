import type { Approvals } from './approvals'
import type { Rows } from './rows'
import { NO_RUNS, type Runs } from './runs'

/** New contents for points that stay where they are. Each column given is packed, one element a point. */
export interface Rewrite extends Partial<Pick<Rows, 'y' | 'quality' | 'tags'>> {
  readonly kind: 'rewrite'
  readonly runs: Runs
  /** Takes the place of the series' approvals. A patch that has this writes no column. */
  readonly approvals?: Approvals
}

/** Takes out the points at `remove` (indices before), and puts `rows` in at `insert` (indices after). */
export interface Splice {
  readonly kind: 'splice'
  readonly remove: Runs
  readonly insert: Runs
  readonly rows: Rows
}

/** A change to a series. Applying one yields its inverse, which is all that undo and redo need. */
export type Patch = Rewrite | Splice

export const NO_CHANGE: Patch = { kind: 'rewrite', runs: NO_RUNS }

/**
 * Where a splice leaves the points that it keeps, packed as `[from, to, count, …]`: `count` points starting at
 * index `from` end up starting at `to`.
 */
export function movesOf({ remove, insert }: Splice, lengthBefore: number): Uint32Array {
  const moves = new Uint32Array(((remove.length + insert.length) / 2 + 1) * 3)
  let m = 0
  for (let from = 0, to = 0, r = 0, i = 0; ; m += 3) {
    if (r < remove.length && remove[r] === from) from = remove[(r += 2) - 1]
    if (i < insert.length && insert[i] === to) to = insert[(i += 2) - 1]
    if (from === lengthBefore) return moves.subarray(0, m)
    let count = (r < remove.length ? remove[r] : lengthBefore) - from
    if (i < insert.length) count = Math.min(count, insert[i] - to)
    moves[m] = from
    moves[m + 1] = to
    moves[m + 2] = count
    from += count
    to += count
  }
}
