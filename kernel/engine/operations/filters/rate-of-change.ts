import { loneValuesWarning } from '../lone-values'
import { comparator, number, range } from '../parameters'
import { type ChangeFilter, selectChanges } from './change'
import { describeComparison } from '../../scan/limits'

export const rateOfChange: ChangeFilter = {
  kind: 'filter',
  label: 'Relative change',
  doc: 'points by their change as a fraction of the point before; time plays no part',
  menu: 'By value',
  parameters: [comparator, number('fraction', 'Fraction of the point before'), range],
  formDefaults: ({ unusual }) => ({ fraction: unusual((value, before) => Math.abs(value / before - 1)) }),
  methods: [
    {
      name: 'relativeChange',
      doc: "Points by their change as a fraction of the point before: `relativeChange('Greater than', 0.5)`.",
      parameters: ['comparator', 'fraction'],
    },
  ],
  select: (series, ...args) => selectChanges('rate', series, ...args),
  wasCorrected: () => true,
  warnings: loneValuesWarning,
  describe: (comparator, fraction) =>
    `with a relative change ${describeComparison(comparator, `${Number((fraction * 100).toPrecision(12))}%`)}`,
}
