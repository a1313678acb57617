import { allocateScannable } from '../pool/shared-memory'
import { formatCount } from '../wording'
import type { Rewrite, Splice } from './patch'
import { allocateRows, copy, mapRows, type Rows, SHORT } from './rows'
import { countOf, type Runs } from './runs'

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

function bitsOf(column: Uint32Array | Uint16Array | undefined): number {
  let bits = 0
  if (column) for (let k = 0; k < column.length; k++) bits |= column[k]
  return bits
}

/** The current points. The columns are views, exactly `length` long, which a splice replaces. */
export class Columns implements Rows {
  x!: Float64Array
  y!: Float64Array
  quality!: Uint32Array
  tags!: Uint16Array
  source!: Int32Array
  length = 0
  /**
   * Every bit that any quality code, or any id of qualifiers, has had. While one is 0 its column is left untouched,
   * since the system gives it memory only at first use, and that costs more than most edits.
   */
  qualityBits: number
  private tagBits: number
  private store: Rows
  /** Where the first point is in the store. A splice moves the points before it or those after, whichever are fewer. */
  private offset = 0

  /** Copies the raw points from `start` up to `end`. */
  constructor(raw: Pick<Rows, 'x' | 'y'> & Partial<Rows>, start: number, end: number) {
    this.store = allocateStore(end - start)
    this.expose(end - start)
    this.qualityBits = bitsOf(raw.quality?.subarray(start, end))
    this.tagBits = bitsOf(raw.tags?.subarray(start, end))
    this.x.set(raw.x.subarray(start, end))
    this.y.set(raw.y.subarray(start, end))
    if (this.qualityBits) this.quality.set(raw.quality!.subarray(start, end))
    if (this.tagBits) this.tags.set(raw.tags!.subarray(start, end))
    countFrom(start, this.source)
  }

  /** Returns the inverse. All allocation comes before the first write, so a failure changes nothing. */
  rewrite(patch: Rewrite): Rewrite {
    const { runs, y, quality, tags } = patch
    const before = {
      y: y && new Float64Array(y.length),
      quality: quality && new Uint32Array(quality.length),
      tags: tags && new Uint16Array(tags.length),
    }
    const old = this.inUse(this)
    this.qualityBits |= bitsOf(quality)
    this.tagBits |= bitsOf(tags)
    if (y || quality || tags) exchange(old, before, { y, quality, tags }, this, runs)
    return { kind: 'rewrite', runs, ...before }
  }

  /** Returns the inverse, and like `rewrite` changes nothing on failure. */
  splice(patch: Splice, moves: Uint32Array, length: number): Splice {
    const removed = allocateRows(countOf(patch.remove))
    const offset = this.offsetAfter(moves, length)
    const target = offset === undefined ? allocateStore(length) : this.store
    copyRuns(this.inUse(this), removed, patch.remove, 'gather')
    move(this.inUse(this.store), this.offset, target, offset ?? 0, moves)
    this.store = target
    this.offset = offset ?? 0
    this.expose(length)
    this.qualityBits |= bitsOf(patch.rows.quality)
    this.tagBits |= bitsOf(patch.rows.tags)
    copyRuns(this.inUse(patch.rows), this, patch.insert, 'scatter')
    return { kind: 'splice', remove: patch.insert, insert: patch.remove, rows: removed }
  }

  /** The offset that keeps the first points in place, or the last, whichever leaves fewer to move. None if neither fits. */
  private offsetAfter(moves: Uint32Array, length: number): number | undefined {
    const last = moves.length - 3
    const head = last >= 0 && moves[0] === moves[1] ? moves[2] : 0
    const tail = last >= 0 && moves[last] - moves[last + 1] === this.length - length ? moves[last + 2] : 0
    const offsets = [this.offset, this.offset + this.length - length]
    return (tail > head ? offsets.reverse() : offsets).find(
      (at) => at >= 0 && at + length <= this.store.x.length,
    )
  }

  private inUse({ x, y, quality, tags, source }: Rows): UsedRows {
    return {
      x,
      y,
      quality: this.qualityBits ? quality : undefined,
      tags: this.tagBits ? tags : undefined,
      source,
    }
  }

