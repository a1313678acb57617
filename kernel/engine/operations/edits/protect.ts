import { PROTECTED } from '../../quality-code'
import type { Edit } from '../operation'
import { withoutApproved } from './locks'
import { changedCodes } from './rewrite-flags'

export const protect: Edit<[]> = {
  kind: 'edit',
  label: 'Protect',
  doc: 'makes every other edit skip the points, and warn with their count',
  menu: 'Flags',
  needsSelection: true,
  extension: true,
  parameters: [],
  methods: [
    {
      name: 'protect',
      doc: 'Makes every later edit skip the points, until they are unprotected.',
    },
  ],
  plan({ series, selection }) {
    const { runs, warnings } = withoutApproved(series, selection.runs)
    const quality = changedCodes(series, runs, (code) => code | PROTECTED)
    return { patch: { kind: 'rewrite', runs, quality }, warnings }
  },
  describe: (points) => `Protected ${points}`,
}
