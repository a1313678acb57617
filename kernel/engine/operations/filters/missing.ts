import type { Filter } from '../operation'
import { type Range, range, type RangeInput } from '../parameters'
import { search } from '../../scan/search'

export const missing: Filter<[range?: Range | null], [range?: RangeInput | null]> = {
  kind: 'filter',
  label: 'Missing values',
  doc: 'points that hold NaN or the no-data value',
  menu: 'By value',
  extension: true,
  parameters: [range],
  methods: [
    {
      name: 'missing',
      doc: 'Points with no value: NaN, or the no-data value.',
    },
  ],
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
