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
  parameters: [comparisons('comparisons', 'Values'), range],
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
