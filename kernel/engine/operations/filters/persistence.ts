import { search } from '../../scan/search'
import { filterRuns, oneRun } from '../../series/runs'
import { loneValuesWarning } from '../lone-values'
import type { Filter } from '../operation'
import { count, type Range, range, type RangeInput } from '../parameters'

export const persistence: Filter<
  [times: number, range?: Range | null],
  [times: number, range?: RangeInput | null]
> = {
  kind: 'filter',
  label: 'Stuck values',
  doc: 'each run of at least that many equal values inside the range',
  menu: 'By value',
  parameters: [count('times', 'Equal values in a row'), range],
  formDefaults: ({ pointsPerHour }) => ({ times: Math.min(Math.max(Math.round(3 * pointsPerHour), 4), 60) }),
  methods: [
    {
      name: 'stuck',
      doc: 'Runs of at least `times` equal values, as from a stuck sensor.',
      parameters: ['times'],
    },
  ],
  select(series, times, range) {
    const { sentinel, columns } = series
    const [first, stop] = series.indexSpan(range)
    if (times === 1) return { runs: filterRuns(oneRun(first, stop), (i) => !series.skips(columns.y[i])) }
    return search(series, [first, stop], { kind: 'run', times, sentinel, first, stop }, () => 'read')
  },
  warnings: loneValuesWarning,
  describe: (times) => `in runs of ${times} or more equal values`,
}
