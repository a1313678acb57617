import { needsSelection } from '../../kernel/session/messages'
import { describeEntry, type Entry } from '../../kernel/engine/history/entry'
import { isFilter } from '../../kernel/engine/operations'
import { anchor } from '../../kernel/engine/series/anchors'
import { NO_RUNS } from '../../kernel/engine/series/runs'
import { counted } from '../../kernel/engine/wording'
import type { StepDraft } from '../sync/replica'
import type { Bench, Chosen } from './bench'
import type { Draft } from './frame-types'
import { listsPoints } from './lists-points'

// Each of these resolves to a sentence on what it did.

/** Applies an edit to some points, which enter the history as the filter that found them, or else by their times. */
export async function applyTo(
  bench: Bench,
  { runs, filter }: Chosen,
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
        anchors: anchor(bench.series, { runs }),
      },
    )
  }
  await bench.replica.apply(steps, note)
  const entry = bench.history.entries.at(-1)!
  return [`${describeEntry(entry, bench.zone)}.`, ...entry.warnings].join(' ')
}

export async function applyEdit(bench: Bench, edit: Draft, note?: string): Promise<string> {
  const sentence = await applyTo(bench, bench.chosen, edit, note)
  // Flags come in twos and threes, such as a verdict and its qualifier, so their selection stays.
  const { patch } = bench.history.entries.at(-1)!
  if (patch?.kind !== 'rewrite' || patch.y) bench.chosen = { runs: NO_RUNS }
  bench.trial = undefined
  return sentence
}

/** Runs a change to the history, and says which step came or went, if just one did, and how many newly fail. */
async function rewrite(bench: Bench, verb: string, change: () => Promise<void>): Promise<string> {
  const edits = (): Map<string, Entry> =>
    new Map(
      bench.history.entries
        .filter(({ step }) => !isFilter(step.method))
        .map((entry) => [entry.step.id, entry]),
    )
  const [before, revision] = [edits(), bench.history.revision]
  await change()
  if (bench.history.revision === revision) return 'Nothing changed.'
  const after = edits()
  const moved = [...before, ...after]
    .filter(([id]) => before.has(id) !== after.has(id))
    .map(([, entry]) => entry)
  const failing = [...after].filter(
    ([id, { error }]) => error !== undefined && before.get(id)?.error === undefined,
  ).length
  const what =
    moved.length === 1
      ? `: ${describeEntry(moved[0], bench.zone)}`
      : moved.length
        ? `: ${counted(moved.length, 'step')}`
        : ''
  return `${verb}${what}.${failing ? ` ${counted(failing, 'step')} can no longer be replayed; the history says why.` : ''}`
}

/** Unless the user has selected something else, an undone edit's points are selected again, ready for another try. */
export async function undo(bench: Bench): Promise<string> {
  const before = [...bench.history.entries]
  const free = bench.chosen.undone || bench.chosen.runs.length === 0
  const sentence = await rewrite(bench, 'Undone', () => bench.replica.undo())
  const { entries } = bench.history
  const [filter, ...edits] = before.slice(entries.length)
  const lastWent = edits.length === 1 && entries.every(({ step }, k) => step.id === before[k].step.id)
  bench.catchUp()
  if (free)
    bench.chosen = {
      runs: (lastWent && isFilter(filter.step.method) && filter.selection?.runs) || NO_RUNS,
      undone: true,
    }
  return sentence
}

export function redo(bench: Bench): Promise<string> {
  if (bench.chosen.undone) bench.chosen = { runs: NO_RUNS }
  return rewrite(bench, 'Redone', () => bench.replica.redo())
}

export const removeStep = (bench: Bench, id: string): Promise<string> =>
  rewrite(bench, 'Removed', () => bench.replica.remove(id))

export const rollBack = (bench: Bench, id: string): Promise<string> =>
  rewrite(bench, 'Rolled back', () => bench.replica.rollBack(id))

/** Changes the arguments of an edit and of its filter, and the note of the step `id`. */
export function amendStep(
  bench: Bench,
  id: string,
  changes: { id: string; args: unknown[] }[],
  note: string,
): Promise<string> {
  return rewrite(bench, 'Amended', async () => {
    const { replica, history } = bench
    const args = changes.find((change) => change.id === id)?.args
    const noted = history.entries.find(({ step }) => step.id === id)?.step.note ?? ''
    const own = args || note !== noted ? [{ id, args, note }] : []
    const all = [...changes.filter((change) => change.id !== id), ...own]
    if (all.length > 0) await replica.amend(...all)
  })
}
