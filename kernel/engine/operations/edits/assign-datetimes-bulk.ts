import type { TimeInput } from '../../time'
import type { Edit } from '../operation'
import { times } from '../parameters'
import { movePoints } from './move-points'
import { oneForEach } from './one-for-each'

export const assignDatetimesBulk: Edit<[datetimes: readonly number[]], [datetimes: ArrayLike<TimeInput>]> = {
  kind: 'edit',
  label: 'Enter times',
  doc: "gives each point its own time, in the selection's order",
  menu: 'Points and times',
  needsSelection: true,
  parameters: [times('datetimes', 'Times')],
  methods: [
    {
      name: 'setTimes',
      doc: "Gives each point its own time, in the selection's order.",
      parameters: [{ name: 'times', gives: 'datetimes' }],
    },
  ],
  plan({ series, selection }, datetimes) {
    const ascending = oneForEach(selection, 'datetimes', datetimes)
    return movePoints(series, selection, (_time, place) => ascending[place])
  },
  describe: (points) => `Entered times for ${points}`,
}
