import type { Dialect } from '../dialect'
import { History } from '../history/history'
import { stepNamer } from '../history/numbering'
import type { Step } from '../history/step'
import { NO_RUNS, sameRuns } from '../series/runs'
import { Series } from '../series/series'

/** Float32 rounding, with room for it to build up over many steps. */
const TOLERANCE = 1e-5

/**
 * Replays the steps in both dialects side by side, and warns of the first at which they part by more than rounding.
 * Whether they do depends on the data, so it cannot be told from the steps alone.
 */
export async function dialectDifference(series: Series, steps: readonly Step[]): Promise<string[]> {
  const [ours, theirs] = (['default', 'qc-utils'] satisfies Dialect[]).map(
    (dialect) =>
      new History(new Series(series.raw, series.qualifiers, { ...series.settings, dialect }, series.window)),
  )
  for (const [index, step] of steps.entries()) {
    for (const history of [ours, theirs]) await history.revise(history.entries.length, [step])
    if (!agree(ours, theirs))
      return [
        `${stepNamer(steps)(index)}: qc-utils computes this differently. For HydroServer's numbers, make the record with dialect: 'qc-utils'.`,
      ]
  }
  return []
}

function agree(ours: History, theirs: History): boolean {
  const [a, b] = [ours, theirs].map(({ entries }) => entries.at(-1))
  if (!a?.error !== !b?.error || !sameRuns(a?.selection?.runs ?? NO_RUNS, b?.selection?.runs ?? NO_RUNS))
    return false
  if (!a?.patch) return true
  const mine = ours.series.columns
  const other = theirs.series.columns
  const { blocks } = ours.series
  if (mine.length !== other.length) return false
  for (let i = 0; i < mine.length; i++) {
    if (mine.x[i] !== other.x[i]) return false
    if (Math.fround(mine.y[i]) === other.y[i]) continue
    if (ours.series.isMissing(mine.y[i]) && theirs.series.isMissing(other.y[i])) continue
    // Rounding error is in proportion to the values around, which an interpolated value near zero need not be.
    const block = blocks.blockOf(i)
    const scale = Math.min(
      Math.max(Math.abs(blocks.low[block]), Math.abs(blocks.high[block])),
      Math.abs(mine.y[i]) + 1,
    )
    if (!(Math.abs(mine.y[i] - other.y[i]) <= TOLERANCE * scale)) return false
  }
  return true
}
