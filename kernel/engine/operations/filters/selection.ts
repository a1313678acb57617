import { selectionOf } from '../../series/selection'
import { counted } from '../../wording'
import type { Filter } from '../operation'
import { indices } from '../parameters'

export const selection: Filter<[indices: readonly number[]], [indices: ArrayLike<number>]> = {
  kind: 'filter',
  label: 'Selection',
  parameters: [indices('indices', 'Indices')],
  select({ length }, indices) {
    const outside = indices.find((index) => index >= length)
    if (outside !== undefined)
      throw new RangeError(
        `indices holds ${outside}, which is out of range: the record has ${counted(length)}.`,
      )
    return selectionOf(indices)
  },
  describe: () => 'by hand',
}
