import {
  type Action,
  actionsOf,
  idOf,
  isEdit,
  sameEffect,
  sameList,
  stepsOf,
} from '../../kernel/session/messages'
import type { History } from '../../kernel/engine/history/history'
import { engineOf, ObservationRecord } from '../../kernel/engine/record'
import { applyScript } from '../../kernel/engine/script/apply'
import { parseScript } from '../../kernel/engine/script/parse'
import { formatSpan } from '../../kernel/engine/time'
import { counted } from '../../kernel/engine/wording'
import { observationsOf } from '../../kernel/engine/raw-copy'

/** The edits of a script that a history lacks, as editor steps, so that the script file keeps them. */
export async function planImport(
  history: History,
  text: string,
): Promise<{ added: Action[]; present: number; warnings: string[] }> {
  const script = parseScript(text)
  // Another tool's indices count from the raw data, so they are anchored on a copy that has no other steps.
  const { raw, qualifiers, settings, window } = history.series
  const copy = new ObservationRecord(observationsOf(raw, qualifiers.sets), settings)
  if (window) await copy.applyWindow(...window)
  const { warnings, failed } = await applyScript(copy, script)
  if (failed.length > 0) warnings.push(`${counted(failed.length, 'step')} failed. ${failed[0].error}`)
  const made = script.gaugebook?.window
  if (made && String(made) !== String(window))
    warnings.push(
      `The script was made on ${formatSpan(...made, settings.timeZone)} only. Here its rules act on all of the series shown.`,
    )

  const actions = actionsOf(stepsOf(history.entries))
  const edits = actionsOf(stepsOf(engineOf(copy).history.entries)).filter(isEdit)
  const [ours, theirs] = [actions, edits].map((list) => new Set(list.map(idOf)))
  const unmatched = actions.filter((action) => !theirs.has(idOf(action)))
  const added = edits.filter((edit) => {
    if (ours.has(idOf(edit))) return false
    // Code's steps get new ids on every run, and another tool's have none.
    const twin = unmatched.findIndex((action) => sameList(action, edit, sameEffect))
    if (twin >= 0) unmatched.splice(twin, 1)
    return twin < 0
  })
  return {
    added: added.map((action) => action.map((step) => ({ ...step, origin: 'editor' }))),
    present: edits.length - added.length,
    warnings,
  }
}
