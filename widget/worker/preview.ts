import { describeEntry, type Entry } from '../../kernel/engine/history/entry'
import { cadenceOf, type Points, summarizeRuns, type View } from '../../kernel/engine/plot'
import { gather } from '../../kernel/engine/series/rows'
import { oneRun } from '../../kernel/engine/series/runs'
import { messageOf } from '../../kernel/engine/wording'
import type { Workspace } from './workspace'
import { checkSelection } from './editing'
import { jointParts, planned } from './joint-edits'
import { doubtedIn } from './flags'
import type { Draft, Preview } from './frame-types'
import { glyphMarks } from './glyph-marks'
import { withTaken } from './taken-arguments'
import { drawnPeriods } from './visits'

/** An edit worked out but not applied, and the points that it would write. */
function plan(
  workspace: Workspace,
  draft: Draft,
): { entry: Entry; after: Points; others: ReturnType<typeof jointParts> } {
  const { series, selection } = workspace
  checkSelection(workspace, selection, draft)
  const entry = planned(series, withTaken(workspace, draft), selection.runs)
  const others = jointParts(workspace, selection, draft)
  const { columns, noDataValue } = series
  const patch = entry.patch!
  const { x, y } =
    patch.kind === 'splice'
      ? patch.rows
      : { x: gather(columns.x, patch.runs), y: patch.y ?? gather(columns.y, patch.runs) }
  return { entry, others, after: { x, y, noDataValue, gap: cadenceOf(columns.x).gap } }
}

export function previewOf(workspace: Workspace, draft: Draft, view: View): Preview {
  try {
    const { entry, after, others } = workspace.keep(
      'preview',
      [JSON.stringify(draft), workspace.selection, workspace.changes],
      () => plan(workspace, draft),
    )
    // Tests write a code for every point, so only those that they doubt are worth showing.
    const { patch } = entry
    const isTest = draft.method === 'FLAG_QARTOD' && patch?.kind === 'rewrite'
    // An approval changes no point, and its span is shaded instead.
    const approvals = Object.fromEntries(
      [{ index: workspace.index, patch }, ...others.parts].map(({ index, patch }) => [
        index,
        patch?.kind === 'rewrite' ? patch.approvals : undefined,
      ]),
    )
    const all = approvals[workspace.index]
      ? oneRun(0, 0)
      : isTest
        ? doubtedIn(patch.quality)
        : oneRun(0, after.x.length)
    return {
      failed: false,
      sentence: [`${describeEntry(entry, workspace.zone)}.`, ...entry.warnings, ...others.sentences].join(
        ' ',
      ),
      line: summarizeRuns(after, all, view),
      after: glyphMarks(after, all, view),
      approvals,
      periods: drawnPeriods([entry], view),
      removed:
        entry.patch?.kind === 'splice' ? glyphMarks(workspace.points, entry.patch.remove, view) : undefined,
    }
  } catch (error) {
    return { failed: true, sentence: messageOf(error) }
  }
}
