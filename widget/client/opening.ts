// Where an editor opens, and what this browser remembers of the last visit to a station.
import { formatSpan } from '../../kernel/engine/time'
import type { Span } from '../plot/scale'
import type { Extent } from '../worker/outline'
import { tolerantly } from './unsaved-store'

/** Of one variable. It is not in the script, since looking must not change that file. */
interface Visit {
  /** The time of its last point. */
  end?: number
  /** The same before that last grew. Running the notebook again must not make a month stop being new. */
  endBefore?: number
  hidden?: boolean
}

const keyOf = (path: string): string => `gaugebook:visit:${path}`

export const lastVisit = (path: string | null): Visit =>
  (path && tolerantly(() => JSON.parse(localStorage.getItem(keyOf(path))!))) || {}

export function keepVisit(path: string | null, change: Visit): void {
  if (path)
    tolerantly(() => localStorage.setItem(keyOf(path), JSON.stringify({ ...lastVisit(path), ...change })))
}

/** Notes that a variable has been seen up to `end`, and returns how far it reached before it last grew. */
export function noteVisit(path: string | null, end: number | undefined): number | undefined {
  const last = lastVisit(path)
  const endBefore = end === last.end ? last.endBefore : end! > last.end! ? last.end : undefined
  keepVisit(path, { end, endBefore })
  return endBefore
}

/** The span that shows what is new, and a sentence that says since when. */
export interface News {
  span: Span
  sentence: string
}

/** What is new since the last approval, or failing that the last visit. The variable that is furthest behind decides. */
export function newsIn(series: readonly (Extent & { seenUntil?: number })[], zone: string): News | undefined {
  const ends = series.flatMap(({ end }) => end ?? [])
  const mark = series.some(({ approvedUntil }) => approvedUntil !== undefined) ? 'approvedUntil' : 'seenUntil'
  const since = Math.min(...series.flatMap((one) => (one[mark]! < one.end! ? one[mark]! : [])))
  if (since === Infinity) return undefined
  const end = Math.max(...ends)
  // A little of what came before is shown too, since a jump at the join is the commonest fault.
  const length = Math.max((end - since) * 1.08, series[0].cadence * 96)
  const what = mark === 'seenUntil' ? 'your last visit' : 'the last approval'
  return {
    span: { from: end - length, to: end + length * 0.015 },
    sentence: `Showing what is new since ${what}: ${formatSpan(since, end, zone)}. Press 0 for the whole record.`,
  }
}
