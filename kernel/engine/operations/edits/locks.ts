/** A point is locked if it is protected, or lies in an approved span. Edits skip it. */
import { isProtected, PROTECTED } from '../../quality-code'
import { countOf, filterRuns, type Runs, subtract } from '../../series/runs'
import type { Series } from '../../series/series'
import { counted } from '../../wording'

/** The points that an edit may change, and warnings that count the others. */
export interface Unlocked {
  readonly runs: Runs
  readonly warnings: string[]
}

const skipping = (count: number, noun: string, of: Runs): string =>
  `Skipped ${counted(count, noun)} of the ${counted(countOf(of))} selected.`

export function withoutApproved(series: Series, runs: Runs): Unlocked {
  const open = series.approvals.length > 0 ? subtract(runs, series.approvedRuns()) : runs
  const skipped = open === runs ? 0 : countOf(runs) - countOf(open)
  return skipped > 0
    ? { runs: open, warnings: [skipping(skipped, 'approved point', runs)] }
    : { runs, warnings: [] }
}

/** If nothing is locked, the runs that come back are the very ones given. */
export function withoutLocked(series: Series, selected: Runs): Unlocked {
  const { runs, warnings } = withoutApproved(series, selected)
  const { quality, qualityBits } = series.columns
  if (!(qualityBits & PROTECTED)) return { runs, warnings }
  let skipped = 0
  for (let r = 0; r < runs.length; r += 2)
    for (let i = runs[r], end = runs[r + 1]; i < end; i++) if (isProtected(quality[i])) skipped++
  if (skipped === 0) return { runs, warnings }
  return {
    runs: filterRuns(runs, (i) => !isProtected(quality[i])),
    warnings: [...warnings, skipping(skipped, 'protected point', selected)],
  }
}
