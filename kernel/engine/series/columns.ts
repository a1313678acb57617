import { allocateScannable } from '../pool/shared-memory'
import { formatCount } from '../wording'
import type { Rewrite, Splice } from './patch'
import { allocateRows, type Column, COLUMN_NAMES, copy, gather, mapRows, type Rows, scatter } from './rows'

/** Spare capacity, in points, so that adding a few does not reallocate the columns. */
export const INCREASE_AMOUNT = 20_000

/** The most points that a record holds. */
export const MAX_POINTS = 100_000_000

export function checkSize(count: number): void {
  if (count > MAX_POINTS)
    throw new RangeError(
      `That would make ${formatCount(count)} points, and a record holds at most ${formatCount(MAX_POINTS)}.`,
    )
}

const allocateStore = (length: number): Rows => allocateRows(length + INCREASE_AMOUNT, allocateScannable)

/** The current points. The columns are views, exactly `length` long, which a splice replaces. */
export class Columns implements Rows {
  x!: Float64Array
  y!: Float64Array
  quality!: Uint32Array
  tags!: Uint16Array
  source!: Int32Array
  length = 0
  private store: Rows

  constructor(length: number) {
    this.store = allocateStore(length)
    this.expose(length)
  }

  /** Returns the inverse. All allocation comes before the first write, so a failure changes nothing. */
  rewrite(patch: Rewrite): Rewrite {
    const { runs, y, quality, tags } = patch
    const inverse: Rewrite = {
      kind: 'rewrite',
      runs,
      y: y && gather(this.y, runs),
      quality: quality && gather(this.quality, runs),
      tags: tags && gather(this.tags, runs),
    }
    if (y) scatter(y, this.y, runs)
    if (quality) scatter(quality, this.quality, runs)
    if (tags) scatter(tags, this.tags, runs)
    return inverse
  }

  /** Returns the inverse, and like `rewrite` changes nothing on failure. */
  splice(patch: Splice, moves: Uint32Array, length: number): Splice {
    const removed = mapRows(this, (column) => gather(column, patch.remove))
    const target = length > this.store.x.length ? allocateStore(length) : this.store
    for (const name of COLUMN_NAMES) {
      move(this.store[name], target[name], moves)
      scatter(patch.rows[name], target[name], patch.insert)
    }
    this.store = target
    this.expose(length)
    return { kind: 'splice', remove: patch.insert, insert: patch.remove, rows: removed }
  }

  private expose(length: number): void {
    Object.assign(
      this,
      mapRows(this.store, (column) => column.subarray(0, length)),
      { length },
    )
  }
}

/** Each point is copied at most once. Leftward moves go first to last and rightward ones last to first. */
function move(from: Column, to: Column, moves: Uint32Array): void {
  for (let m = 0; m < moves.length; m += 3)
    if (moves[m + 1] < moves[m] || (moves[m + 1] === moves[m] && from !== to))
      copy(from, moves[m], to, moves[m + 1], moves[m + 2])
  for (let m = moves.length - 3; m >= 0; m -= 3)
    if (moves[m + 1] > moves[m]) copy(from, moves[m], to, moves[m + 1], moves[m + 2])
}
