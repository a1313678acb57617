import { selectionOf } from '../../series/selection'
import { counted } from '../../wording'
import type { Filter } from '../operation'
import { indices } from '../parameters'

export const selection: Filter<[indices: readonly number[]], [indices: ArrayLike<number>]> = {
  kind: 'filter',
  label: 'Selection',
  doc: 'the points with those indices, in any order',
  menu: null,
  parameters: [indices('indices', 'Indices')],
  methods: [
    {
      name: 'at',
      doc: 'The points with these indices.',
      parameters: ['indices'],
    },
  ],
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
