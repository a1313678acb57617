/** What the kernel's half of the editor has to say. */
import type { Entry } from '../engine/history/entry'
import type { Step } from '../engine/history/step'
import { operationOf } from '../engine/operations'
import { engineOf, type ObservationRecord } from '../engine/record'
import { counted, messageOf } from '../engine/wording'
import {
  type Action,
  actionsOf,
  idOf,
  isEdit,
  isMouseEdit,
  mainStep,
  type Notice,
  sameEffect,
  sameList,
  sharedStart,
  stepsOf,
} from '../session/messages'
import { ChangedElsewhere, type Saved } from './script-file'

const mouseEdits = (count: number): string => counted(count, 'mouse edit')
const labelOf = (action: Action): string => operationOf(mainStep(action).method).label

export function saveFailed(error: unknown): Notice {
  const conflict = error instanceof ChangedElsewhere
  return {
    id: 'not-saved',
    level: 'error',
    text: `Not saved. ${messageOf(error)}${conflict ? ' Merge, or run the cell again, to keep both sets of edits.' : ''}`,
    actions: [
      conflict ? { label: 'Merge', command: 'merge' } : { label: 'Try again', command: 'save' },
      { label: 'Download script', command: 'download' },
    ],
  }
}

export function setAside(edits: readonly Action[], script: string | undefined): Notice {
  const them = edits.length === 1 ? 'it' : 'them'
  const kept = script ? `${script} keeps ${them} aside, and edit puts ${them} back when it next runs.` : ''
  return {
    id: `set-aside ${edits.map(idOf).join()}`,
    level: 'warning',
    text: `Code took ${mouseEdits(edits.length)} out of the history. ${kept}`.trim(),
    actions: [
      { label: 'Put back', command: 'put-back' },
      { label: 'Forget', command: 'forget' },
    ],
  }
}

export function failedSteps(entries: readonly Entry[]): Notice[] {
  // An edit fails with its filter, and the filter has the reason.
  const failed = entries.filter(({ error }) => error !== undefined)
  if (failed.length === 0) return []
  const count = actionsOf(stepsOf(failed)).length
  const text = `${counted(count, 'step')} could not be replayed, and ${count === 1 ? 'stays' : 'stay'} in the history marked failed. ${failed[0].error}`
  return [{ id: `failed ${failed.map(({ step }) => step.id).join()}`, level: 'warning', text }]
}

export const CODE_STEP_CHANGED: Notice = {
  id: 'code-step-changed',
  level: 'warning',
  text: 'You changed a step that a cell made. Change that cell too, or the step will be as it was when the notebook next runs.',
}

export const FOLLOWS_LATER_CELL = 'follows-later-cell'

export function followsLaterCell(action: Action): Notice {
  return {
    id: FOLLOWS_LATER_CELL,
    level: 'warning',
    text: `Your edit follows a step (${labelOf(action)}) that a cell made after edit ran. The next run applies mouse edits first, so its result may differ. Move that cell above the edit cell, and run the notebook again.`,
  }
}

/** The kernel does not know where a cell is in the notebook. */
export function mayFollowLaterCell(action: Action): Notice {
  return {
    id: FOLLOWS_LATER_CELL,
    level: 'warning',
    text: `Your edit follows a step (${labelOf(action)}) that a cell made between two runs of edit. If that cell is below the edit cell, the next run applies mouse edits first, so its result may differ: move it above, and run the notebook again.`,
  }
}

export const SAVING_OFF: Notice = {
  id: 'saving-off',
  level: 'warning',
  text: 'This series no longer has a script file, so new edits last only as long as the kernel.',
}

export function superseded(variable: string): Notice {
  return {
    id: 'superseded',
    level: 'warning',
    text: `${variable} no longer holds the record shown here, so cells do not see these edits. Run this editor’s cell again to bring them over.`,
  }
}

const sameAction = (a: Action, b: Action): boolean =>
  isMouseEdit(a) || isMouseEdit(b) ? idOf(a) === idOf(b) : sameList(a, b, sameEffect)

/** A cell that applies the editor's own file, and then makes steps, finds those steps in the file on its next run. */
export function repeatedByOwnFile(steps: readonly Step[], saved: Saved, script: string): Notice[] {
  const replayed = new Set(steps.flatMap(({ id, replayed }) => (replayed ? id : [])))
  if (!saved.steps.every(({ id }) => replayed.has(id))) return []
  const ofCode = (list: readonly Step[]): Action[] =>
    actionsOf(list).filter((a) => isEdit(a) && !isMouseEdit(a))
  const inFile = ofCode(saved.steps)
  const again = ofCode(steps).find((a) => !replayed.has(idOf(a)) && inFile.some((b) => sameAction(a, b)))
  if (!again) return []
  const text = `A step (${labelOf(again)}) has run twice: from a script, and from a cell. If that script is ${script}, every run adds one more. Take that applyScript out: edit restores the mouse edits by itself.`
  return [{ id: 'repeated-by-own-file', level: 'warning', text }]
}

/** How the history that has just been restored differs from the one that was saved. */
export function afterRestoring(
  record: ObservationRecord,
  saved: Saved,
  restored: readonly Action[],
): Notice[] {
  const { series, history } = engineOf(record)
  const then = actionsOf(saved.steps).filter(isEdit)
  const savedIds = new Set(then.map(idOf))
  const inPlace = new Set(restored.map(idOf).filter((id) => savedIds.has(id)))
  const returned = new Set(restored.map(idOf).filter((id) => !savedIds.has(id)))
  const now = actionsOf(stepsOf(history.entries)).filter((a) => isEdit(a) && !returned.has(idOf(a)))
  const agreed = sharedStart(then, now, sameAction)
  const moved = now.slice(agreed).filter((action) => inPlace.has(idOf(action))).length

  const texts = [...(saved.warnings ?? [])]
  const revised = saved.header.source && saved.header.source.checksum !== series.sourceChecksum()
  if (revised)
    texts.push('The raw data has changed since the saved edits were made. Check that they still suit it.')
  if (moved > 0) {
    const reason = inPlace.has(idOf(now[agreed]))
      ? `when made, ${moved === 1 ? 'it' : 'they'} followed a step (${labelOf(then[agreed])}) that has not run yet. If a later cell makes that step, move the cell above this one`
      : `${moved === 1 ? 'it now follows' : 'they now follow'} a step (${labelOf(now[agreed])}) that was changed or made later`
    texts.push(`${mouseEdits(moved)} ran in another order than before: ${reason}. The result may differ.`)
  }
  const aside = new Set(saved.edits.map(idOf))
  const putBack = [...returned].filter((id) => aside.has(id)).length
  if (putBack > 0) texts.push(`Put back ${mouseEdits(putBack)} that code had taken out of the history.`)
  const whole = returned.size === 0 && agreed === then.length && agreed === now.length
  if (whole && !revised && saved.header.result && saved.header.result.checksum !== series.checksum())
    texts.push(
      'The same steps on the same data gave another result than the one saved. The record’s options, or the script file, may have been changed.',
    )
  return texts.map((text) => ({ id: `restored ${text}`, level: 'warning', text }))
}
