import type { Filter } from '../operation'
import { type Range, range, type RangeInput } from '../parameters'
import { search } from '../../scan/search'

export const missing: Filter<[range?: Range | null], [range?: RangeInput | null]> = {
  kind: 'filter',
  label: 'Missing values',
  extension: true,
  parameters: [range],
  select(series, range) {
    const counts = series.blocks.missing
    const noLimits = { below: NaN, above: NaN, equal: NaN }
    return search(
      series,
      series.indexSpan(range),
      { kind: 'value', ...noLimits, sentinel: series.noDataValue, selectsMissing: true },
      (b) => (counts[b] > 0 ? 'read' : 'none'),
    )
  },
  describe: () => 'with no value',
}
