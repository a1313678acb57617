import { allocateRows } from '../../series/rows'
import { NO_RUNS } from '../../series/runs'
import type { Edit } from '../operation'
import { withoutProtected } from './protection'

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
    const { runs, warnings } = withoutProtected(series, selection.runs)
    return { patch: { kind: 'splice', remove: runs, insert: NO_RUNS, rows: allocateRows(0) }, warnings }
  },
  describe: (points) => `Deleted ${points}`,
}
