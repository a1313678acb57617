import { isProtected } from '../../quality-code'
import { countOf, filterRuns, type Runs } from '../../series/runs'
import type { Series } from '../../series/series'
import { counted } from '../../wording'

/** The points of `runs` that an edit may change, and a warning that counts the others. */
export function withoutProtected(series: Series, runs: Runs): { runs: Runs; warnings: string[] } {
  const { quality } = series.columns
  let skipped = 0
  for (let r = 0; r < runs.length; r += 2)
    for (let i = runs[r], end = runs[r + 1]; i < end; i++) if (isProtected(quality[i])) skipped++
  if (skipped === 0) return { runs, warnings: [] }
  return {
    runs: filterRuns(runs, (i) => !isProtected(quality[i])),
    warnings: [`Skipped ${counted(skipped, 'protected point')} of the ${counted(countOf(runs))} selected.`],
  }
}
