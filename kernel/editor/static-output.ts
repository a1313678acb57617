import { engineOf } from '../engine/record'
import { markup, outputBlock } from '../figures/markup'
import { recordBundle } from '../figures/record-view'
import type { StaticOutput } from '../session/messages'
import type { SharedSeries } from './shared-series'

/** Listed steps in one output, which keeps it small whatever the length of the history. */
const MOST_EDITS = 100

/** The first series, and any other that has been edited, each with its steps. */
export function staticOutputOf(series: readonly SharedSeries[]): StaticOutput {
  const shown = series.filter(
    ({ record }, index) => index === 0 || engineOf(record).history.entries.length > 0,
  )
  // A picture's size follows its width.
  const width = Math.min(800, Math.floor(1800 / shown.length))
  const size = { width, height: Math.max(160, Math.round(width / 3)) }
  const parts = shown.flatMap(({ record, saved }): StaticOutput[] => [
    recordBundle(record, { ...size, mostEdits: Math.floor(MOST_EDITS / shown.length) }),
    ...saved.notices.map(({ text }) => ({
      'text/html': outputBlock(markup`Warning: ${text}`),
      'text/plain': `Warning: ${text}`,
    })),
  ])
  const joined = (type: keyof StaticOutput): string => parts.map((part) => part[type]).join('\n')
  return { 'text/html': joined('text/html'), 'text/plain': joined('text/plain') }
}
