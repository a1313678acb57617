import { allocateRows } from '../../series/rows'
import { NO_RUNS } from '../../series/runs'
import type { Edit } from '../operation'
import { withoutLocked } from './locks'

export const deletePoints: Edit<[]> = {
  kind: 'edit',
  label: 'Delete',
  doc: 'removes the points',
  menu: 'Points and times',
  needsSelection: true,
  parameters: [],
  methods: [
    {
      name: 'delete',
      doc: 'Removes the points.',
    },
  ],
  plan({ series, selection }) {
    const { runs, warnings } = withoutLocked(series, selection.runs)
    return { patch: { kind: 'splice', remove: runs, insert: NO_RUNS, rows: allocateRows(0) }, warnings }
  },
  describe: (points) => `Deleted ${points}`,
}
