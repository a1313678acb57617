import { describeEntry, type Entry } from '../../kernel/engine/history/entry'
import { planEdit } from '../../kernel/engine/history/perform'
import { newStep } from '../../kernel/engine/history/step'
import { checkArguments, operationOf } from '../../kernel/engine/operations'
import type { Edit } from '../../kernel/engine/operations/operation'
import { cadenceOf, type Points, summarizeRuns, type View } from '../../kernel/engine/plot'
import { gather } from '../../kernel/engine/series/rows'
import { NO_RUNS, oneRun } from '../../kernel/engine/series/runs'
import { messageOf } from '../../kernel/engine/wording'
import type { Workspace } from './workspace'
import { doubtedIn } from './flags'
import type { Draft, Preview } from './frame-types'
import { glyphMarks } from './glyph-marks'
import { drawnPeriods } from './visits'

/** An edit worked out but not applied, and the points that it would write. */
function plan(
  { series, selection, zone }: Workspace,
  { method, args }: Draft,
): { entry: Entry; after: Points } {
  const edit = operationOf(method) as Edit
  if (edit.needsSelection && selection.runs.length === 0) throw new Error('Select some points first.')
  const step = newStep(method, checkArguments(method, args, zone), { origin: 'editor' })
  const entry = planEdit(series, edit, step, { runs: edit.needsSelection ? selection.runs : NO_RUNS })
  const { columns, noDataValue } = series
  const patch = entry.patch!
  const { x, y } =
    patch.kind === 'splice'
      ? patch.rows
      : { x: gather(columns.x, patch.runs), y: patch.y ?? gather(columns.y, patch.runs) }
  return { entry, after: { x, y, noDataValue, gap: cadenceOf(columns.x).gap } }
}

export function previewOf(workspace: Workspace, draft: Draft, view: View): Preview {
  try {
    const { entry, after } = workspace.keep(
      'preview',
      [JSON.stringify(draft), workspace.selection.runs],
      () => plan(workspace, draft),
    )
    // Tests write a code for every point, so only those that they doubt are worth showing.
    const { patch } = entry
    const isTest = draft.method === 'FLAG_QARTOD' && patch?.kind === 'rewrite'
    const all = isTest ? doubtedIn(patch.quality) : oneRun(0, after.x.length)
    return {
      failed: false,
      sentence: [`${describeEntry(entry, workspace.zone)}.`, ...entry.warnings].join(' '),
      line: summarizeRuns(after, all, view),
      after: glyphMarks(after, all, view),
      periods: drawnPeriods([entry], view),
      removed:
        entry.patch?.kind === 'splice' ? glyphMarks(workspace.points, entry.patch.remove, view) : undefined,
    }
  } catch (error) {
    return { failed: true, sentence: messageOf(error) }
  }
}
