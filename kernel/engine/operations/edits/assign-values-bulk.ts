import type { Edit } from '../operation'
import { values } from '../parameters'
import { oneForEach } from './one-for-each'
import { ENTERED, rewriteValues } from './rewrite-values'

export const assignValuesBulk: Edit<[values: readonly number[]], [values: ArrayLike<number>]> = {
  kind: 'edit',
  label: 'Enter values',
  doc: "gives each point its own value, in the selection's order",
  menu: 'Values',
  needsSelection: true,
  parameters: [values('values', 'Values')],
  methods: [
    {
      name: 'setValues',
      doc: "Gives each point its own value, in the selection's order.",
      parameters: ['values'],
    },
  ],
  plan({ series, selection }, values) {
    const ascending = oneForEach(selection, 'values', values)
    return rewriteValues(series, selection.runs, ENTERED, (_index, _run, place) => ascending[place])
  },
  describe: (points, values) =>
    values.length === 1 ? `Set ${points} to ${values[0]}` : `Entered values for ${points}`,
}
