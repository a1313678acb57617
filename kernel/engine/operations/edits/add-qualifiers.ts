import { quoted } from '../../wording'
import type { Edit } from '../operation'
import { texts } from '../parameters'
import { withoutLocked } from './locks'
import { changedTags } from './rewrite-flags'

export const addQualifiers: Edit<[qualifiers: readonly string[]], [qualifiers: string | readonly string[]]> =
  {
    kind: 'edit',
    label: 'Add qualifiers',
    doc: 'adds one line of text, or several',
    menu: 'Flags',
    needsSelection: true,
    extension: true,
    parameters: [texts('qualifiers', 'Qualifier')],
    formDefaults: ({ lastArguments }) => ({ qualifiers: lastArguments?.[0] ?? ['Estimated'] }),
    methods: [
      {
        name: 'addQualifiers',
        doc: "Adds one or more text qualifiers, such as 'Ice', to those that the points have.",
        parameters: ['qualifiers'],
      },
    ],
    plan({ series, selection }, added) {
      const { runs, warnings } = withoutLocked(series, selection.runs)
      const tags = changedTags(series, runs, (present) => [...present, ...added])
      return { patch: { kind: 'rewrite', runs, tags }, warnings }
    },
    describe: (points, added) => `Qualified ${points} as ${added.map(quoted).join(', ')}`,
  }
