/**
 * Some operations gave wrong answers in the first release. A step that it stored keeps its answer, so that no
 * published number moves, and says so wherever today's would be another.
 */
import { isMethod, operationOf } from '../operations'
import type { Series } from '../series/series'
import type { Step } from './step'

/** What a script writes on a step of such an operation that was made since. */
export const RULES = 2

export const wasCorrected = ({ method, args }: Pick<Step, 'method' | 'args'>): boolean =>
  isMethod(method) && (operationOf(method).wasCorrected?.(...args) ?? false)

/** The series as a step sees it. It is for reading only. */
export function seenBy({ firstRules }: Step, series: Series): Series {
  if (!firstRules) return series
  const rules = { ...series.rules, localCalendar: false, decimalDifferences: false, fillMargin: 0 }
  return Object.create(series, { rules: { value: rules } }) as Series
}

export const KEPT_RESULT =
  'An earlier Gaugebook made this step, and it keeps the result that it had then. This version would give another, because it has corrected how changes at a limit, days, months and filled gaps are worked out. For the corrected result, remove the step and make it again.'
