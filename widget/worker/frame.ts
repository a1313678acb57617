import { markAll, summarize, summarizeRuns, type View, wholeSpan } from '../../kernel/engine/plot'
import { engineOf, type ObservationRecord } from '../../kernel/engine/record'
import { type Runs, RunsBuilder } from '../../kernel/engine/series/runs'
import { titleOfSeries } from '../wording'
import type { Bench } from './bench'
import { flagMarks } from './flags'
import type { ContextPane, Frame, FrameRequest } from './frame-types'
import { coarser, glyphMarks } from './glyph-marks'
import { previewOf } from './preview'
import { visitPeriods } from './visits'

/** Data for the layers of `PLOT_LAYERS` that need more than a frame has. Each runs for every frame, so keep it to the view. */
export const FRAME_LAYERS: Record<string, (bench: Bench, view: View) => unknown> = {
  flags: flagMarks,
  visits: visitPeriods,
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

export function frame(bench: Bench, request: FrameRequest): Frame {
  const { series, points, differences, chosen } = bench
  const whole = wholeSpan(series)
  const span = request.span ?? whole
  const view = { ...span, width: request.width }
  const overall = coarser({ ...whole, width: view.width }, 2)
  const inView = [view.from, view.to, view.width]

  const rawRuns = bench.keep('raw runs', [], () => withNeighbours(differences.replaced, series.rawSpan))
  const rawPoints = bench.keep('raw points', [], () => bench.rawPointsAt(rawRuns))

  const context: ContextPane[] = []
  const revisions = [revisionOf(bench.record)]
  bench.replicas.forEach(({ record }, k) => {
    if (!record || k === bench.index || request.hidden.includes(k)) return
    revisions.push(revisionOf(record))
    const line = bench.keep(`context ${k}`, [revisions.at(-1), ...inView], () =>
      summarize(engineOf(record).series, coarser(view, 2)),
    )
    context.push({ series: k, title: titleOfSeries(record, k), line })
  })

  return {
    revision: `${revisions} ${view.width}`,
    changes: bench.changes,
    span,
    whole,
    title: titleOfSeries(bench.record, bench.index),
    zone: bench.zone,
    context,
    overview: bench.keep('overview', [view.width], () => summarize(series, overall)),
    ...bench.keep('lines', inView, () => ({
      line: summarize(series, view),
      raw: summarizeRuns(rawPoints, rawRuns, coarser(view, 2)),
      changedLine: summarizeRuns(points, differences.changed, view),
      changed: glyphMarks(points, differences.changed, view),
      added: glyphMarks(points, differences.added, view),
      deleted: glyphMarks(rawPoints, differences.deleted, view),
    })),
    selected: bench.keep('selected', [chosen.runs, ...inView], () =>
      markAll(points, chosen.runs, coarser(view, 3), MOST_DOTS),
    ),
    selectedOverall: bench.keep('selected overall', [chosen.runs, view.width], () =>
      markAll(points, chosen.runs, overall, 0),
    ),
    editedOverall: bench.keep('edited overall', [view.width], () => [
      markAll(points, differences.changed, overall, 0),
      markAll(points, differences.added, overall, 0),
      markAll(rawPoints, differences.deleted, overall, 0),
    ]),
    preview: request.preview && previewOf(bench, request.preview, view),
    layers: Object.fromEntries(
      Object.entries(FRAME_LAYERS).map(([name, compute]) => [name, compute(bench, view)]),
    ),
  }
}
