/**
 * How people count steps, in the editor, reports, errors and the command line alike: an edit and the filter that chose
 * its points are one step. A history and a script list the two apart, so an index there is not a step's number.
 */
import { isMethod, operationOf } from '../operations'

/** A step, a history item or a script's operation, even one that has not been checked yet. */
interface Listed {
  readonly method?: unknown
}

function actsOn(edit: Listed | undefined, filter: Listed | undefined): boolean {
  if (!isMethod(edit?.method) || !isMethod(filter?.method)) return false
  const operation = operationOf(edit.method)
  return operation.kind === 'edit' && operation.needsSelection && operationOf(filter.method).kind === 'filter'
}

/** The list, cut into what people call steps. */
export function groupSteps<T extends Listed>(list: readonly T[]): T[][] {
  const groups: T[][] = []
  list.forEach((item, index) => {
    if (actsOn(item, list[index - 1])) groups[groups.length - 1].push(item)
    else groups.push([item])
  })
  return groups
}

/** For each index of the list, the number of its step, counted from 1. */
export const stepNumbers = (list: readonly Listed[]): number[] =>
  groupSteps(list).flatMap((group, k) => group.map(() => k + 1))

/** Names the items of a list by their index: "Step 2 (INTERPOLATE)". */
export function stepNamer(list: readonly Listed[]): (index: number) => string {
  let numbers: number[] | undefined
  return (index) => {
    const method = list[index]?.method
    return `Step ${(numbers ??= stepNumbers(list))[index]}${isMethod(method) ? ` (${method})` : ''}`
  }
}
