import { comparator, number, range } from '../parameters'
import { type ChangeFilter, selectChanges } from './change'
import { describeComparison } from '../../scan/limits'

export const rateOfChange: ChangeFilter = {
  kind: 'filter',
  label: 'Relative change',
  parameters: [comparator, number('fraction', 'Fraction of the point before'), range],
  select: (series, ...args) => selectChanges('rate', series, ...args),
  describe: (comparator, fraction) =>
    `with a relative change ${describeComparison(comparator, `${Number((fraction * 100).toPrecision(12))}%`)}`,
}
