import type { Series } from '../../series/series'
import type { TimeUnit } from '../../vocabulary'
import { describeDuration, toMilliseconds } from '../duration'
import type { Filter } from '../operation'
import { positive, type Range, range, type RangeInput, unit } from '../parameters'
import { search } from '../../scan/search'

/** The search for both ends of each step longer than `longerThan` milliseconds, where both lie in the range. */
export function gapSearch(
  series: Series,
  longerThan: number,
  range?: Range | null,
): Parameters<typeof search> {
  const [start, end] = series.indexSpan(range)
  const { longestStep } = series.blocks
  return [
    series,
    [start + 1, end],
    { kind: 'gap', longerThan },
    (b) => (longestStep[b] > longerThan ? 'read' : 'none'),
  ]
}

export const findGaps: Filter<
  [amount: number, unit: TimeUnit, range?: Range | null],
  [amount: number, unit: TimeUnit, range?: RangeInput | null]
> = {
  kind: 'filter',
  label: 'Gaps',
  doc: 'both ends of each longer gap, where both are inside the range',
  menu: 'By time',
  parameters: [positive('amount', 'Longer than'), unit, range],
  methods: [
    {
      name: 'gaps',
      doc: 'Both ends of each gap longer than this.',
      parameters: ['amount', 'unit'],
    },
  ],
  select: (series, amount, unit, range) =>
    search(...gapSearch(series, toMilliseconds([amount, unit], series.rules), range)),
  describe: (amount, unit) => `beside gaps longer than ${describeDuration([amount, unit])}`,
}
