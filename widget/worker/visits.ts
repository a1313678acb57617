import type { Entry } from '../../kernel/engine/history/entry'
import type { View } from '../../kernel/engine/plot'
import { formatSpan } from '../../kernel/engine/time'
import type { CorrectedPeriod } from '../../kernel/engine/visits/rating'
import { correctedPeriods } from '../../kernel/quality/ratings'
import { formatOffset } from '../wording'
import type { DrawnPeriod } from './frame-types'
import type { Workspace } from './workspace'

function correctionsOf({ fouling, drift }: CorrectedPeriod): string {
  const made = Object.entries({ fouling, drift }).filter(([, offset]) => offset !== 0)
  return made.map(([kind, offset]) => `${kind} ${formatOffset(offset)}`).join(', ') || 'no correction'
}

export function drawnPeriods(entries: readonly Entry[], view: View): DrawnPeriod[] {
  return correctedPeriods(entries)
    .filter(({ from, to }) => to >= view.from && from <= view.to)
    .map((period) => ({
      from: period.from,
      to: period.to,
      rating: period.rating,
      corrections: correctionsOf(period),
    }))
}

export const visitPeriods = ({ history }: Workspace, view: View): DrawnPeriod[] =>
  drawnPeriods(history.entries, view)

export function visitLines({ history, series, zone }: Workspace, index: number): string[] {
  const time = series.columns.x[index]
  const period = correctedPeriods(history.entries).find(({ from, to }) => from <= time && time <= to)
  if (!period) return []
  const rated = period.rating ? `, rated ${period.rating}` : ''
  return [`Between visits, ${formatSpan(period.from, period.to, zone)}: ${correctionsOf(period)}${rated}`]
}
