import type { Approvals } from './approvals'
import type { Rows } from './rows'
import { invert, NO_RUNS, type Runs } from './runs'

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
export function movesOf(splice: Splice, lengthBefore: number, lengthAfter: number): Uint32Array {
  const before = invert(splice.remove, lengthBefore)
  const after = invert(splice.insert, lengthAfter)
  const moves = new Uint32Array(((before.length + after.length) / 2) * 3)
  let m = 0
  let from = before[0]
  let to = after[0]
  for (let b = 0, a = 0; b < before.length; m += 3) {
    const count = Math.min(before[b + 1] - from, after[a + 1] - to)
    moves[m] = from
    moves[m + 1] = to
    moves[m + 2] = count
    from += count
    to += count
    if (from === before[b + 1]) from = before[(b += 2)]
    if (to === after[a + 1]) to = after[(a += 2)]
  }
  return moves.subarray(0, m)
}
