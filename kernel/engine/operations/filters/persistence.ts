import { filterRuns, oneRun, RunsBuilder } from '../../series/runs'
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
    const { y } = series.columns
    const { sentinel } = series
    const [start, end] = series.indexSpan(range)
    if (times === 1) return { runs: filterRuns(oneRun(start, end), (i) => !series.skips(y[i])) }

    const found = new RunsBuilder()
    // A run of `times` values holds `times - 1` equal neighbours in a row, so probing that often cannot miss it.
    for (let i = start + times - 1; i < end; i += times - 1) {
      const value = y[i]
      if (value !== y[i - 1] || value === sentinel) continue
      let first = i - 1
      while (first > start && y[first - 1] === value) first--
      while (i + 1 < end && y[i + 1] === value) i++
      if (i + 1 - first >= times) found.add(first, i + 1)
    }
    return { runs: found.finish() }
  },
  describe: (times) => `in runs of ${times} or more equal values`,
}
