import type { Entry } from './entry'
import type { Revision } from './history'
import type { Step } from './step'
import { actionsOf, idOf, sameStep, sharedStart } from './actions'

/**
 * A change to a history. It names steps by id, never by place, so it means the same on top of whatever a cell
 * did meanwhile, and making it twice is the same as making it once.
 */
export interface Change<S = Step> {
  /** Each action whose last step is named goes, whole. */
  remove?: readonly string[]
  /** Each takes the place of the step with its id. */
  replace?: readonly S[]
  /** Whole actions. Those that the history has already are passed over. */
  add?: readonly S[]
  /** The new steps go before the action that holds this step; if there is none, at the end. */
  before?: string
}

export const stepsOf = (entries: readonly Entry[]): Step[] => entries.map(({ step }) => step)

/** The history that results from a change. */
export function withChange(steps: readonly Step[], change: Change): Step[] {
  const removed = new Set(change.remove)
  const replacements = new Map(change.replace?.map((step) => [step.id, step]))
  const kept = actionsOf(steps).filter((action) => !removed.has(idOf(action)))
  const present = new Set(kept.map(idOf))
  const added = actionsOf(change.add ?? []).filter((action) => !present.has(idOf(action)))
  const place = kept.findIndex((action) => action.some(({ id }) => id === change.before))
  const at = place < 0 ? kept.length : place
  return [...kept.slice(0, at), ...added, ...kept.slice(at)]
    .flat()
    .map((step) => replacements.get(step.id) ?? step)
}

/** The least undoing and replaying that turns `entries` into `steps`. */
export function revisionTo(entries: readonly Entry[], steps: readonly Step[]): Revision {
  const keep = sharedStart(entries, steps, (entry, step) => sameStep(entry.step, step))
  return { keep, steps: steps.slice(keep) }
}

/** The same change with its steps in another form. */
export function mapChange<A, B>(change: Change<A>, convert: (step: A) => B): Change<B> {
  return { ...change, replace: change.replace?.map(convert), add: change.add?.map(convert) }
}