  private expose(length: number): void {
    const { store, offset } = this
    Object.assign(
      this,
      mapRows(store, (column) => column.subarray(offset, offset + length)),
      { length },
    )
  }
}

function countFrom(start: number, column: Int32Array): void {
  for (let i = 0; i < column.length; i++) column[i] = start + i
}

/**
 * At `runs`, packs what `old` holds into `before`, and spreads `given` out into `to`. It goes a whole point at a time,
 * because among millions of short runs the cost is in starting each loop.
 */
function exchange(
  old: Partial<Rows>,
  before: Partial<Rows>,
  given: Partial<Rows>,
  to: Rows,
  runs: Runs,
): void {
  const { y, quality, tags } = given
  const { y: toY, quality: toQuality, tags: toTags } = to
  const [wasY, wasQuality, wasTags] = [before.y, old.quality && before.quality, old.tags && before.tags]
  for (let r = 0, k = 0; r < runs.length; r += 2)
    for (let i = runs[r], end = runs[r + 1]; i < end; i++, k++) {
      if (wasY !== undefined) wasY[k] = toY[i]
      if (wasQuality !== undefined) wasQuality[k] = toQuality[i]
      if (wasTags !== undefined) wasTags[k] = toTags[i]
      if (y !== undefined) toY[i] = y[k]
      if (quality !== undefined) toQuality[i] = quality[k]
      if (tags !== undefined) toTags[i] = tags[k]
    }
}

/** Columns to copy. Flags are left out while the series has none. */
type UsedRows = Pick<Rows, 'x' | 'y' | 'source'> & Partial<Rows>

function copyStretch(from: UsedRows, start: number, to: Rows, at: number, count: number): void {
  copy(from.x, start, to.x, at, count)
  copy(from.y, start, to.y, at, count)
  copy(from.source, start, to.source, at, count)
  if (from.quality) copy(from.quality, start, to.quality, at, count)
  if (from.tags) copy(from.tags, start, to.tags, at, count)
}

/** Packs the points at `runs` together, or spreads packed points out to them. Short runs go a point at a time. */
function copyRuns(from: UsedRows, to: Rows, runs: Runs, way: 'gather' | 'scatter'): void {
  const { x, y, quality, tags, source } = from
  const { x: toX, y: toY, quality: toQuality, tags: toTags, source: toSource } = to
  const gathers = way === 'gather'
  for (let r = 0, packed = 0; r < runs.length; r += 2) {
    const count = (runs[r + 1] - runs[r]) | 0
    let i = gathers ? runs[r] | 0 : packed
    let k = gathers ? packed : runs[r] | 0
    packed += count
    if (count >= SHORT) copyStretch(from, i, to, k, count)
    else
      for (const end = i + count; i < end; i++, k++) {
        toX[k] = x[i]
        toY[k] = y[i]
        toSource[k] = source[i]
        if (quality !== undefined) toQuality[k] = quality[i]
        if (tags !== undefined) toTags[k] = tags[i]
      }
  }
}

/** Each point is copied at most once. Leftward moves go first to last and rightward ones last to first. */
function move(from: UsedRows, fromOffset: number, to: Rows, toOffset: number, moves: Uint32Array): void {
  const { x, y, quality, tags, source } = from
  const { x: toX, y: toY, quality: toQuality, tags: toTags, source: toSource } = to
  const isNewStore = x !== toX
  let goesRight = false
  for (let m = 0; m < moves.length; m += 3) {
    let i = (moves[m] + fromOffset) | 0
    let k = (moves[m + 1] + toOffset) | 0
    const count = moves[m + 2] | 0
    if (k >= i && !isNewStore) goesRight ||= k > i
    else if (count >= SHORT) copyStretch(from, i, to, k, count)
    else
      for (const end = i + count; i < end; i++, k++) {
        toX[k] = x[i]
        toY[k] = y[i]
        toSource[k] = source[i]
        if (quality !== undefined) toQuality[k] = quality[i]
        if (tags !== undefined) toTags[k] = tags[i]
      }
  }
  for (let m = moves.length - 3; m >= 0 && goesRight; m -= 3)
    if (moves[m + 1] + toOffset > moves[m] + fromOffset)
      copyStretch(from, moves[m] + fromOffset, to, moves[m + 1] + toOffset, moves[m + 2])
}
