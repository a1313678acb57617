import { allocateScannable } from '../pool/shared-memory'
import { formatCount } from '../wording'
import type { Rewrite, Splice } from './patch'
import type { RawData } from './raw-data'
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
  constructor(raw: RawData, start: number, end: number) {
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
    const [hadQuality, hadTags] = [this.qualityBits !== 0, this.tagBits !== 0]
    this.qualityBits |= bitsOf(quality)
    this.tagBits |= bitsOf(tags)
    if (y || quality || tags) {
      copyRuns(
        this,
        {
          y: before.y,
          quality: hadQuality ? before.quality : undefined,
          tags: hadTags ? before.tags : undefined,
        },
        runs,
        'gather',
      )
      copyRuns({ y, quality, tags }, this, runs, 'scatter')
    }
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

  private inUse({ x, y, quality, tags, source }: Rows): Partial<Rows> {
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
 * Makes a function that copies a stretch of the columns that both sides have. A short one is copied a whole point at a
 * time, because among millions of short runs the cost is in starting each loop.
 */
function copier(from: Partial<Rows>, to: Partial<Rows>): (start: number, at: number, count: number) => void {
  const { x, y, quality, tags, source } = from
  const [toX, toY, toQuality, toTags, toSource] = [
    x && to.x,
    y && to.y,
    quality && to.quality,
    tags && to.tags,
    source && to.source,
  ]
  return (start, at, count) => {
    if (count >= SHORT) {
      if (toX) copy(x!, start, toX, at, count)
      if (toY) copy(y!, start, toY, at, count)
      if (toQuality) copy(quality!, start, toQuality, at, count)
      if (toTags) copy(tags!, start, toTags, at, count)
      if (toSource) copy(source!, start, toSource, at, count)
      return
    }
    // Within one store the stretches may overlap.
    const step = at <= start ? 1 : -1
    for (let n = 0, k = step > 0 ? 0 : count - 1; n < count; n++, k += step) {
      if (toX !== undefined) toX[at + k] = x![start + k]
      if (toY !== undefined) toY[at + k] = y![start + k]
      if (toQuality !== undefined) toQuality[at + k] = quality![start + k]
      if (toTags !== undefined) toTags[at + k] = tags![start + k]
      if (toSource !== undefined) toSource[at + k] = source![start + k]
    }
  }
}

/** Packs the points at `runs` together, or spreads packed points out to them. */
function copyRuns(from: Partial<Rows>, to: Partial<Rows>, runs: Runs, way: 'gather' | 'scatter'): void {
  const copyStretch = copier(from, to)
  const gathers = way === 'gather'
  for (let r = 0, packed = 0; r < runs.length; r += 2) {
    const count = runs[r + 1] - runs[r]
    copyStretch(gathers ? runs[r] : packed, gathers ? packed : runs[r], count)
    packed += count
  }
}

/** Each point is copied at most once. Leftward moves go first to last and rightward ones last to first. */
function move(from: Partial<Rows>, fromOffset: number, to: Rows, toOffset: number, moves: Uint32Array): void {
  const copyStretch = copier(from, to)
  const isNewStore = from.x !== to.x
  for (let m = 0; m < moves.length; m += 3)
    if (isNewStore || moves[m + 1] + toOffset < moves[m] + fromOffset)
      copyStretch(moves[m] + fromOffset, moves[m + 1] + toOffset, moves[m + 2])
  for (let m = moves.length - 3; m >= 0 && !isNewStore; m -= 3)
    if (moves[m + 1] + toOffset > moves[m] + fromOffset)
      copyStretch(moves[m] + fromOffset, moves[m + 1] + toOffset, moves[m + 2])
}
