/** What the editor's far half has to say, besides the record's doubts. */
import { type Action, actionsOf, idOf, isEdit, isMouseEdit, mainStep } from '../engine/history/actions'
import type { Doubt } from '../engine/history/doubts'
import type { Step } from '../engine/history/step'
import { identityOf } from '../engine/history/step-identity'
import { operationOf } from '../engine/operations'
import { describeSaved } from '../engine/script/replay-doubts'
import type { PlannedStep, SavedStep } from '../engine/script/replay-plan'
import { formatTime } from '../engine/time'
import { counted, messageOf } from '../engine/wording'
import type { FittingScript } from './find-script'
import type { Cells } from './host'
import type { KeptScript } from './kept-script'
import { NEW_DATA, type Notice } from './messages'
import { ChangedElsewhere, scriptOption } from './script-file'

const mouseEdits = (count: number): string => counted(count, 'mouse edit')
export const warning = (text: string, id = text): Notice => ({ id, level: 'warning', text })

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

export function setAside({ steps, file }: KeptScript): Notice[] {
  const ids = steps.flatMap(({ isOwn, isAside, action }) => (isOwn && isAside ? idOf(action) : []))
  if (ids.length === 0) return []
  const them = ids.length === 1 ? 'it' : 'them'
  const kept = file
    ? ` ${file.store.name} keeps ${them} aside, and edit puts ${them} back when it next runs.`
    : ''
  const actions: Notice['actions'] = [
    { label: 'Put back', command: 'put-back' },
    { label: 'Forget', command: 'forget' },
  ]
  return [
    {
      ...warning(`Code took ${mouseEdits(ids.length)} out of the history.${kept}`, `set-aside ${ids.join()}`),
      actions,
    },
  ]
}

/** One line for them all, since they wait for a moment on every sound run of such a notebook. */
export function waitingEdits(doubts: readonly Doubt[]): Notice[] {
  const [first, ...others] = doubts.filter(({ kind }) => kind === 'waiting')
  const more = others.length > 0 ? ` It holds up ${counted(others.length, 'later mouse edit')} too.` : ''
  return first ? [{ id: 'waiting', level: 'info', text: first.message + more }] : []
}

/** Steps that no mouse edit waits for. Nothing tells a cell that has yet to run from one that was deleted. */
export const dueSteps = ({ steps }: Pick<KeptScript, 'steps'>): PlannedStep[] =>
  steps
    .slice(steps.findLastIndex(({ state }) => state === 'waiting') + 1)
    .filter(({ state }) => state === 'due')

function describeDue({ file, record }: KeptScript, due: readonly PlannedStep[]): string | undefined {
  if (due.length === 0) return undefined
  const list = `${describeSaved(due[0], record.timeZone)}${due.length > 1 ? `, and ${due.length - 1} more` : ''}`
  return `${file?.store.name ?? 'The script'} holds ${counted(due.length, 'step')} that no cell below edit has made yet: ${list}. If the cell is gone, remove the step from the script, in the editor or by accepting doubts in code.`
}

/** For a result that is being written. An approval changes nothing in it, so it may well come after the export. */
export function lackedSoFar(script: KeptScript): string | undefined {
  const changesResult = ({ action, effect }: PlannedStep): boolean =>
    mainStep(action).method !== 'APPROVE' && effect?.length !== 0
  return describeDue(script, dueSteps(script.plan()).filter(changesResult))
}

export function notRunYet(script: KeptScript): Notice[] {
  const text = describeDue(script, dueSteps(script))
  if (!text) return []
  return [{ id: NOT_RUN_YET, level: 'info', text, actions: [{ label: 'Remove', command: 'remove-not-run' }] }]
}

export const NOT_RUN_YET = 'not-run-yet'

export function newData({ data: { newPoints, newSpans }, record, file }: KeptScript): Notice[] {
  if (!file?.saved || newPoints === 0) return []
  const last = formatTime(newSpans[newSpans.length - 1][1], record.timeZone)
  const text = `${counted(newPoints, 'new point')} since ${file.store.name} was last saved, up to ${last}.`
  return [{ id: NEW_DATA, level: 'info', text }]
}

export function fittingScript(
  { name, script }: FittingScript,
  own: string,
  language: Cells['language'],
): Notice {
  const count = script.steps.filter(({ isOwn }) => isOwn).length
  const text = `${name} has ${mouseEdits(count)} made on this same data, and ${own} has none. If the data file or the series was renamed, give edit ${scriptOption(name, language)}, or copy that script with Use it.`
  return { ...warning(text, FITTING_SCRIPT), actions: [{ label: 'Use it', command: 'use-script' }] }
}

export const FITTING_SCRIPT = 'fitting-script'

export const putBack = (count: number): Notice =>
  warning(`Put back ${mouseEdits(count)} that code had taken out of the history.`, 'put-back')

export const CODE_STEP_CHANGED = warning(
  'You changed a step that a cell made. Change that cell too, or the step will be as it was when the notebook next runs.',
  'code-step-changed',
)

export const SAVING_OFF = warning(
  'This series no longer has a script file, so new edits last only as long as the kernel.',
  'saving-off',
)

export const superseded = (variable: string): Notice =>
  warning(
    `${variable} no longer holds the record shown here, so cells do not see these edits. Run this editor’s cell again to bring them over.`,
    'superseded',
  )

/** A cell that applies the editor's own file, and then makes steps, finds those steps in the file on its next run. */
export function repeatedByOwnFile(
  steps: readonly Step[],
  saved: readonly SavedStep[],
  script: string,
): Notice[] {
  const replayed = new Set(steps.flatMap(({ id, replayed }) => (replayed ? id : [])))
  if (!saved.every(({ action, isAside }) => isAside || replayed.has(idOf(action)))) return []
  const inFile = new Set(
    saved.flatMap(({ action, isOwn, isAside }) => (isOwn || isAside ? [] : identityOf(action))),
  )
  const isAgain = (action: Action): boolean =>
    isEdit(action) && !isMouseEdit(action) && !replayed.has(idOf(action)) && inFile.has(identityOf(action))
  const again = actionsOf(steps).find(isAgain)
  if (!again) return []
  const { label } = operationOf(mainStep(again).method)
  const text = `A step (${label}) has run twice: from a script, and from a cell. If that script is ${script}, do not apply it in a cell: edit restores the mouse edits by itself.`
  return [warning(text, 'repeated-by-own-file')]
}
