import { engineOf, type ObservationRecord } from '../../engine/record'
import { formatTime } from '../../engine/time'
import type { FetchedSeries } from '../service'
import type { Window } from '../window'

/** An observation, here or on a server. A missing value is null. */
export interface Point {
  time: number
  value: number | null
  /** Unsigned. */
  quality: number
  qualifiers: readonly string[]
}

/** A copy of a record, so that an edit made during a write cannot reach it. */
export interface Copy {
  points: Point[]
  /** The raw data that was worked on. */
  raw: Pick<Point, 'time' | 'value'>[]
  /** Covers both. */
  span: Window
  /** A sentence for each doubt about the record's steps. */
  doubts: string[]
}

const NONE: readonly string[] = []

/** Refuses what no service can store, and a record that lacks some of its edits unless `writeAnyway` is set. */
export async function copyOf(record: ObservationRecord, writeAnyway = false): Promise<Copy> {
  const { series, history } = engineOf(record)
  const { points, raw, doubts } = await history.read(() => {
    const { x, y, quality, tags, source } = series.columns
    const valueOf = (value: number): number | null =>
      series.isMissing(series.stored(value)) ? null : value + 0
    const [start, end] = series.rawSpan
    return {
      doubts: record.doubts,
      points: Array.from(x, (time, i): Point => {
        // The qc-utils dialect holds 0.76 as a float32; untouched, it is still written 0.76.
        const isUntouched = source[i] >= 0 && y[i] === series.stored(series.raw.y[source[i]])
        const value = valueOf(isUntouched ? series.raw.y[source[i]] : y[i])
        return { time, value, quality: quality[i], qualifiers: series.qualifiers.sets[tags[i]] }
      }),
      raw: Array.from(series.raw.x.subarray(start, end), (time, i) => ({
        time,
        value: valueOf(series.raw.y[start + i]),
      })),
    }
  })
  const unapplied = doubts.filter(({ kind, inherited }) => ['failed', 'waiting'].includes(inherited ?? kind))
  if (unapplied.length > 0 && !writeAnyway)
    throw new RangeError(
      `The record is not written, since it lacks some of its edits. ${unapplied[0].message}` +
        (unapplied.length > 1 ? ` record.doubts lists all ${unapplied.length}.` : '') +
        ' Mend or remove the step, or pass writeAnyway: true.',
    )
  const ends = [points[0], points.at(-1), raw[0], raw.at(-1)].flatMap((point) => point?.time ?? [])
  if (ends.length === 0) throw new RangeError('The record has no points, so there is nothing to write.')
  for (const [i, { time, value }] of points.entries()) {
    const refuse = (fault: string): never => {
      throw new RangeError(`The record cannot be written: at ${formatTime(time, record.timeZone)} ${fault}.`)
    }
    if (time === points[i - 1]?.time) refuse('it has two points. Find such times with select.repeatedTimes()')
    if (!Number.isInteger(time)) refuse('the time has a fraction of a millisecond')
    if (value !== null && !Number.isFinite(value)) refuse('the value is infinite')
  }
  const span = { start: Math.min(...ends), end: Math.max(...ends) }
  return { points, raw, span, doubts: doubts.map(({ message }) => message) }
}

export function pointsOf({ times, values, quality, qualifiers, noDataValue }: FetchedSeries): Point[] {
  return times.map((time, i) => ({
    time,
    value: values[i] === noDataValue ? null : values[i],
    quality: (quality[i] ?? 0) >>> 0,
    qualifiers: qualifiers?.[i].length ? [...new Set(qualifiers[i])].sort() : NONE,
  }))
}

/** What the server and the record each have at one time. */
export interface Pair {
  time: number
  before?: Point
  after?: Point
}

/** Lines up two lists that are in time order. */
export function paired(theirs: readonly Point[], ours: readonly Point[]): Pair[] {
  const pairs: Pair[] = []
  for (let i = 0, j = 0; i < theirs.length || j < ours.length;) {
    const time = Math.min(theirs[i]?.time ?? Infinity, ours[j]?.time ?? Infinity)
    pairs.push({
      time,
      before: theirs[i]?.time === time ? theirs[i++] : undefined,
      after: ours[j]?.time === time ? ours[j++] : undefined,
    })
  }
  return pairs
}
