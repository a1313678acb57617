/** The rules by which a step joins the history, so that it keeps only what matters. */
import { throwIfInterrupted } from '../host'
import { isFilter, operationOf } from '../operations'
import type { Edit, Filter } from '../operations/operation'
import { NO_RUNS, sameRuns } from '../series/runs'
import type { Selection } from '../series/selection'
import type { Series } from '../series/series'
import type { Entry } from './entry'
import { beginExecution, performFilter, planEdit } from './perform'
import type { Task } from './queue'
import type { Step } from './step'
import type { Timeline } from './timeline'

/** The filter at the end of the history, if no edit has used it yet. */
function pendingFilter({ done }: Timeline): Entry | undefined {
  const last = done.at(-1)
  return last && isFilter(last.step.method) ? last : undefined
}

/** Runs a step whose arguments have been checked. If it throws, the caller rolls the timeline back. */
export function* append(timeline: Timeline, series: Series, step: Step): Task<Entry> {
  throwIfInterrupted()
  const start = performance.now()
  const operation = operationOf(step.method)
  let entry: Entry
  if (operation.kind === 'filter') {
    entry = yield* performFilter(series, operation, step)
    appendFilter(timeline, entry, step)
  } else {
    const selection = yield* selectionFor(timeline, series, operation)
    entry = planEdit(series, operation, step, selection)
    throwIfInterrupted()
    push(timeline, entry)
  }
  entry.execution.durationMs = performance.now() - start
  return entry
}

/** Keeps a step that could not be replayed, with no effect on the data. */
export function appendFailed(timeline: Timeline, series: Series, step: Step, error: string): void {
  if (isFilter(step.method) && pendingFilter(timeline)) timeline.pop()
  push(timeline, {
    step,
    execution: { ...beginExecution(series), status: 'failed' },
    affected: 0,
    warnings: [],
    error,
  })
}

function appendFilter(timeline: Timeline, entry: Entry, given: Step): void {
  const pending = pendingFilter(timeline)
  const isSelection = given.method === 'SELECTION'
  // An anchored selection always takes the filter's place: it must mean the same points when the filter does not.
  // So does one from the editor, whose edit is saved with its own filter and must not lean on a cell's.
  if (isSelection && !given.anchors && given.origin === 'code' && isEcho(entry, pending)) return
  if (pending) {
    timeline.pop()
    timeline.set('undone', [])
  }
  if (isSelection && entry.affected === 0) timeline.set('emptySelection', entry.step)
  else push(timeline, entry)
}

function isEcho({ selection }: Entry, pending: Entry | undefined): boolean {
  const before = pending?.selection
  return !!selection && !!before && !selection.order && !before.order && sameRuns(selection.runs, before.runs)
}

function* selectionFor(timeline: Timeline, series: Series, edit: Edit): Task<Selection> {
  if (!edit.needsSelection) {
    if (pendingFilter(timeline)?.step.method === 'SELECTION') timeline.pop()
    return { runs: NO_RUNS }
  }
  if (timeline.emptySelection)
    timeline.push(yield* performFilter(series, operationOf('SELECTION') as Filter, timeline.emptySelection))
  const pending = pendingFilter(timeline)
  if (!pending) throw new Error('It needs a selection, so it must directly follow a filter.')
  if (!pending.selection) throw new Error(`The ${pending.step.method} filter before it failed.`)
  return pending.selection
}

function push(timeline: Timeline, entry: Entry): void {
  timeline.push(entry)
  timeline.set('undone', [])
  timeline.set('emptySelection', undefined)
}
