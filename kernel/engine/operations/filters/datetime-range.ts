import { oneRun } from '../../series/runs'
import type { TimeInput } from '../../time'
import type { Filter } from '../operation'
import { isBackwards, spanEnd } from '../parameters'

export const datetimeRange: Filter<
  [from?: number | null, to?: number | null],
  [from?: TimeInput | null, to?: TimeInput | null]
> = {
  kind: 'filter',
  label: 'Date range',
  parameters: [spanEnd('from', 'From', -Infinity), spanEnd('to', 'To', Infinity)],
  select(series, from, to) {
    if (isBackwards(from, to)) throw new RangeError('to is before from.')
    return { runs: oneRun(...series.indexSpan([from, to])) }
  },
  describe: () => 'by date',
}
