import { isProtected, PROTECTED } from '../../quality-code'
import { filterRuns } from '../../series/runs'
import type { Edit } from '../operation'
import { changedCodes } from './rewrite-flags'

export const unprotect: Edit<[]> = {
  kind: 'edit',
  label: 'Unprotect',
  needsSelection: true,
  extension: true,
  parameters: [],
  plan({ series, selection }) {
    const codes = series.columns.quality
    const runs = filterRuns(selection.runs, (i) => isProtected(codes[i]))
    const quality = changedCodes(series, runs, (code) => code & ~PROTECTED)
    return { patch: { kind: 'rewrite', runs, quality }, warnings: [] }
  },
  describe: (points) => `Unprotected ${points}`,
}
