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
  needsSelection: false,
  extension: true,
  parameters: [spanEnd('from', 'From', -Infinity), spanEnd('to', 'To', Infinity)],
  plan({ series }, from, to) {
    if (isBackwards(from, to)) throw new RangeError('to is before from.')
    return { patch: { kind: 'rewrite', runs: oneRun(...series.indexSpan([from, to])) }, warnings: [] }
  },
  describe: (points) => `Rejected suggestions for ${points}`,
}
