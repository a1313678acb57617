import { quoted } from '../../wording'
import type { Edit } from '../operation'
import { texts } from '../parameters'
import { withoutProtected } from './protection'
import { changedTags } from './rewrite-flags'

export const addQualifiers: Edit<[qualifiers: readonly string[]], [qualifiers: string | readonly string[]]> =
  {
    kind: 'edit',
    label: 'Add qualifiers',
    needsSelection: true,
    extension: true,
    parameters: [texts('qualifiers', 'Qualifier')],
    plan({ series, selection }, added) {
      const { runs, warnings } = withoutProtected(series, selection.runs)
      const tags = changedTags(series, runs, (present) => [...present, ...added])
      return { patch: { kind: 'rewrite', runs, tags }, warnings }
    },
    describe: (points, added) => `Qualified ${points} as ${added.map(quoted).join(', ')}`,
  }
