import {
  type Action,
  actionsOf,
  type Change,
  idOf,
  isEdit,
  isMouseEdit,
  stepsOf,
  toWire,
} from '../../kernel/session/messages'
import type { History } from '../../kernel/engine/history/history'
import { rawCopyOf } from '../../kernel/engine/raw-copy'
import { engineOf, type ObservationRecord } from '../../kernel/engine/record'
import { applyScript } from '../../kernel/engine/script/apply'
import type { QcScript } from '../../kernel/engine/script/format'
import { stepInWords } from '../../kernel/engine/script/outline'
import { parseScript } from '../../kernel/engine/script/parse'
import { scriptOf } from '../../kernel/engine/script/serialize'
import {
  actionText,
  digestOfStep,
  isSameStep,
  mainOf,
  pairSteps,
  type ScriptStep,
} from '../../kernel/engine/script/step-changes'
import { formatSpan } from '../../kernel/engine/time'
import { counted } from '../../kernel/engine/wording'

export interface ImportPlan {
  /** The edits that the history lacks, as the editor's own, so that the script file keeps them. */
  added: Action[]
  /** How many of its edits the history has already. */
  present: number
  /** A line for each step that the script removed or amended. None of that is done without being asked for. */
  differences: string[]
  /** Those of them that are to mouse edits, which the editor can make. */
  revision?: Change
  warnings: string[]
}

interface Listed extends ScriptStep {
  action: Action
}

function editsOf({ entries }: History): Listed[] {
  return actionsOf(stepsOf(entries))
    .map((action, k): Listed => ({ action, number: k + 1, operations: action.map(toWire) }))
    .filter(({ action }) => isEdit(action))
}

/** Another tool's indices count from the raw data, so they are anchored on a copy that has no other steps. */
async function replayAlone(
  record: ObservationRecord,
  script: QcScript,
): Promise<{ copy: ObservationRecord; warnings: string[] }> {
  const { window } = engineOf(record).series
  const copy = rawCopyOf(record)
  if (window) await copy.applyWindow(...window)
  const { warnings } = await applyScript(copy, script)
  const failed = copy.doubts.filter(({ kind }) => kind === 'failed')
  if (failed.length > 0) warnings.push(`${counted(failed.length, 'step')} failed. ${failed[0].message}`)
  const made = script.gaugebook?.window
  if (made && String(made) !== String(window))
    warnings.push(
      `The script was made on ${formatSpan(...made, record.timeZone)} only. Here its rules act on all of the series shown.`,
    )
  return { copy, warnings }
}

/** What a script would bring to a record. One that comes back from a page says which steps it left with. */
export async function planImport(record: ObservationRecord, text: string): Promise<ImportPlan> {
  const script = parseScript(text)
  const { copy, warnings } = await replayAlone(record, script)
  const [ours, theirs] = [record, copy].map((one) => editsOf(engineOf(one).history))
  const sent = new Map(script.gaugebook?.basis?.map((line) => line.split(/ (?=\S+$)/) as [string, string]))
  // A history that has none of those steps is not the one that they left, and wants them all.
  if (!ours.some(({ action }) => sent.has(idOf(action)))) sent.clear()
  const wasSent = ({ action }: Listed): boolean => sent.has(idOf(action))
  const isAsSent = (step: Listed): boolean => sent.get(idOf(step.action)) === digestOfStep(step)
  const pairs = pairSteps(ours, theirs)
  for (const [step, own] of pairs)
    if (mainOf(step).id !== mainOf(own).id && actionText(step) !== actionText(own) && !wasSent(step))
      pairs.delete(step)

  const fresh = theirs.filter((step) => !pairs.has(step) && !wasSent(step))
  const amended = [...pairs].filter(
    ([step, own]) => mainOf(step).id === mainOf(own).id && !isSameStep(step, own) && !isAsSent(step),
  )
  const kept = new Set(pairs.values())
  const isRelated = [...pairs].some(([step, own]) => mainOf(step).id === mainOf(own).id)
  const absent = ours.filter((own) => !kept.has(own) && (script.gaugebook?.basis ? wasSent(own) : isRelated))
  const gone = theirs.filter((step) => !pairs.has(step) && wasSent(step))

  const [ourScript, theirScript] = [record, copy].map((one) => scriptOf(one))
  const inWords = (from: QcScript, { action }: Listed): string =>
    stepInWords(
      from,
      from.operations.filter(({ id }) => action.some((step) => step.id === id)),
    )
  const whose = ({ action }: Listed): string => (isMouseEdit(action) ? '' : ', which a cell makes')
  const removed = absent.filter((own) => wasSent(own) && isMouseEdit(own.action))
  const replaced = amended.filter(([, own]) => isMouseEdit(own.action))
  return {
    added: fresh.map(({ action }) => action.map(asOwn)),
    present: pairs.size,
    differences: [
      ...absent.map(
        (own) =>
          `It ${wasSent(own) ? 'removed' : 'lacks'} step ${own.number}${whose(own)}: ${inWords(ourScript, own)}`,
      ),
      ...amended.map(
        ([step, own]) =>
          `It amended step ${own.number}${whose(own)}: ${inWords(theirScript, step)}\n    Here it is: ${inWords(ourScript, own)}`,
      ),
      ...gone.map((step) => `Left out, as it has been removed here since: ${inWords(theirScript, step)}`),
    ],
    ...(removed.length + replaced.length > 0 && {
      revision: {
        remove: removed.map(({ action }) => idOf(action)),
        replace: replaced.flatMap(([{ action }]) => action.map(asOwn)),
      },
    }),
    warnings,
  }
}

const asOwn = (step: Action[number]): Action[number] => ({
  ...step,
  origin: 'editor',
  importedFrom: step.importedFrom ?? (step.origin === 'code' ? 'code' : undefined),
  replayed: undefined,
})
