import { needsSelection } from '../../kernel/session/messages'
import { describeEntry, type Entry } from '../../kernel/engine/history/entry'
import { isFilter } from '../../kernel/engine/operations'
import { anchor } from '../../kernel/engine/series/anchors'
import { NO_RUNS } from '../../kernel/engine/series/runs'
import { counted } from '../../kernel/engine/wording'
import type { StepDraft } from './series-replica'
import type { Workspace, EditorSelection } from './workspace'
import type { Draft } from './frame-types'
import { listsPoints } from './lists-points'

// Each of these resolves to a sentence on what it did.

/** Applies an edit to some points, which enter the history as the filter that found them, or else by their times. */
export async function applyTo(
  workspace: Workspace,
  { runs, filter }: EditorSelection,
  edit: Draft,
  note?: string,
): Promise<string> {
  const steps: StepDraft[] = [edit]
  if (needsSelection(edit)) {
    if (runs.length === 0) throw new Error('Select some points first.')
    // A typed value belongs to one observation, whatever a filter may find later.
    steps.unshift(
      (listsPoints(edit) ? undefined : filter) ?? {
        method: 'SELECTION',
        args: [[]],
        anchors: anchor(workspace.series, { runs }),
      },
    )
  }
  await workspace.replica.apply(steps, note)
  const entry = workspace.history.entries.at(-1)!
  return [`${describeEntry(entry, workspace.zone)}.`, ...entry.warnings].join(' ')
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
  const [before, revision] = [edits(), workspace.history.revision]
  await change()
  if (workspace.history.revision === revision) return 'Nothing changed.'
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
  return `${verb}${what}.${failing ? ` ${counted(failing, 'step')} can no longer be replayed; the history says why.` : ''}`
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
