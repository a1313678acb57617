import { RunsBuilder } from '../../series/runs'
import { type FilterOperation, type TimeUnit, timeUnitMultipliers } from '../../vocabulary'
import { loneValuesWarning } from '../lone-values'
import type { Filter } from '../operation'
import {
  boolean,
  comparator,
  number,
  optional,
  type Range,
  range,
  type RangeInput,
  unit,
  UNIT_NAMES,
} from '../parameters'
import { describeComparison, limitsOf, settleOn } from '../../scan/limits'

type Arguments<R> = [
  comparator: FilterOperation,
  value: number,
  unit: TimeUnit,
  absolute?: boolean | null,
  range?: R | null,
]

/** Compares the change from the point before, divided by the time between them. A repeated time has no rate. */
export const changePerTime: Filter<Arguments<Range>, Arguments<RangeInput>> = {
  kind: 'filter',
  label: 'Change per time',
  doc: 'points by the change from the point before, over the time between them',
  menu: 'By value',
  extension: true,
  parameters: [
    comparator,
    number('value', 'Change'),
    { ...unit, name: 'per', label: 'per' },
    optional(boolean('absolute', 'Up or down')),
    range,
  ],
  formDefaults: ({ unusual, pointsPerHour }) => ({
    value: unusual((value, before) => Math.abs(value - before) * pointsPerHour),
    per: 'h',
  }),
  methods: [
    {
      name: 'fasterThan',
      doc: "Points reached by a rise or a fall of more than `limit` per unit of time: `fasterThan(2, 'h')`.",
      parameters: [
        { name: 'limit', gives: 'value' },
        { name: 'unit', gives: 'per' },
      ],
      fixed: { comparator: 'Greater than', absolute: true },
    },
  ],
  select(series, comparator, value, unit, absolute, range) {
    const { x, y } = series.columns
    const { noDataValue } = series
    const { below, above, equal } = limitsOf({ [comparator]: value })
    const limit = series.rules.decimalDifferences ? value : NaN
    const per = timeUnitMultipliers[unit] * 1000
    const [start, end] = series.indexSpan(range)
    const found = new RunsBuilder()
    for (let i = Math.max(start, 1); i < end; i++) {
      const change = y[i] - y[i - 1]
      const time = (x[i] - x[i - 1]) / per
      const size = (Math.abs(y[i]) + Math.abs(y[i - 1])) / time
      const rate = settleOn(limit, (absolute ? Math.abs(change) : change) / time, size)
      if (!(rate <= below || rate >= above || rate === equal)) continue
      if (x[i] > x[i - 1] && y[i] !== noDataValue && y[i - 1] !== noDataValue) found.add(i, i + 1)
    }
    return { runs: found.finish() }
  },
  wasCorrected: () => true,
  warnings: loneValuesWarning,
  describe: (comparator, value, unit, absolute) =>
    `with a ${absolute ? 'rise or fall' : 'change'} ${describeComparison(comparator, value)} per ${UNIT_NAMES[unit]}`,
}
