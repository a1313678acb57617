import { isProtected, PROTECTED } from '../../quality-code'
import { filterRuns } from '../../series/runs'
import type { Edit } from '../operation'
import { withoutApproved } from './locks'
import { changedCodes } from './rewrite-flags'

export const unprotect: Edit<[]> = {
  kind: 'edit',
  label: 'Unprotect',
  doc: 'lifts the protection',
  menu: 'Flags',
  needsSelection: true,
  extension: true,
  parameters: [],
  methods: [
    {
      name: 'unprotect',
      doc: 'Lets edits change the points again.',
    },
  ],
  plan({ series, selection }) {
    const codes = series.columns.quality
    const { runs, warnings } = withoutApproved(
      series,
      filterRuns(selection.runs, (i) => isProtected(codes[i])),
    )
    const quality = changedCodes(series, runs, (code) => code & ~PROTECTED)
    return { patch: { kind: 'rewrite', runs, quality }, warnings }
  },
  describe: (points) => `Unprotected ${points}`,
}
