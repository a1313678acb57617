import { engineOf } from '../engine/record'
import { markup, outputBlock } from '../figures/markup'
import { recordBundle } from '../figures/record-view'
import type { StaticOutput } from './messages'
import type { SeriesSession } from './series-session'

/** Listed steps in one output, which keeps it small whatever the length of the history. */
const MOST_EDITS = 100

const MOST_DOUBTS = 20

/** The record's own picture lists the steps that failed. */
function linesOf({ record, notices }: SeriesSession): string[] {
  const doubts = record.doubts.filter(({ kind }) => kind !== 'failed').map(({ message }) => message)
  if (doubts.length > MOST_DOUBTS)
    doubts.splice(MOST_DOUBTS, Infinity, `${doubts.length - MOST_DOUBTS} more steps are in doubt.`)
  return [
    ...doubts.map((text) => `Warning: ${text}`),
    ...notices.flatMap(({ id, level, text }) =>
      id === 'superseded' ? [] : `${level === 'info' ? 'Note' : 'Warning'}: ${text}`,
    ),
  ]
}

/** The first series, and any other that has been edited, each with its steps. */
export function staticOutputOf(series: readonly SeriesSession[]): StaticOutput {
  const shown = series.filter(
    ({ record }, index) => index === 0 || engineOf(record).history.entries.length > 0,
  )
  // A picture's size follows its width.
  const width = Math.min(800, Math.floor(1800 / shown.length))
  const size = { width, height: Math.max(160, Math.round(width / 3)) }
  const parts = series.flatMap((session): StaticOutput[] => [
    ...(shown.includes(session)
      ? [recordBundle(session.record, { ...size, mostEdits: Math.floor(MOST_EDITS / shown.length) })]
      : []),
    ...linesOf(session).map((line) => ({ 'text/html': outputBlock(markup`${line}`), 'text/plain': line })),
  ])
  const joined = (type: keyof StaticOutput): string => parts.map((part) => part[type]).join('\n')
  return { 'text/html': joined('text/html'), 'text/plain': joined('text/plain') }
}
