import type { Step } from './step'
import { isFilter, operationOf } from '../operations'

/** What a person thinks of as one step: an edit with the filter that it acts on, or either alone. */
export type Action = readonly Step[]

/** The step that gives an action its id, origin and meaning. */
export const mainStep = (action: Action): Step => action[action.length - 1]

export const idOf = (action: Action): string => mainStep(action).id

/** Whether the action changes data. A filter alone does not. */
export const isEdit = (action: Action): boolean => !isFilter(mainStep(action).method)

export const isMouseEdit = (action: Action): boolean => isEdit(action) && mainStep(action).origin === 'editor'

/** Whether the step is an edit that acts on the filter before it. */
export function needsSelection({ method }: Pick<Step, 'method'>): boolean {
  const operation = operationOf(method)
  return operation.kind === 'edit' && operation.needsSelection
}

/** Groups a history into actions. */
export function actionsOf(steps: readonly Step[]): Action[] {
  const actions: Step[][] = []
  steps.forEach((step, index) => {
    if (index > 0 && isFilter(steps[index - 1].method) && needsSelection(step))
      actions[actions.length - 1].push(step)
    else actions.push([step])
  })
  return actions
}

/** The actions of a history, less any edit whose filter `removeHistoryItem` has taken away. */
export const wholeActionsOf = (steps: readonly Step[]): Action[] =>
  actionsOf(steps).filter((action) => !needsSelection(action[0]))

export const mouseEditsIn = (steps: readonly Step[]): Action[] => wholeActionsOf(steps).filter(isMouseEdit)

function sameData(a: unknown, b: unknown): boolean {
  if (a === b) return true
  if (typeof a !== 'object' || typeof b !== 'object' || a === null || b === null)
    return a == null && b == null
  if (Array.isArray(a) || a instanceof Float64Array) {
    const list = b as ArrayLike<unknown>
    return a.length === list.length && a.every((item: unknown, k: number) => sameData(item, list[k]))
  }
  const [first, second] = [a, b] as Record<string, unknown>[]
  return Object.keys({ ...a, ...b }).every((key) => sameData(first[key], second[key]))
}

/** Whether two steps do the same thing, whoever made them and when. */
export function sameEffect(a: Step, b: Step): boolean {
  if (a.method !== b.method) return false
  return a.anchors || b.anchors ? sameData(a.anchors, b.anchors) : sameData(a.args, b.args)
}

/** Whether two steps are copies of one. */
export function sameStep(a: Step, b: Step): boolean {
  return (
    a === b ||
    (a.id === b.id && a.origin === b.origin && a.note === b.note && a.author === b.author && sameEffect(a, b))
  )
}

/** Whether two lists are alike, item by item. */
export function sameList<T>(a: readonly T[], b: readonly T[], same: (a: T, b: T) => boolean): boolean {
  return a.length === b.length && sharedStart(a, b, same) === a.length
}

/** How many items at the start of two lists are alike. */
export function sharedStart<A, B>(a: readonly A[], b: readonly B[], same: (a: A, b: B) => boolean): number {
  let count = 0
  while (count < a.length && count < b.length && same(a[count], b[count])) count++
  return count
}
