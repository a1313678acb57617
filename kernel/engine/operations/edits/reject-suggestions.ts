import { oneRun } from '../../series/runs'
import { isBackwards } from '../parameters'
import { SPAN_METHOD_PARAMETERS, SPAN_PARAMETERS, type SpanEdit } from './approve'

/** Changes nothing. It is a step so that the script remembers it: `suggest` reads these from the history. */
export const rejectSuggestions: SpanEdit = {
  kind: 'edit',
  label: 'Reject suggestions',
  doc: 'keeps `suggest` from offering the points between the two times again',
  menu: null,
  needsSelection: false,
  extension: true,
  parameters: SPAN_PARAMETERS,
  methods: [
    {
      name: 'rejectSuggestions',
      doc: 'Keeps `suggest` from offering the points between two times again. It changes no point.',
      parameters: SPAN_METHOD_PARAMETERS,
    },
  ],
  plan({ series }, from, to) {
    if (isBackwards(from, to)) throw new RangeError('to is before from.')
    const runs = oneRun(...series.indexSpan([from, to]))
    return { patch: { kind: 'rewrite', runs }, outcome: { readings: series.readingsAt(runs) }, warnings: [] }
  },
  describe: (points) => `Rejected suggestions for ${points}`,
}
