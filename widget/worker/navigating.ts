import { findFirstGreaterOrEqual } from '../../kernel/engine/binary-search'
import { ANCHOR_WIDTH } from '../../kernel/engine/series/anchors'
import { boundsUpTo, NO_RUNS, oneRun } from '../../kernel/engine/series/runs'
import { formatSpan } from '../../kernel/engine/time'
import { counted, formatCount } from '../../kernel/engine/wording'
import { clamp, type Span } from '../plot/scale'
import { formatMoment } from '../wording'
import type { Workspace } from './workspace'
import { mapForward, writtenBy } from './map-through'
import type { Combine } from './frame-types'
import { combined } from './selecting'
import { valueText } from './tooltip'

/** Moves to the selection's next or previous group, going round at the ends. The first move starts from the view. */
export function stepGroup(
  workspace: Workspace,
  direction: 1 | -1,
  view: Span,
): { span: Span; sentence: string } | undefined {
  const { runs, focus } = workspace.selection
  const { x } = workspace.series.columns
  const groups = runs.length / 2
  if (groups === 0) return undefined
  const inView = focus !== undefined && x[focus] >= view.from && x[focus] <= view.to
  const from = inView
    ? focus
    : findFirstGreaterOrEqual(x, direction > 0 ? view.from : view.to) - (direction > 0 ? 1 : 0)
  const bounds = boundsUpTo(runs, from)
  const group = ((direction > 0 ? (bounds + 1) >> 1 : (bounds >> 1) - 1) + groups) % groups
  const [start, end] = [runs[2 * group], runs[2 * group + 1]]
  // The middle, because it is in view once the group is.
  workspace.selection = { ...workspace.selection, focus: end - start > 8 ? (start + end) >> 1 : start }
  const span = { from: x[start], to: x[end - 1] }
  const place = `Group ${formatCount(group + 1)} of ${formatCount(groups)}`
  return {
    span,
    sentence: `${place}: ${counted(end - start)}, ${formatSpan(span.from, span.to, workspace.zone)}`,
  }
}

/** Selects the point after or before the selection, or with none the one in the middle of the view. */
export function stepPoint(
  workspace: Workspace,
  direction: 1 | -1,
  combine: Combine,
  view: Span,
): { time: number; sentence: string } | undefined {
  const { runs, focus } = workspace.selection
  const { x, y, length } = workspace.series.columns
  if (length === 0) return undefined
  const edge = direction > 0 ? runs[runs.length - 1] - 1 : runs[0]
  const wanted =
    runs.length === 0
      ? findFirstGreaterOrEqual(x, (view.from + view.to) / 2)
      : (combine === 'replace' ? (focus ?? edge) : edge) + direction
  const index = clamp(wanted, 0, length - 1)
  workspace.selection = { runs: combined(runs, oneRun(index, index + 1), combine), focus: index }
  return {
    time: x[index],
    sentence: `${formatMoment(x[index], workspace.zone)}: ${valueText(workspace, y[index])}`,
  }
}

/** Selects the points that a step wrote, as far as they are still there, and gives the times that it concerns. */
export function showStep(workspace: Workspace, id: string): Span | undefined {
  const { entries } = workspace.history
  const place = entries.findIndex(({ step }) => step.id === id)
  if (place < 0) throw new Error('That step is no longer in the history.')
  const { patch, selection, span } = entries[place]
  let runs = patch ? writtenBy(patch) : (selection?.runs ?? NO_RUNS)
  for (const later of entries.slice(place + 1)) if (later.patch) runs = mapForward(runs, later.patch)
  workspace.selection = { runs, step: id }
  const { x } = workspace.series.columns
  const anchors = entries[place - 1]?.step.anchors?.runs
  const times = [...(span ?? []), ...(runs.length ? [x[runs[0]], x[runs[runs.length - 1] - 1]] : [])]
  // A step that failed has no points, but its selection still says where it was meant to be.
  if (!times.length && anchors?.length) times.push(anchors[0], anchors[anchors.length - ANCHOR_WIDTH + 1])
  return times.length ? { from: Math.min(...times), to: Math.max(...times) } : undefined
}
