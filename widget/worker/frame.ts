import { markAll, pointsOf, summarize, summarizeRuns, type View, wholeSpan } from '../../kernel/engine/plot'
import { engineOf, type ObservationRecord } from '../../kernel/engine/record'
import { type Runs, RunsBuilder } from '../../kernel/engine/series/runs'
import { spanAround } from '../plot/scale'
import { titleOfSeries } from '../wording'
import type { Workspace } from './workspace'
import { doubtedPoints } from './doubted-points'
import { flagMarks } from './flags'
import type { ContextPane, Frame, FrameRequest } from './frame-types'
import { coarser, glyphMarks } from './glyph-marks'
import { sharedRuns } from './joint-edits'
import { previewOf } from './preview'
import { visitPeriods } from './visits'

/** Data for the layers of `PLOT_LAYERS` that need more than a frame has. Each runs for every frame, so keep it to the view. */
export const FRAME_LAYERS: Record<string, (workspace: Workspace, view: View) => unknown> = {
  flags: flagMarks,
  doubts: doubtedPoints,
  visits: visitPeriods,
  downloads: ({ replica }) => replica.downloads,
}

/** Up to this many selected points in view are marked one by one. */
const MOST_DOTS = 1500

const numbers = new WeakMap<ObservationRecord, number>()
let records = 0

/** A reloaded record counts its revisions from 0 again, so each record has a number too. */
function revisionOf(record: ObservationRecord): string {
  if (!numbers.has(record)) numbers.set(record, records++)
  return `${numbers.get(record)}.${engineOf(record).history.revision}`
}

/** With a neighbour on each side, so that the raw line leaves the edited one and comes back to it. */
function withNeighbours(runs: Runs, [first, end]: readonly [number, number]): Runs {
  const wider = new RunsBuilder()
  for (let r = 0; r < runs.length; r += 2)
    wider.add(Math.max(first, runs[r] - 1), Math.min(end, runs[r + 1] + 1))
  return wider.finish()
}

export function frame(workspace: Workspace, request: FrameRequest): Frame {
  const { series, points, differences, selection } = workspace
  const loaded = workspace.replicas
    .flatMap(({ record }) => (record ? engineOf(record).series : []))
    .filter(({ length }) => length > 0)
  const whole = spanAround((request.spansAll && loaded.length > 0 ? loaded : [series]).map(wholeSpan))
  const span = request.span ?? whole
  const view = { ...span, width: request.width }
  const overall = coarser({ ...whole, width: view.width }, 2)
  const overallView = [overall.from, overall.to, overall.width]
  const inView = [view.from, view.to, view.width]

  const [near, far] = [view, overall].map(
    (what, k) => (name: string) => workspace.remembering(`${name} ${k}`, what),
  )

  const rawRuns = workspace.keep('raw runs', [], () => withNeighbours(differences.replaced, series.rawSpan))
  const rawPoints = workspace.keep('raw points', [], () => workspace.rawPointsAt(rawRuns))

  const context: ContextPane[] = []
  const revisions = [revisionOf(workspace.record)]
  workspace.replicas.forEach(({ record }, k) => {
    if (!record || k === workspace.index || request.hidden.includes(k)) return
    revisions.push(revisionOf(record))
    const other = engineOf(record).series
    const line = workspace.keep(`context ${k}`, [revisions.at(-1), ...inView], () =>
      summarize(other, coarser(view, 2)),
    )
    const selected = selection.others?.includes(k)
      ? markAll(pointsOf(other), sharedRuns(workspace, selection, other), coarser(view, 3), 0)
      : undefined
    context.push({ series: k, title: titleOfSeries(record, k), line, approvals: other.approvals, selected })
  })

  return {
    revision: `${revisions} ${overallView}`,
    changes: workspace.changes,
    span,
    whole,
    series: workspace.index,
    approvals: series.approvals,
    title: titleOfSeries(workspace.record, workspace.index),
    zone: workspace.zone,
    context,
    overview: workspace.keep('overview', overallView, () => summarize(series, far('line'))),
    ...workspace.keep('lines', inView, () => ({
      line: summarize(series, near('line')),
      raw: summarizeRuns(rawPoints, rawRuns, coarser(near('raw'), 2)),
      changedLine: summarizeRuns(points, differences.changed, near('changed line')),
      changed: glyphMarks(points, differences.changed, near('changed')),
      added: glyphMarks(points, differences.added, near('added')),
      deleted: glyphMarks(rawPoints, differences.deleted, near('deleted')),
    })),
    selected: workspace.keep('selected', [selection.runs, ...inView], () =>
      markAll(points, selection.runs, coarser(view, 3), MOST_DOTS),
    ),
    selectedOverall: workspace.keep('selected overall', [selection.runs, ...overallView], () =>
      markAll(points, selection.runs, overall, 0),
    ),
    editedOverall: workspace.keep('edited overall', overallView, () => [
      markAll(points, differences.changed, far('changed'), 0),
      markAll(points, differences.added, far('added'), 0),
      markAll(rawPoints, differences.deleted, far('deleted'), 0),
    ]),
    preview: request.preview && previewOf(workspace, request.preview, view),
    layers: Object.fromEntries(
      Object.entries(FRAME_LAYERS).map(([name, compute]) => [name, compute(workspace, view)]),
    ),
  }
}
