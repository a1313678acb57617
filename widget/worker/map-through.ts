import { movesOf, type Patch, type Splice } from '../../kernel/engine/series/patch'
import { ADDED } from '../../kernel/engine/series/rows'
import {
  filterRuns,
  intersect,
  NO_RUNS,
  type Runs,
  RunsBuilder,
  union,
} from '../../kernel/engine/series/runs'
import type { Series } from '../../kernel/engine/series/series'

/** Longer than any record, since where points move does not depend on how many follow them. */
const ENDLESS = 2 ** 30

/** Where the points of `runs` are after a patch. Those that it removes are left out. */
export function mapThrough(runs: Runs, patch: Patch): Runs {
  if (patch.kind === 'rewrite' || runs.length === 0) return runs
  const moves = movesOf(patch, ENDLESS)
  const mapped = new RunsBuilder()
  for (let r = 0, m = 0; r < runs.length && m < moves.length;) {
    const [from, end, shift] = [moves[m], moves[m] + moves[m + 2], moves[m + 1] - moves[m]]
    mapped.add(Math.max(runs[r], from) + shift, Math.min(runs[r + 1], end) + shift)
    if (runs[r + 1] <= end) r += 2
    else m += 3
  }
  return mapped.finish()
}

/** The same through the patch that `inverse` undoes, which is the form in which the history keeps patches. */
export function mapForward(runs: Runs, inverse: Patch): Runs {
  return inverse.kind === 'rewrite'
    ? runs
    : mapThrough(runs, { ...inverse, remove: inverse.insert, insert: inverse.remove })
}

/** Visits those of `runs` that a splice took out, by their places in the rows that its inverse holds. */
function eachTaken(runs: Runs, { insert }: Splice, visit: (place: number) => void): void {
  const taken = intersect(runs, insert)
  for (let t = 0, r = 0, passed = 0; t < taken.length; t += 2) {
    for (; insert[r + 1] <= taken[t]; r += 2) passed += insert[r + 1] - insert[r]
    for (let i = taken[t]; i < taken[t + 1]; i++) visit(passed + i - insert[r])
  }
}

/**
 * Where the points of `runs` are in `series` after several patches. A move, or an undo and a replay, takes points out
 * and puts them back, so those are found again: by their raw row, or if they were added, by their time.
 */
export function followPoints(runs: Runs, inverses: Patch[], { raw, columns }: Series): Runs {
  if (runs.length === 0) return runs
  let rawRows: Uint8Array | undefined
  const addedTimes = new Set<number>()
  let putIn = NO_RUNS
  for (const inverse of inverses) {
    if (inverse.kind === 'rewrite') continue
    const { x, source } = inverse.rows
    eachTaken(runs, inverse, (k) => {
      if (source[k] === ADDED) addedTimes.add(x[k])
      else (rawRows ??= new Uint8Array(raw.x.length))[source[k]] = 1
    })
    runs = mapForward(runs, inverse)
    putIn = union(mapForward(putIn, inverse), inverse.remove)
  }
  if (!rawRows && addedTimes.size === 0) return runs
  const { x, source } = columns
  return union(
    runs,
    filterRuns(putIn, (i) => (source[i] === ADDED ? addedTimes.has(x[i]) : rawRows?.[source[i]] === 1)),
  )
}

/** The points that were written by the patch that `inverse` undoes, as it left them. */
export const writtenBy = (inverse: Patch): Runs =>
  inverse.kind === 'rewrite' ? inverse.runs : inverse.remove
