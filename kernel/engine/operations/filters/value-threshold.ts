import type { FilterOperation } from '../../vocabulary'
import type { Filter } from '../operation'
import { type Comparisons, comparisons, type Range, range, type RangeInput } from '../parameters'
import { allMeet, describeComparison, limitsOf, someMayMeet } from '../../scan/limits'
import { search } from '../../scan/search'

export const valueThreshold: Filter<
  [comparisons: Comparisons, range?: Range | null],
  [comparisons: Comparisons, range?: RangeInput | null]
> = {
  kind: 'filter',
  label: 'Value threshold',
  doc: 'points that meet any of the comparisons',
  menu: 'By value',
  parameters: [comparisons('comparisons', 'Values'), range],
  methods: [
    {
      name: 'above',
      doc: 'Values greater than `limit`.',
      parameters: [{ name: 'limit', kind: 'number' }],
      toArguments: ({ limit, range }) => [{ 'Greater than': limit }, range],
      fromArguments: (comparisons) => ({ limit: comparisons['Greater than'] }),
    },
    {
      name: 'below',
      doc: 'Values less than `limit`. Missing points are not among them.',
      parameters: [{ name: 'limit', kind: 'number' }],
      toArguments: ({ limit, range }) => [{ 'Less than': limit }, range],
      fromArguments: (comparisons) => ({ limit: comparisons['Less than'] }),
    },
    {
      name: 'outside',
      doc: 'Values less than `low` or greater than `high`.',
      parameters: [
        { name: 'low', kind: 'number' },
        { name: 'high', kind: 'number' },
      ],
      toArguments({ low, high, range }) {
        if ((low as number) > (high as number))
          throw new RangeError(
            `outside(${low}, ${high}) would select everything. Give the lower limit first.`,
          )
        return [{ 'Less than': low, 'Greater than': high }, range]
      },
      fromArguments: (comparisons) => ({ low: comparisons['Less than'], high: comparisons['Greater than'] }),
    },
    {
      name: 'equal',
      doc: 'Values equal to `value`. The no-data value selects the missing points.',
      parameters: [{ name: 'value', kind: 'number' }],
      toArguments: ({ value, range }) => [{ Equal: value }, range],
      fromArguments: (comparisons) => ({ value: comparisons['Equal'] }),
    },
  ],
  select(series, comparisons, range) {
    const limits = limitsOf(comparisons)
    const { sentinel, rules } = series
    const selectsMissing = limits.equal === sentinel
    const { low, high, missing } = series.blocks
    return search(
      series,
      series.indexSpan(range),
      { kind: 'value', ...limits, sentinel, selectsMissing },
      (b) => {
        if (missing[b] === 0 && allMeet(limits, low[b], high[b])) return 'all'
        if (missing[b] > 0 && (selectsMissing || !rules.knowsMissing)) return 'read'
        return someMayMeet(limits, low[b], high[b]) ? 'read' : 'none'
      },
    )
  },
  describe: (comparisons) =>
    Object.entries(comparisons)
      .map(([comparator, value]) => describeComparison(comparator as FilterOperation, value))
      .join(' or '),
}
