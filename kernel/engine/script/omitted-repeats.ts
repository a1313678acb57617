/**
 * The first release let a selection pass when its last time came to be repeated, and saved it as it was. On the data
 * of that save, such a repeat is not new.
 */
import { History } from '../history/history'
import type { Step } from '../history/step'
import { Series } from '../series/series'
import { isOfFirstRelease } from './format'
import type { SavedScript } from './saved-script'

const PLACES_POINTS: readonly string[] = ['SHIFT_DATETIMES', 'ASSIGN_DATETIMES_BULK', 'ADD_POINTS']

const stepsIn = ({ steps }: SavedScript): Step[] =>
  steps.flatMap(({ action, isAside }) => (isAside ? [] : action))

/** Whether it is worth a replay to find out. */
export function mayOmitRepeats(script: SavedScript, series: Series): boolean {
  const { header, span } = script
  if (!isOfFirstRelease(header)) return false
  const steps = stepsIn(script)
  return (
    steps.some(({ anchors }) => anchors) &&
    (steps.some(({ method }) => PLACES_POINTS.includes(method)) ||
      series.raw.x.some((time, i, times) => time === times[i + 1])) &&
    header.source?.checksum === series.checksumWithin(span)
  )
}

/** Replays the script on a copy of the span that it was made on, and gives its selections the repeats found there. */
export async function withOmittedRepeats<S extends SavedScript>(script: S, series: Series): Promise<S> {
  const copy = new History(new Series(series.raw, series.qualifiers, series.settings, script.span))
  await copy.revise(
    0,
    stepsIn(script).map((step) => ({ ...step, isOnOwnData: true })),
  )
  const found = new Map(copy.entries.map(({ step }) => [step.id, step.anchors]))
  const completed = (step: Step): Step => {
    const anchors = step.anchors && found.get(step.id)
    return anchors?.repeats ? { ...step, anchors } : step
  }
  return { ...script, steps: script.steps.map((step) => ({ ...step, action: step.action.map(completed) })) }
}
