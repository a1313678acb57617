import { withApproval } from '../../series/approvals'
import { NO_CHANGE } from '../../series/patch'
import { oneRun } from '../../series/runs'
import type { Series } from '../../series/series'
import { formatSpan, formatTime, type TimeInput } from '../../time'
import type { Edit } from '../operation'
import { isBackwards, spanEnd } from '../parameters'

/** An edit of everything between two times. */
export type SpanEdit = Edit<
  [from?: number | null, to?: number | null],
  [from?: TimeInput | null, to?: TimeInput | null]
>

export const SPAN_PARAMETERS = [spanEnd('from', 'From', -Infinity), spanEnd('to', 'To', Infinity)] as const

export const SPAN_METHOD_PARAMETERS = [
  { name: 'from', optional: false, nullable: true },
  { name: 'to', optional: false, nullable: true },
]

/** Readings that a later download brings into the span would count as approved, though nobody has seen them. */
function unseenWarning({ columns: { x }, settings }: Series, to: number, isOpen: boolean): string[] {
  const last = x[x.length - 1]
  if (isOpen)
    return [
      `This approval has no end, so each run also approves any new data, unseen. To stop it at today's last point, end it at '${formatTime(last, settings.timeZone)}'.`,
    ]
  if (!(to - last > last - (x[x.length - 2] ?? last))) return []
  return [
    `The record ends on ${formatSpan(last, last, settings.timeZone)}, before the approval does. Readings that arrive later for that time will count as approved. End the approval there if that is not what you mean.`,
  ]
}

export const approve: SpanEdit = {
  kind: 'edit',
  label: 'Approve',
  doc: 'signs off the span between the two times, so that later edits skip it',
  menu: 'Approval',
  needsSelection: false,
  extension: true,
  parameters: SPAN_PARAMETERS,
  formDefaults: ({ selectedSpan, unapprovedSpan }) => {
    const [from, to] = selectedSpan ?? unapprovedSpan ?? []
    return { from, to }
  },
  methods: [
    {
      name: 'approve',
      doc: 'Signs off the span between two times, both included, so that later edits skip it. Null stands for the first or last point.',
      example: "await record.approve('2024-06-01', '2024-07-01', { note: 'June' })",
      parameters: SPAN_METHOD_PARAMETERS,
    },
  ],
  plan({ series, step, origin }, givenFrom, givenTo) {
    if (isBackwards(givenFrom, givenTo)) throw new RangeError('to is before from.')
    const { x } = series.columns
    const [from, to] = [givenFrom ?? x[0], givenTo ?? x[x.length - 1]]
    if (!(from <= to)) return { patch: NO_CHANGE, warnings: [] }
    const { id: stepId = '', createdAt = '', author, note } = step ?? {}
    const approval = { from, to, stepId, createdAt, ...(author && { author }), ...(note && { note }) }
    return {
      // It writes no column, but its runs are the whole span, so the step's record of its effect covers every point.
      patch: {
        kind: 'rewrite',
        runs: oneRun(...series.indexSpan([from, to])),
        approvals: withApproval(series.approvals, approval),
      },
      warnings: unseenWarning(series, to, givenTo == null && origin === 'code'),
    }
  },
  describe: (points) => `Approved ${points}`,
}
