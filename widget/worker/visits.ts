import type { Entry } from '../../kernel/engine/history/entry'
import type { View } from '../../kernel/engine/plot'
import { formatSpan } from '../../kernel/engine/time'
import type { CorrectedPeriod } from '../../kernel/engine/visits/rating'
import { correctedPeriods } from '../../kernel/quality/ratings'
import { formatOffset } from '../wording'
import type { Bench } from './bench'

/** A period between field visits, as the plot draws it. */
export type DrawnPeriod = Pick<CorrectedPeriod, 'from' | 'to' | 'rating'> & { corrections: string }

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

export const visitPeriods = ({ history }: Bench, view: View): DrawnPeriod[] =>
  drawnPeriods(history.entries, view)

export function visitLines({ history, series, zone }: Bench, index: number): string[] {
  const time = series.columns.x[index]
  const period = correctedPeriods(history.entries).find(({ from, to }) => from <= time && time <= to)
  if (!period) return []
  const rated = period.rating ? `, rated ${period.rating}` : ''
  return [`Between visits, ${formatSpan(period.from, period.to, zone)}: ${correctionsOf(period)}${rated}`]
}
