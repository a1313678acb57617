import { editedCode } from '../../quality-code'
import { ADDED, allocateRows } from '../../series/rows'
import type { TimeInput } from '../../time'
import type { Edit } from '../operation'
import { points } from '../parameters'
import { addRows } from './place-rows'
import { ENTERED } from './rewrite-values'

export const addPoints: Edit<
  [points: readonly (readonly [number, number])[]],
  [points: readonly (readonly [time: TimeInput, value: number] | readonly number[])[]]
> = {
  kind: 'edit',
  label: 'Add points',
  doc: 'adds `[time, value]` points',
  menu: 'Points and times',
  needsSelection: false,
  parameters: [points('points', 'Times and values')],
  methods: [
    {
      name: 'addPoints',
      doc: 'Adds `[time, value]` points, and resolves to their number.',
      parameters: ['points'],
    },
  ],
  plan({ series }, points) {
    const rows = allocateRows(points.length)
    rows.source.fill(ADDED)
    points.forEach(([time, value], k) => {
      rows.x[k] = time
      rows.y[k] = series.stored(value)
      rows.quality[k] = editedCode(0, ENTERED, series.isMissing(rows.y[k]))
    })
    return addRows(series, rows)
  },
  describe: (points) => `Added ${points}`,
}
