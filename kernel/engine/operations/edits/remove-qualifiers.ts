import { intersect } from '../../series/runs'
import { quoted } from '../../wording'
import { qualifiedRuns } from '../filters/qualifier'
import type { Edit } from '../operation'
import { optional, texts } from '../parameters'
import { withoutLocked } from './locks'
import { changedTags } from './rewrite-flags'

export const removeQualifiers: Edit<
  [qualifiers?: readonly string[] | null],
  [qualifiers?: string | readonly string[] | null]
> = {
  kind: 'edit',
  label: 'Remove qualifiers',
  doc: 'removes those qualifiers, or all if none is named',
  menu: 'Flags',
  needsSelection: true,
  extension: true,
  parameters: [optional(texts('qualifiers', 'Qualifier'))],
  methods: [
    {
      name: 'removeQualifiers',
      doc: 'Removes these qualifiers, or every one if none is named.',
      parameters: [{ name: 'qualifiers', nullable: true }],
    },
  ],
  plan({ series, selection }, removed) {
    const { runs: allowed, warnings } = withoutLocked(series, selection.runs)
    const runs = intersect(allowed, qualifiedRuns(series, removed, [allowed[0] ?? 0, allowed.at(-1) ?? 0]))
    const tags = changedTags(series, runs, (present) =>
      removed ? present.filter((text) => !removed.includes(text)) : [],
    )
    return { patch: { kind: 'rewrite', runs, tags }, warnings }
  },
  describe: (points, removed) =>
    `Removed ${removed?.map(quoted).join(', ') ?? 'all qualifiers'} from ${points}`,
}
