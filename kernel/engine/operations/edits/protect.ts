import { PROTECTED } from '../../quality-code'
import type { Edit } from '../operation'
import { changedCodes } from './rewrite-flags'

export const protect: Edit<[]> = {
  kind: 'edit',
  label: 'Protect',
  needsSelection: true,
  extension: true,
  parameters: [],
  plan: ({ series, selection: { runs } }) => ({
    patch: { kind: 'rewrite', runs, quality: changedCodes(series, runs, (code) => code | PROTECTED) },
    warnings: [],
  }),
  describe: (points) => `Protected ${points}`,
}
