import { needsSelection } from '../../kernel/session/messages'
import { describeEntry, type Entry } from '../../kernel/engine/history/entry'
import { isFilter } from '../../kernel/engine/operations'
import { anchor } from '../../kernel/engine/series/anchors'
import { NO_RUNS } from '../../kernel/engine/series/runs'
import { engineOf } from '../../kernel/engine/record'
import type { Series } from '../../kernel/engine/series/series'
import { nameOfSeries } from '../wording'
import { counted } from '../../kernel/engine/wording'
import type { StepDraft } from './series-replica'
import type { Workspace, EditorSelection } from './workspace'
import type { Draft } from './frame-types'
import { isAllApproved, jointParts } from './joint-edits'
import { lacksNote, listsPoints, NOTE_NEEDED } from './edit-rules'
import { withTaken } from './taken-arguments'

// Each of these resolves to a sentence on what it did.

/** An edit, after the selection that it needs: the filter that found its points, or else their times. */
export function stepsFor(
  series: Series,
  { runs, filter }: EditorSelection,
  { method, args, alsoFuture }: Draft,
): StepDraft[] {
  const edit = { method, args, alsoFuture }
  if (!needsSelection(edit)) return [edit]
  // A typed value belongs to one observation, whatever a filter may find later.
  if (filter && !listsPoints(edit)) return [filter, edit]
  return [{ method: 'SELECTION', args: [[]], anchors: anchor(series, { runs }) }, edit]
}

/** Throws if the edit has no points that it may act on. */
export function checkSelection({ series }: Workspace, { runs }: EditorSelection, edit: Draft): void {
  if (!needsSelection(edit)) return
  if (runs.length === 0) throw new Error('Select some points first.')
  if (edit.method !== 'REJECT_SUGGESTIONS' && isAllApproved(series, runs))
    throw new Error('These points are approved. To change them, choose Unapprove from the Edit menu first.')
}

/** Applies an edit to some points, and to the same times in any other series that share the selection. */
export async function applyTo(
  workspace: Workspace,
  selection: EditorSelection,
  edit: Draft,
  note?: string,
): Promise<string> {
  checkSelection(workspace, selection, edit)
  if (lacksNote(edit, note)) throw new Error(NOTE_NEEDED)
  const { parts, sentences } = jointParts(workspace, selection, edit)
  const others = parts.map(({ replica, series, runs, edit }) => ({
    replica,
    drafts: stepsFor(series, { runs }, edit),
  }))
  await workspace.replica.apply(
    stepsFor(workspace.series, selection, withTaken(workspace, edit)),
    note,
    others,
  )
  const entry = workspace.history.entries.at(-1)!
  return [`${describeEntry(entry, workspace.zone)}.`, ...entry.warnings, ...sentences].join(' ')
}

export async function applyEdit(workspace: Workspace, edit: Draft, note?: string): Promise<string> {
  const sentence = await applyTo(workspace, workspace.selection, edit, note)
  // Flags come in twos and threes, such as a verdict and its qualifier, so their selection stays.
  const { patch } = workspace.history.entries.at(-1)!
  if (patch?.kind !== 'rewrite' || patch.y) workspace.selection = { runs: NO_RUNS }
  workspace.trial = undefined
  return sentence
}

/** Runs a change to the history, and says which step came or went, if just one did, and how many newly fail. */
async function rewrite(workspace: Workspace, verb: string, change: () => Promise<void>): Promise<string> {
  const edits = (): Map<string, Entry> =>
    new Map(
      workspace.history.entries
        .filter(({ step }) => !isFilter(step.method))
        .map((entry) => [entry.step.id, entry]),
    )
  const revisions = (): unknown[] =>
    workspace.replicas.map(({ record }) => record && engineOf(record).history.revision)
  const [before, revised] = [edits(), revisions()]
  await change()
  const changed = revisions().flatMap((revision, k) => (revision === revised[k] ? [] : k))
  if (changed.length === 0) return 'Nothing changed.'
  const others = changed
    .filter((k) => k !== workspace.index)
    .map((k) => nameOfSeries(workspace.replicas[k].loaded, k))
  const also = others.length > 0 ? ` Also in ${others.join(', ')}.` : ''
  const after = edits()
  const moved = [...before, ...after]
    .filter(([id]) => before.has(id) !== after.has(id))
    .map(([, entry]) => entry)
  const failing = [...after].filter(
    ([id, { error }]) => error !== undefined && before.get(id)?.error === undefined,
  ).length
  const what =
    moved.length === 1
      ? `: ${describeEntry(moved[0], workspace.zone)}`
      : moved.length
        ? `: ${counted(moved.length, 'step')}`
        : ''
  return `${verb}${what}.${also}${failing ? ` ${counted(failing, 'step')} can no longer be replayed; the history says why.` : ''}`
}

/** Unless the user has selected something else, an undone edit's points are selected again, ready for another try. */
export async function undo(workspace: Workspace): Promise<string> {
  const before = [...workspace.history.entries]
  const free = workspace.selection.undone || workspace.selection.runs.length === 0
  const sentence = await rewrite(workspace, 'Undone', () => workspace.replica.undo())
  const { entries } = workspace.history
  const [filter, ...edits] = before.slice(entries.length)
  const lastWent = edits.length === 1 && entries.every(({ step }, k) => step.id === before[k].step.id)
  workspace.catchUp()
  if (free)
    workspace.selection = {
      runs: (lastWent && isFilter(filter.step.method) && filter.selection?.runs) || NO_RUNS,
      undone: true,
    }
  return sentence
}

export function redo(workspace: Workspace): Promise<string> {
  if (workspace.selection.undone) workspace.selection = { runs: NO_RUNS }
  return rewrite(workspace, 'Redone', () => workspace.replica.redo())
}

export const removeStep = (workspace: Workspace, id: string): Promise<string> =>
  rewrite(workspace, 'Removed', () => workspace.replica.remove(id))

export const rollBack = (workspace: Workspace, id: string): Promise<string> =>
  rewrite(workspace, 'Rolled back', () => workspace.replica.rollBack(id))

/** Changes the arguments of an edit and of its filter, and the note of the step `id`. */
export function amendStep(
  workspace: Workspace,
  id: string,
  changes: { id: string; args: unknown[] }[],
  note: string,
): Promise<string> {
  return rewrite(workspace, 'Amended', async () => {
    const { replica, history } = workspace
    const args = changes.find((change) => change.id === id)?.args
    const noted = history.entries.find(({ step }) => step.id === id)?.step.note ?? ''
    const own = args || note !== noted ? [{ id, args, note }] : []
    const all = [...changes.filter((change) => change.id !== id), ...own]
    if (all.length > 0) await replica.amend(...all)
  })
}
