import { type Runs, RunsBuilder } from '../../series/runs'
import type { Series } from '../../series/series'
import type { Edit } from '../operation'
import { number } from '../parameters'
import { corrected, rewriteValues } from './rewrite-values'

/** The runs, joined wherever only missing points lie between them. */
function groupsOf(series: Series, runs: Runs): Runs {
  if (!series.rules.knowsMissing) return runs
  const { y } = series.columns
  const groups = new RunsBuilder()
  for (let r = 0; r < runs.length; r += 2) {
    const next = r + 2 < runs.length ? runs[r + 2] : -1
    let end = runs[r + 1]
    while (end < next && series.skips(y[end])) end++
    groups.add(runs[r], end === next ? end : runs[r + 1])
  }
  return groups.finish()
}

export const driftCorrection: Edit<[value: number]> = {
  kind: 'edit',
  label: 'Correct drift',
  needsSelection: true,
  parameters: [number('value', 'Correction at the end')],
  plan({ series, selection, origin }, value) {
    const { x, y } = series.columns
    const { driftSkipsLast } = series.rules
    const groups = groupsOf(series, selection.runs)
    return rewriteValues(series, groups, corrected(origin), (i, group) => {
      const first = groups[2 * group]
      const last = groups[2 * group + 1] - 1
      if (x[last] === x[first] || (driftSkipsLast && i === last)) return y[i]
      return y[i] + value * ((x[i] - x[first]) / (x[last] - x[first]))
    })
  },
  describe: (points, value) => `Corrected drift by ${value} over ${points}`,
}
