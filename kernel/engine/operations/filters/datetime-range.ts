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
  doc: 'points between the two times, both included',
  menu: 'By time',
  parameters: [spanEnd('from', 'From', -Infinity), spanEnd('to', 'To', Infinity)],
  methods: [
    {
      name: 'all',
      doc: 'Every point.',
    },
    {
      name: 'during',
      doc: 'The points between two times, both included. A date alone means the midnight that starts it.',
      parameters: [
        { name: 'from', optional: false, nullable: true },
        { name: 'to', optional: false, nullable: true },
      ],
    },
  ],
  select(series, from, to) {
    if (isBackwards(from, to)) throw new RangeError('to is before from.')
    return { runs: oneRun(...series.indexSpan([from, to])) }
  },
  describe: () => 'by date',
}
