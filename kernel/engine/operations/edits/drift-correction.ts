import { allMissing } from '../../series/anchors'
import { countOf, filterRuns, type Runs, RunsBuilder, subtract } from '../../series/runs'
import type { Selection } from '../../series/selection'
import type { Series } from '../../series/series'
import { counted } from '../../wording'
import type { Edit } from '../operation'
import { number } from '../parameters'
import { corrected, rewriteValues } from './rewrite-values'

/** The runs, joined wherever only missing points lie between them, or did when they were chosen by hand. */
function groupsOf(series: Series, { runs, groups: chosen }: Selection): Runs {
  if (!series.rules.knowsMissing) return runs
  if (chosen) return chosen
  const groups = new RunsBuilder()
  for (let r = 0; r < runs.length; r += 2) {
    const joinsNext = r + 2 < runs.length && allMissing(series, runs[r + 1], runs[r + 2])
    groups.add(runs[r], runs[joinsNext ? r + 2 : r + 1])
  }
  return groups.finish()
}

function filledWarning(series: Series, groups: Runs, runs: Runs): string[] {
  const { y } = series.columns
  const count = countOf(filterRuns(subtract(groups, runs), (i) => !series.isMissing(y[i])))
  if (count === 0) return []
  return [`It also corrected ${counted(count)} within its span that had no value when it was selected.`]
}

export const driftCorrection: Edit<[value: number]> = {
  kind: 'edit',
  label: 'Correct drift',
  doc: "adds nothing at each group's first time, rising to `value` at its last",
  menu: 'Values',
  needsSelection: true,
  parameters: [number('value', 'Correction at the end')],
  formDefaults: ({ jumpAfterSelection }) => ({ value: jumpAfterSelection() }),
  methods: [
    {
      name: 'correctDrift',
      doc: 'Adds a correction that grows with time, from nothing at the start of each group to `atEnd` at its end.',
      parameters: [{ name: 'atEnd', gives: 'value' }],
    },
  ],
  plan({ series, selection, origin }, value) {
    const { x, y } = series.columns
    const { driftSkipsLast } = series.rules
    const groups = groupsOf(series, selection)
    const { patch, warnings } = rewriteValues(series, groups, corrected(origin), (i, group) => {
      const start = (group === 0 ? selection.cutFrom : undefined) ?? x[groups[2 * group]]
      const last = groups[2 * group + 1] - 1
      if (x[last] === start || (driftSkipsLast && i === last)) return y[i]
      return y[i] + value * ((x[i] - start) / (x[last] - start))
    })
    return { patch, warnings: [...warnings, ...filledWarning(series, groups, selection.runs)] }
  },
  describe: (points, value) => `Corrected drift by ${value} over ${points}`,
}
