import { checkArguments, operationOf } from '../../kernel/engine/operations'
import type { Filter } from '../../kernel/engine/operations/operation'
import { nearestPoint, type Pointer, pointsInside, type Shape } from '../../kernel/engine/plot'
import { countOf, invert, NO_RUNS, oneRun, type Runs, subtract, union } from '../../kernel/engine/series/runs'
import type { Workspace } from './workspace'
import type { Combine, Draft } from './frame-types'
import { withTaken } from './taken-arguments'

export function combined(before: Runs, runs: Runs, combine: Combine): Runs {
  return combine === 'add' ? union(before, runs) : combine === 'subtract' ? subtract(before, runs) : runs
}

function choose(workspace: Workspace, runs: Runs, combine: Combine): void {
  workspace.selection = {
    runs: combined(workspace.selection.runs, runs, combine),
    focus: combine === 'add' ? runs[0] : undefined,
    others: combine === 'replace' ? undefined : workspace.selection.others,
  }
}

export function selectShape(workspace: Workspace, shape: Shape, combine: Combine): void {
  choose(workspace, pointsInside(workspace.points, shape), combine)
  if (shape.kind === 'band' && combine === 'replace')
    workspace.selection = { ...workspace.selection, band: shape }
}

/** Points within this many pixels of each other look like one. */
const SAME_DOT = 4

/**
 * The point at `index`, or all of a spike whose few points are drawn as one dot. To mend only one of those would leave
 * the spike standing.
 */
function dotAt(
  { series }: Workspace,
  index: number,
  { msPerPixel, valuePerPixel, missingAt }: Pointer,
): Runs {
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

export function selectNear(workspace: Workspace, pointer: Pointer, combine: Combine): void {
  const near = nearestPoint(workspace.points, oneRun(0, workspace.series.length), pointer)
  choose(workspace, near ? dotAt(workspace, near.index, pointer) : NO_RUNS, combine)
}

/** Both ends are included. */
export function selectRows(workspace: Workspace, first: number, last: number, combine: Combine): void {
  choose(workspace, oneRun(first, Math.min(last + 1, workspace.series.length)), combine)
}

/** Lengthens or shortens the selection, so that its last point is the one at `last`. */
export function endSelectionAt(workspace: Workspace, last: number): void {
  const end = workspace.selection.runs.at(-1) ?? last
  if (last >= end) choose(workspace, oneRun(end, Math.min(last + 1, workspace.series.length)), 'add')
  else choose(workspace, oneRun(last + 1, end), 'subtract')
}

export function invertSelection(workspace: Workspace): void {
  choose(workspace, invert(workspace.selection.runs, workspace.series.length), 'replace')
}

export function clearSelection(workspace: Workspace): void {
  choose(workspace, NO_RUNS, 'replace')
}

/** Selects with a filter that is still being typed. Without one, or if it fails, the selection is as it was before. */
export async function tryFilter(
  workspace: Workspace,
  draft: Draft | undefined,
  combine: Combine,
): Promise<void> {
  const before = workspace.trial?.before ?? workspace.selection
  workspace.trial = { before }
  workspace.selection = before
  if (!draft) return
  const { method, args } = withTaken(workspace, draft)
  const filter = { method, args: checkArguments(method, args, workspace.zone), alsoFuture: draft.alsoFuture }
  await workspace.history.read(async () => {
    workspace.catchUp()
    const { runs } = await (operationOf(filter.method) as Filter).select(workspace.series, ...filter.args)
    const alone = combine === 'replace' || (combine === 'add' && workspace.selection.runs.length === 0)
    workspace.trial = { before: workspace.selection, found: countOf(runs), tried: { draft, combine } }
    workspace.selection = alone
      ? { runs, filter }
      : { runs: combined(workspace.selection.runs, runs, combine) }
  })
}

/** Runs the filter of an open form again, if the record has changed since it last ran. */
export async function refreshFilter(workspace: Workspace): Promise<void> {
  workspace.catchUp()
  const { tried, found } = workspace.trial ?? {}
  // If it now fails, it selects nothing, and the picture is still wanted.
  if (tried && found === undefined)
    await tryFilter(workspace, tried.draft, tried.combine).catch(() => undefined)
}

export function endFilter(workspace: Workspace, how: 'keep' | 'cancel'): void {
  if (how === 'cancel' && workspace.trial) workspace.selection = workspace.trial.before
  workspace.trial = undefined
}
