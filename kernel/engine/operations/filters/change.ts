import type { Selection } from '../../series/selection'
import type { Series } from '../../series/series'
import { loneValuesWarning } from '../lone-values'
import type { FilterOperation } from '../../vocabulary'
import type { Filter } from '../operation'
import { comparator, number, type Range, range, type RangeInput } from '../parameters'
import { describeComparison, limitsOf, MOST_SLACK, someMayMeet } from '../../scan/limits'
import { search } from '../../scan/search'

export type ChangeFilter = Filter<
  [comparator: FilterOperation, value: number, range?: Range | null],
  [comparator: FilterOperation, value: number, range?: RangeInput | null]
>

/** The points whose change from the point before, as it is or as a fraction of that point, meets a comparison. */
export function selectChanges(
  kind: 'change' | 'rate',
  series: Series,
  comparator: FilterOperation,
  value: number,
  range?: Range | null,
): Selection | Promise<Selection> {
  const limits = limitsOf({ [comparator]: value })
  const { blocks, sentinel, rules } = series
  const [low, high] = blocks.changes(kind)
  const [start, end] = series.indexSpan(range)
  const limit = rules.decimalDifferences ? value : NaN
  const slack = MOST_SLACK * Math.abs(value)
  return search(series, [Math.max(start, 1), end], { kind, ...limits, limit, sentinel }, (b) => {
    // The summaries leave out changes to and from the no-data value, which such a dialect counts.
    if (!rules.knowsMissing && (blocks.missing[b] > 0 || blocks.missing[b - 1] > 0)) return 'read'
    return someMayMeet(limits, low[b] - slack, high[b] + slack) ? 'read' : 'none'
  })
}

export const change: ChangeFilter = {
  kind: 'filter',
  label: 'Change',
  doc: 'points whose signed change from the point before meets the comparison',
  menu: 'By value',
  parameters: [comparator, number('value', 'Change from the point before'), range],
  formDefaults: ({ unusual }) => ({ value: unusual((value, before) => Math.abs(value - before)) }),
  methods: [
    {
      name: 'change',
      doc: "Points by their signed change from the point before: `change('Less than', -2)`.",
      parameters: ['comparator', 'value'],
    },
  ],
  select: (series, ...args) => selectChanges('change', series, ...args),
  wasCorrected: () => true,
  warnings: loneValuesWarning,
  describe: (comparator, value) => `with a change ${describeComparison(comparator, value)}`,
}
