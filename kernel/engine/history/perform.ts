import { Interrupted } from '../host'
import type { Edit, EditResult, Filter } from '../operations/operation'
import { anchor, type Anchors, locate } from '../series/anchors'
import type { Patch } from '../series/patch'
import { countOf, type Runs, sameRuns } from '../series/runs'
import { indicesOf, type Selection } from '../series/selection'
import type { Series, TimeSpan } from '../series/series'
import type { Entry, Execution } from './entry'
import { KEPT_RESULT, seenBy } from './first-rules'
import { settled, type Task } from './queue'
import { MOST_STORED_INDICES, type Step } from './step'

/** Starts the clock on a step. */
export function beginExecution(series: Series): Execution {
  return {
    startedAt: Date.now(),
    status: 'success',
    durationMs: 0,
    mode: 'inline',
    datasetSize: series.length,
  }
}

/** The first release's anchors gain the repeated times that they omit, or the step would fail wherever it is copied to. */
function anchorsOf({ anchors, isOnOwnData }: Step, series: Series, selection: Selection): Anchors {
  if (anchors && !isOnOwnData) return anchors
  const found = anchor(series, selection)
  return anchors?.runs.length === found.runs.length ? { ...anchors, repeats: found.repeats } : found
}

/** Runs a filter. A `SELECTION` comes back with its anchors, and with the indices that they stand for here. */
export function* performFilter(series: Series, filter: Filter, step: Step): Task<Entry> {
  const execution = beginExecution(series)
  const pending = step.anchors
    ? locate(series, step.anchors, step.isOnOwnData)
    : filter.select(seenBy(step, series), ...step.args)
  const selection = yield* settled(pending)
  if (selection.byWorkers) execution.mode = 'worker'
  const extent = extentOf(series, selection.runs)
  execution.selectionSize = extent.affected
  if (step.method === 'SELECTION')
    step = {
      ...step,
      args: [extent.affected > MOST_STORED_INDICES ? [] : indicesOf(selection)],
      anchors: anchorsOf(step, series, selection),
    }
  const warnings = filter.warnings?.(series, selection.runs, ...step.args) ?? []
  if (
    step.firstRules &&
    !sameRuns(selection.runs, (yield* settled(filter.select(series, ...step.args))).runs)
  )
    warnings.push(KEPT_RESULT)
  return { step, execution, selection, ...extent, warnings }
}

/** Plans an edit. Its patch is applied when the entry joins the history. */
export function planEdit(series: Series, edit: Edit, step: Step, selection: Selection): Entry {
  const execution = beginExecution(series)
  if (edit.needsSelection) execution.selectionSize = countOf(selection.runs)
  const plan = (seen: Series): EditResult =>
    edit.plan({ series: seen, selection, origin: step.importedFrom ?? step.origin, step }, ...step.args)
  const { patch, placed, affected, outcome, warnings } = plan(seenBy(step, series))
  return {
    step,
    execution,
    patch,
    selection: placed && { runs: placed },
    ...extentOfPatch(series, patch),
    ...(affected !== undefined && { affected }),
    outcome,
    warnings:
      step.firstRules && !placesAlike(patch, () => plan(series).patch)
        ? [...warnings, KEPT_RESULT]
        : warnings,
  }
}

/** The edits that have been corrected differ only in the times that they give. */
function placesAlike(patch: Patch, planToday: () => Patch): boolean {
  const timesOf = (of: Patch): ArrayLike<number> => (of.kind === 'splice' ? of.rows.x : [])
  try {
    const [then, today] = [timesOf(patch), timesOf(planToday())]
    return then.length === today.length && Array.prototype.every.call(then, (time, k) => time === today[k])
  } catch (error) {
    if (error instanceof Interrupted) throw error
    return false
  }
}

interface Extent {
  affected: number
  span?: TimeSpan
}

function extentOf({ columns: { x } }: Series, runs: Runs): Extent {
  return {
    affected: countOf(runs),
    span: runs.length > 0 ? [x[runs[0]], x[runs[runs.length - 1] - 1]] : undefined,
  }
}

function extentOfPatch(series: Series, patch: Patch): Extent {
  if (patch.kind === 'rewrite') return extentOf(series, patch.runs)
  const removed = extentOf(series, patch.remove)
  const { x } = patch.rows
  return x.length > removed.affected ? { affected: x.length, span: [x[0], x[x.length - 1]] } : removed
}
