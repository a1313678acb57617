import type { Patch } from '../../kernel/engine/series/patch'
import { ADDED } from '../../kernel/engine/series/rows'
import {
  fromAscending,
  NO_RUNS,
  type Runs,
  RunsBuilder,
  subtract,
  union,
} from '../../kernel/engine/series/runs'
import type { Series } from '../../kernel/engine/series/series'
import { mapForward, writtenBy } from './map-through'

/** How a series differs from its raw data. */
export interface Differences {
  /** Points with another value or time than they had. */
  readonly changed: Runs
  readonly added: Runs
  /** As indices of the raw data. */
  readonly deleted: Runs
  /** The raw indices of the changed and the deleted. */
  readonly replaced: Runs
}

export const NO_DIFFERENCES: Differences = {
  changed: NO_RUNS,
  added: NO_RUNS,
  deleted: NO_RUNS,
  replaced: NO_RUNS,
}

/** Collects indices that nearly always come in order. */
class Indices {
  private readonly inOrder = new RunsBuilder()
  private readonly others: number[] = []
  private last = -1

  add(index: number, count = 1): void {
    if (index >= this.last) this.inOrder.add((this.last = index), index + count)
    else for (let k = 0; k < count; k++) this.others.push(index + k)
  }

  finish(): Runs {
    return union(this.inOrder.finish(), fromAscending(Uint32Array.from(this.others).sort()))
  }
}

/** The differences after the patches that `inverses` undo, in their order. Only the points they touched are read. */
export function differencesAfter(
  before: Differences,
  inverses: readonly Patch[],
  series: Series,
): Differences {
  let { changed, added } = before
  let [touched, removed] = [NO_RUNS, NO_RUNS]
  for (const inverse of inverses) {
    changed = mapForward(changed, inverse)
    added = mapForward(added, inverse)
    touched = union(mapForward(touched, inverse), writtenBy(inverse))
    if (inverse.kind === 'rewrite') continue
    const sources = new Indices()
    for (const source of inverse.rows.source) if (source !== ADDED) sources.add(source)
    removed = union(removed, sources.finish())
  }

  const { x, y, source } = series.columns
  const { raw } = series
  const [nowChanged, nowAdded, present, nowReplaced] = [
    new RunsBuilder(),
    new RunsBuilder(),
    new Indices(),
    new Indices(),
  ]
  const isRaw = (i: number, j: number): boolean =>
    x[i] === raw.x[j] && Object.is(y[i], series.stored(raw.y[j]))
  // A stretch of neighbours that are alike is taken in one go.
  for (let r = 0; r < touched.length; r += 2)
    for (let i = touched[r], end = touched[r + 1], count; i < end; i += count) {
      const j = source[i]
      count = 1
      if (j === ADDED) {
        nowAdded.add(i, i + 1)
        continue
      }
      const same = isRaw(i, j)
      while (i + count < end && source[i + count] === j + count && isRaw(i + count, j + count) === same)
        count++
      present.add(j, count)
      if (same) continue
      nowChanged.add(i, i + count)
      nowReplaced.add(j, count)
    }
  const stillHere = present.finish()
  return {
    changed: union(subtract(changed, touched), nowChanged.finish()),
    added: union(subtract(added, touched), nowAdded.finish()),
    deleted: subtract(union(before.deleted, removed), stillHere),
    replaced: union(subtract(union(before.replaced, removed), stillHere), nowReplaced.finish()),
  }
}
