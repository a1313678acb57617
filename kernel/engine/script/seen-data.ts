/** Sets a record's raw data beside what a script has seen of it. */
import { findFirstGreaterOrEqual } from '../binary-search'
import { isMouseEdit } from '../history/actions'
import { isBounded } from '../history/open-ends'
import { engineOf, type ObservationRecord } from '../record'
import { hashRawData } from '../series/point-hashes'
import type { Series, TimeSpan } from '../series/series'
import {
  compare,
  type Difference,
  fill,
  type Fingerprint,
  forget,
  forgetDifference,
  spanOf,
  unknownSpans,
  unmatchable,
} from './fingerprint'
import { isOfFirstRelease } from './format'
import type { SavedStep } from './replay-plan'
import type { SavedScript } from './saved-script'

/** A year of days. */
const MOST_PARTS = 400

export interface SeenData {
  /** The span of the raw data. It runs backwards if there is none. */
  readonly present: TimeSpan
  /** With the new data taken in. */
  readonly seen: Fingerprint
  /** How many different times there are. */
  readonly points: number
  /** The spans that had not been seen, and how many times they hold. */
  readonly newSpans: readonly TimeSpan[]
  readonly newPoints: number
  /** Where the data has changed inside the span already seen. */
  readonly revised?: Difference
}

export const NO_DATA: SeenData = { present: [1, 0], seen: [], points: 0, newSpans: [], newPoints: 0 }

/** What a script has seen. One with no fingerprint has a checksum, which tells for as long as the data starts where it did. */
export function seenBy({ seen, header, span }: SavedScript, record: ObservationRecord): Fingerprint {
  if (seen) return seen
  const { series } = engineOf(record)
  const { source } = header
  const isReadOtherwise = isOfFirstRelease(header) && !!record.source?.corrections?.length
  const { raw, rawSpan } = series
  const start = Math.max(rawSpan[0], findFirstGreaterOrEqual(raw.x, span[0]))
  const end = Math.min(rawSpan[1], findFirstGreaterOrEqual(raw.x, span[1] + 1))
  if (!source?.count) return []
  // Rows gone from the start leave the old last row in place, and fewer before it.
  const isTrimmed =
    !isReadOtherwise &&
    raw.x[start] > span[0] &&
    (start >= end || (end - start < source.count && Math.ceil(raw.x[end - 1]) === span[1]))
  if (!isTrimmed && series.checksumWithin(span) !== source.checksum) return unmatchable(span, source.count)
  return start < end
    ? fill(forget([], span), hashRawData(series), [Math.floor(raw.x[start]), span[1]], MOST_PARTS)
    : []
}

/** `accepted` is a revision to take for right. */
export function seeData(before: Fingerprint, series: Series, accepted?: Difference): SeenData {
  const points = hashRawData(series)
  const { times } = points
  if (times.length === 0) return { ...NO_DATA, seen: before }
  const present = [times[0], times[times.length - 1]] as const
  const old = spanOf(before)
  const widened = old
    ? forget(forget(before, [present[0], old[0] - 1]), [old[1] + 1, present[1]])
    : forget([], present)
  const newSpans = unknownSpans(widened, present)
  const seen = fill(accepted ? forgetDifference(widened, accepted) : widened, points, present, MOST_PARTS)
  const indexOf = (time: number): number => findFirstGreaterOrEqual(times, time)
  return {
    present,
    seen,
    points: times.length,
    newSpans,
    newPoints: newSpans.reduce((sum, [from, to]) => sum + indexOf(to + 1) - indexOf(from), 0),
    // Rows gone from the start are normal. Rows gone from the end are not, unless a window leaves them out.
    revised: compare(seen, points, [present[0], series.window?.[1] ?? Infinity]),
  }
}

/** An edit made with the mouse covers what was seen, so it must answer for anything that it does to new data. */
const coversWhatWasSeen = ({ action, isOwn }: SavedStep): boolean =>
  action[0].anchors ? isMouseEdit(action) : isOwn && isBounded(action[0])

/** The steps, with nothing expected in the new data of those that run on whatever they are given. */
export const withNewData = (steps: readonly SavedStep[], { newSpans }: SeenData): SavedStep[] =>
  steps.map((step) =>
    step.effect && !coversWhatWasSeen(step)
      ? { ...step, effect: newSpans.reduce(forget, step.effect) }
      : step,
  )
