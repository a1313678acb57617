import { findLastLessOrEqual } from '../binary-search'

/**
 * A set of point indices, packed as `[start0, end0, start1, end1, …]`. Each run is half open, and runs are
 * ascending, never empty and never touching, so equal sets have equal arrays.
 */
export type Runs = Uint32Array

export const NO_RUNS: Runs = new Uint32Array(0)

/** Collects runs in ascending order of start, joining those that touch or overlap. */
export class RunsBuilder {
  private bounds: Uint32Array
  private length = 0

  /** `room` is how many bounds to expect, if that is known. */
  constructor(room = 16) {
    this.bounds = new Uint32Array(room)
  }

  add(start: number, end: number): void {
    if (end <= start) return
    const { length } = this
    if (length > 0 && start <= this.bounds[length - 1]) {
      if (end > this.bounds[length - 1]) this.bounds[length - 1] = end
      return
    }
    if (length + 2 > this.bounds.length) this.grow(2)
    this.bounds[length] = start
    this.bounds[length + 1] = end
    this.length = length + 2
  }

  /** Adds the first `count` bounds of `runs`, of which only the first run may touch what is here. */
  addAll(runs: Runs, count: number): void {
    if (count > 0) this.add(runs[0], runs[1])
    if (count <= 2) return
    if (this.length + count - 2 > this.bounds.length) this.grow(count - 2)
    this.bounds.set(runs.subarray(2, count), this.length)
    this.length += count - 2
  }

  finish(): Runs {
    return this.bounds.slice(0, this.length)
  }

  private grow(by: number): void {
    const larger = new Uint32Array((this.length + by) * 4)
    larger.set(this.bounds.subarray(0, this.length))
    this.bounds = larger
  }
}

export const oneRun = (start: number, end: number): Runs =>
  start < end ? Uint32Array.of(start, end) : NO_RUNS

export function countOf(runs: Runs): number {
  let count = 0
  for (let r = 0; r < runs.length; r += 2) count = (count + runs[r + 1] - runs[r]) | 0
  return count
}

export function toIndices(runs: Runs): number[] {
  const count = countOf(runs)
  // V8 makes a slow hash table of an array that is asked for at over 32 million, though not of one that grows to it.
  const indices = new Array<number>(count < 2 ** 25 ? count : 0)
  let k = 0
  for (let r = 0; r < runs.length; r += 2)
    for (let i = runs[r], end = runs[r + 1]; i < end; i++) indices[k++] = i
  return indices
}

export function fromAscending(indices: ArrayLike<number>): Runs {
  const builder = new RunsBuilder()
  for (let k = 0; k < indices.length; k++) builder.add(indices[k], indices[k] + 1)
  return builder.finish()
}

/** The members of `runs` that pass `test`. */
export function filterRuns(runs: Runs, test: (index: number) => boolean): Runs {
  const builder = new RunsBuilder()
  for (let r = 0; r < runs.length; r += 2)
    for (let i = runs[r]; i < runs[r + 1]; i++) if (test(i)) builder.add(i, i + 1)
  return builder.finish()
}

export const sameRuns = (a: Runs, b: Runs): boolean => a.length === b.length && a.every((v, k) => v === b[k])

/** How many run bounds lie at or before `index`. It is odd exactly when `index` is a member. */
export function boundsUpTo(runs: Runs, index: number): number {
  return findLastLessOrEqual(runs, index) + 1
}

export const contains = (runs: Runs, index: number): boolean => boundsUpTo(runs, index) % 2 === 1

/** Bit k of `kept` says whether to keep what is in neither set (0), in `a` alone (1), in `b` alone (2), or in both (3). */
function combine(a: Runs, b: Runs, kept: number): Runs {
  const bounds = new Uint32Array(a.length + b.length)
  let length = 0
  for (let i = 0, j = 0; i < a.length || j < b.length;) {
    const bound = j === b.length || (i < a.length && a[i] < b[j]) ? a[i] : b[j]
    if (i < a.length && a[i] === bound) i++
    if (j < b.length && b[j] === bound) j++
    const inside = (kept >> ((i & 1) | ((j & 1) << 1))) & 1
    if (inside !== (length & 1)) bounds[length++] = bound
  }
  return length === bounds.length ? bounds : bounds.slice(0, length)
}

export const union = (a: Runs, b: Runs): Runs => combine(a, b, 0b1110)
export const intersect = (a: Runs, b: Runs): Runs => combine(a, b, 0b1000)
export const subtract = (a: Runs, b: Runs): Runs => combine(a, b, 0b0010)
export const invert = (runs: Runs, length: number): Runs => subtract(oneRun(0, length), runs)

/** The indices from `start` up to `end` that pass `test`. */
export function runsWhere(start: number, end: number, test: (index: number) => boolean): Runs {
  const builder = new RunsBuilder()
  for (let i = start; i < end; i++) {
    const first = i
    while (i < end && test(i)) i++
    if (i > first) builder.add(first, i)
  }
  return builder.finish()
}
