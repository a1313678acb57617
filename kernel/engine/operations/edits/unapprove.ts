import { withoutSpan } from '../../series/approvals'
import { intersect, oneRun } from '../../series/runs'
import { isBackwards } from '../parameters'
import { SPAN_METHOD_PARAMETERS, SPAN_PARAMETERS, type SpanEdit } from './approve'

export const unapprove: SpanEdit = {
  kind: 'edit',
  label: 'Unapprove',
  doc: 'withdraws the approval of the span between the two times',
  menu: 'Approval',
  needsSelection: false,
  needsNote: true,
  extension: true,
  parameters: SPAN_PARAMETERS,
  formDefaults: ({ selectedSpan, lastApproval }) => {
    const [from, to] = selectedSpan ?? [lastApproval?.from, lastApproval?.to]
    return { from, to }
  },
  methods: [
    {
      name: 'unapprove',
      doc: 'Withdraws the approval between two times, both included, so that edits can change those points again.',
      example:
        "await record.unapprove('2024-06-10', '2024-06-12', { note: 'The sonde was out of the water' })",
      parameters: SPAN_METHOD_PARAMETERS,
    },
  ],
  plan({ series }, from, to) {
    if (isBackwards(from, to)) throw new RangeError('to is before from.')
    const [start, end] = series.indexSpan([from, to])
    const runs = intersect(oneRun(start, end), series.approvedRuns())
    const approvals = withoutSpan(series.approvals, from ?? -Infinity, to ?? Infinity, series.columns.x)
    return {
      patch: { kind: 'rewrite', runs, approvals },
      warnings: runs.length === 0 && end > start ? ['No point between these times was approved.'] : [],
    }
  },
  describe: (points) => `Withdrew the approval of ${points}`,
}
