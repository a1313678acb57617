import { oneRun } from '../../series/runs'
import type { TimeInput } from '../../time'
import type { Edit } from '../operation'
import { isBackwards, spanEnd } from '../parameters'

/** Changes nothing. It is a step so that the script remembers it: `suggest` reads these from the history. */
export const rejectSuggestions: Edit<
  [from?: number | null, to?: number | null],
  [from?: TimeInput | null, to?: TimeInput | null]
> = {
  kind: 'edit',
  label: 'Reject suggestions',
  doc: 'keeps `suggest` from offering the points between the two times again',
  menu: null,
  needsSelection: false,
  extension: true,
  parameters: [spanEnd('from', 'From', -Infinity), spanEnd('to', 'To', Infinity)],
  methods: [
    {
      name: 'rejectSuggestions',
      doc: 'Keeps `suggest` from offering the points between two times again. It changes no point.',
      parameters: [
        { name: 'from', optional: false, nullable: true },
        { name: 'to', optional: false, nullable: true },
      ],
    },
  ],
  plan({ series }, from, to) {
    if (isBackwards(from, to)) throw new RangeError('to is before from.')
    return { patch: { kind: 'rewrite', runs: oneRun(...series.indexSpan([from, to])) }, warnings: [] }
  },
  describe: (points) => `Rejected suggestions for ${points}`,
}
