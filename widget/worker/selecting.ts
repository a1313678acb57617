import { checkArguments, operationOf } from '../../kernel/engine/operations'
import type { Filter } from '../../kernel/engine/operations/operation'
import { nearestPoint, type Pointer, pointsInside, type Shape } from '../../kernel/engine/plot'
import { countOf, invert, NO_RUNS, oneRun, type Runs, subtract, union } from '../../kernel/engine/series/runs'
import type { Bench } from './bench'
import type { Draft } from './frame-types'

/** How new points meet the selection. */
export type Combine = 'replace' | 'add' | 'subtract'

export function combined(before: Runs, runs: Runs, combine: Combine): Runs {
  return combine === 'add' ? union(before, runs) : combine === 'subtract' ? subtract(before, runs) : runs
}

function choose(bench: Bench, runs: Runs, combine: Combine): void {
  bench.chosen = {
    runs: combined(bench.chosen.runs, runs, combine),
    focus: combine === 'add' ? runs[0] : undefined,
  }
}

export function selectShape(bench: Bench, shape: Shape, combine: Combine): void {
  choose(bench, pointsInside(bench.points, shape), combine)
}

/** Points within this many pixels of each other look like one. */
const SAME_DOT = 4

/**
 * The point at `index`, or all of a spike whose few points are drawn as one dot. To mend only one of those would leave
 * the spike standing.
 */
function dotAt({ series }: Bench, index: number, { msPerPixel, valuePerPixel, missingAt }: Pointer): Runs {
  const { x, y, length } = series.columns
  const level = (i: number): number => (series.isMissing(y[i]) ? missingAt : y[i])
  const rise = (i: number): number => (level(i) - level(index)) / valuePerPixel
  const exists = (i: number): boolean => i >= 0 && i < length
  const merges = (i: number): boolean =>
    exists(i) && Math.hypot((x[i] - x[index]) / msPerPixel, rise(i)) < SAME_DOT
  let [before, after] = [index - 1, index + 1]
  while (merges(before)) before--
  while (merges(after)) after++
  const jumps = [before, after].filter(exists).map(rise)
  const standsOut =
    jumps.length > 0 && [1, -1].some((side) => jumps.every((jump) => side * jump > 2 * SAME_DOT))
  return standsOut ? oneRun(before + 1, after) : oneRun(index, index + 1)
}

export function selectNear(bench: Bench, pointer: Pointer, combine: Combine): void {
  const near = nearestPoint(bench.points, oneRun(0, bench.series.length), pointer)
  choose(bench, near ? dotAt(bench, near.index, pointer) : NO_RUNS, combine)
}

/** Both ends are included. */
export function selectRows(bench: Bench, first: number, last: number, combine: Combine): void {
  choose(bench, oneRun(first, Math.min(last + 1, bench.series.length)), combine)
}

export function invertSelection(bench: Bench): void {
  choose(bench, invert(bench.chosen.runs, bench.series.length), 'replace')
}

export function clearSelection(bench: Bench): void {
  choose(bench, NO_RUNS, 'replace')
}

/** Selects with a filter that is still being typed. Without one, or if it fails, the selection is as it was before. */
export async function tryFilter(bench: Bench, draft: Draft | undefined, combine: Combine): Promise<void> {
  const before = bench.trial?.before ?? bench.chosen
  bench.trial = { before }
  bench.chosen = before
  if (!draft) return
  const filter = { method: draft.method, args: checkArguments(draft.method, draft.args, bench.zone) }
  await bench.history.read(async () => {
    bench.catchUp()
    const { runs } = await (operationOf(filter.method) as Filter).select(bench.series, ...filter.args)
    const alone = combine === 'replace' || (combine === 'add' && bench.chosen.runs.length === 0)
    bench.trial = { before: bench.chosen, found: countOf(runs), tried: { draft, combine } }
    bench.chosen = alone ? { runs, filter } : { runs: combined(bench.chosen.runs, runs, combine) }
  })
}

/** Runs the filter of an open form again, if the record has changed since it last ran. */
export async function refreshFilter(bench: Bench): Promise<void> {
  bench.catchUp()
  const { tried, found } = bench.trial ?? {}
  // If it now fails, it selects nothing, and the picture is still wanted.
  if (tried && found === undefined) await tryFilter(bench, tried.draft, tried.combine).catch(() => undefined)
}

export function endFilter(bench: Bench, how: 'keep' | 'cancel'): void {
  if (how === 'cancel' && bench.trial) bench.chosen = bench.trial.before
  bench.trial = undefined
}
