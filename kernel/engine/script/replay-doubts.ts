/** Puts what a plan found into words. */
import { type Action, actionsOf, idOf, mainStep } from '../history/actions'
import { stepsOf } from '../history/changes'
import { type Doubt, labelledStep } from '../history/doubts'
import type { Entry } from '../history/entry'
import { stepNamer } from '../history/numbering'
import { type Edit } from '../operations/operation'
import { isMethod, operationOf } from '../operations'
import { formatSpan } from '../time'
import { counted } from '../wording'
import { type Difference, extentOf } from './fingerprint'
import { isAmended, isCorrected, type PlannedStep, type RecordStep } from './replay-plan'

/** The id of the doubt about revised data. */
export const RAW_DATA = 'raw-data'

export const OTHER_RESULT: Doubt = {
  kind: 'differs',
  id: 'result',
  step: null,
  message:
    'The same steps on the same data gave another result than the one saved. The record’s options, or the script file, may have been changed.',
  points: 0,
  spans: [],
}

/** A history as a plan takes it. */
export function recordSteps(entries: readonly Entry[]): RecordStep[] {
  let next = 0
  return actionsOf(stepsOf(entries)).map((action) => ({
    action,
    written: entries[(next += action.length) - 1].written,
  }))
}

/** "up to 96 points, 1 Jan 2024 00:00 to 23:45". */
function placeOf({ points, spans, isExact }: Difference, zone: string): string {
  return `${isExact ? '' : 'up to '}${counted(points)}, ${formatSpan(spans[0][0], spans[spans.length - 1][1], zone)}`
}

/** What a step that is not in the history did when it was saved. */
export function describeSaved({ action, effect }: PlannedStep, zone: string): string {
  const { method, args } = mainStep(action)
  const { points, spans } = extentOf(effect ?? [])
  const when = points > 0 ? `, ${formatSpan(spans[0][0], spans[spans.length - 1][1], zone)}` : ''
  try {
    return (operationOf(method) as Edit).describe(effect ? counted(points) : 'points', ...args) + when
  } catch {
    // Its arguments are checked only when it runs.
    return operationOf(method).label
  }
}

export function revisedData(revised: Difference, zone: string, why = ''): Doubt {
  const message = `The raw data has changed inside the span already seen, at ${placeOf(revised, zone)}.${why}`
  return { kind: 'revised', id: RAW_DATA, step: null, message, points: revised.points, spans: revised.spans }
}

/** `script` is the file's name, and `stored` the ids of the steps in it. */
export function doubtsOfPlan(
  steps: readonly PlannedStep[],
  { script, zone, stored }: { script: string; zone: string; stored: ReadonlySet<string> },
): Doubt[] {
  let awaited: string | undefined
  let number = 0
  const doubt = (
    kind: Doubt['kind'],
    action: Action,
    step: number,
    { points, spans }: Difference,
    text: string,
  ): Doubt => {
    const message = `${labelledStep(step, mainStep(action).method)} ${text}`
    return { kind, id: idOf(action), step, message, points, spans }
  }
  return steps.flatMap((step) => {
    const { action, state, found, difference } = step
    if (state !== 'aside' && (!found || stored.has(idOf(action)))) number++
    if (found && difference) {
      const cause = isAmended(step, found)
        ? 'was changed in its cell, and '
        : isCorrected(step, found)
          ? 'was saved before Gaugebook corrected that operation, and '
          : ''
      const what = !stored.has(idOf(action))
        ? `is not in ${script}, and changes data already seen:`
        : `${cause}gives another result than when it was saved, at`
      return doubt(
        'differs',
        found.action,
        found.place + 1,
        difference,
        `${what} ${placeOf(difference, zone)}.${found.written?.times.length === 0 ? ' It now changes nothing.' : ''}`,
      )
    }
    if (state === 'present' || state === 'aside') return []
    const did = describeSaved(step, zone)
    const extent = extentOf(step.effect ?? [])
    if (state === 'undone')
      return doubt(
        'missing',
        action,
        number,
        extent,
        `of ${script} was taken back by code, such as an undo() left in a cell: ${did}.`,
      )
    if (!step.isOwn && step.isBelow) awaited ??= `step ${number} (${did})`
    if (state === 'due') return []
    return step.isOwn
      ? doubt(
          'waiting',
          action,
          number,
          extent,
          `of ${script} is not applied yet. It waits for ${awaited ?? 'the next run of edit'}, which a cell below edit made before it.`,
        )
      : doubt('missing', action, number, extent, `of ${script} has not run, since no cell made it: ${did}.`)
  })
}

const STEPS_NAMED = 8

/**
 * For a script of the first release whose raw data differs: how its file is now read otherwise, if it is, and the edits that
 * this bears on. Such a script does not say what each step did, so none can be cleared.
 */
export function readOtherwise(
  causes: readonly string[] = [],
  steps: readonly { readonly method?: unknown }[],
): string {
  if (causes.length === 0) return ''
  const name = stepNamer(steps)
  const edits = steps.flatMap(({ method }, index) =>
    isMethod(method) && operationOf(method).kind === 'edit' ? name(index) : [],
  )
  const named = [...edits.slice(0, STEPS_NAMED), ...(edits.length > STEPS_NAMED ? ['the later steps'] : [])]
  const effect = edits.length > 0 ? ` ${named.join(', ')} may give other values for that reason.` : ''
  return ` The file is now read otherwise than when the script was saved: ${causes.join('; ')}.${effect}`
}
