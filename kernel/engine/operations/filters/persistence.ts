import { search } from '../../scan/search'
import { filterRuns, oneRun } from '../../series/runs'
import type { Filter } from '../operation'
import { count, type Range, range, type RangeInput } from '../parameters'

export const persistence: Filter<
  [times: number, range?: Range | null],
  [times: number, range?: RangeInput | null]
> = {
  kind: 'filter',
  label: 'Stuck values',
  parameters: [count('times', 'Equal values in a row'), range],
  select(series, times, range) {
    const { sentinel, columns } = series
    const [first, stop] = series.indexSpan(range)
    if (times === 1) return { runs: filterRuns(oneRun(first, stop), (i) => !series.skips(columns.y[i])) }
    return search(series, [first, stop], { kind: 'run', times, sentinel, first, stop }, () => 'read')
  },
  describe: (times) => `in runs of ${times} or more equal values`,
}
