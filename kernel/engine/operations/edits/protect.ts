import { PROTECTED } from '../../quality-code'
import type { Edit } from '../operation'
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
  plan: ({ series, selection: { runs } }) => ({
    patch: { kind: 'rewrite', runs, quality: changedCodes(series, runs, (code) => code | PROTECTED) },
    warnings: [],
  }),
  describe: (points) => `Protected ${points}`,
}
