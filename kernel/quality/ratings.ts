import { DateTime } from 'luxon'
import type { Entry } from '../engine/history/entry'
import { engineOf, type ObservationRecord } from '../engine/record'
import { ADDED, gather } from '../engine/series/rows'
import { contains, countOf, type Runs, runsWhere, toIndices } from '../engine/series/runs'
import { zoneOf } from '../engine/time-zone'
import { type CorrectedPeriod, rated, type Rating, RATINGS } from '../engine/visits/rating'

/** The time leading up to a field visit, with the largest corrections made in it and the rating of its worst point. */
export type PeriodRating = {
  start: Date
  end: Date
  points: number
  fouling: number
  drift: number
  /** Null if the step was given no limits, or the period has no values. */
  rating: Rating | null
}

/** A calendar day in the record's time zone, such as '2024-07-15', and the rating of its worst point. */
export type DayRating = { day: string; rating: Rating }

/** A period without the readings of `undone`, or nothing if they are all that it had. */
function without(period: CorrectedPeriod, undone: Runs): CorrectedPeriod[] {
  const { times, sources, grades } = period.graded
  // An added point goes with the reading before it, or at the start with the first.
  let source = sources.find((j) => j !== ADDED) ?? ADDED
  const kept = runsWhere(
    0,
    sources.length,
    (k) => !contains(undone, (source = sources[k] === ADDED ? source : sources[k])),
  )
  if (countOf(kept) === period.points) return [period]
  const left = {
    times: gather(times, kept),
    sources: gather(sources, kept),
    grades: Int8Array.from(toIndices(kept), (k) => grades[k]),
  }
  return kept.length > 0 ? [{ ...period, ...rated(left) }] : []
}

/** The editor asks at every redraw. An entry is replaced whenever one before it changes, so it can stand for them all. */
const periodsAfter = new WeakMap<Entry, CorrectedPeriod[]>()

/** The periods that field visits corrected, less the points that were later restored to raw or replaced by `adopt`. */
export function correctedPeriods(entries: readonly Entry[]): CorrectedPeriod[] {
  let periods: CorrectedPeriod[] = []
  for (const entry of entries) {
    const { periods: added, readings } = entry.outcome ?? {}
    if (added) periods = [...periods, ...added]
    if (!readings || !['RESTORE_RAW', 'ADOPT'].includes(entry.step.method)) continue
    periods = periodsAfter.get(entry) ?? periods.flatMap((period) => without(period, readings))
    periodsAfter.set(entry, periods)
  }
  return [...periods].sort((a, b) => a.from - b.from)
}

function daysOf(periods: readonly CorrectedPeriod[], timeZone: string): DayRating[] {
  const zone = zoneOf(timeZone)
  const grades = new Map<string, number>()
  for (const { stretches } of periods)
    for (let k = 0; k < stretches.length; k += 3) {
      let day = DateTime.fromMillis(stretches[k], { zone })
      for (; day.toMillis() <= stretches[k + 1]; day = day.plus({ days: 1 }).startOf('day')) {
        const name = day.toISODate()!
        grades.set(name, Math.max(grades.get(name) ?? 0, stretches[k + 2]))
      }
    }
  return [...grades.keys()].sort().map((day) => ({ day, rating: RATINGS[grades.get(day)!] }))
}

/**
 * The accuracy of each period and each day that the record's history corrected from field visits. Both are plain rows,
 * which `new Table(rows)` shows.
 */
export function accuracyRatings(record: ObservationRecord): { periods: PeriodRating[]; days: DayRating[] } {
  const periods = correctedPeriods(engineOf(record).history.entries)
  return {
    periods: periods.map(({ from, to, points, fouling, drift, rating }) => ({
      start: new Date(from),
      end: new Date(to),
      points,
      fouling,
      drift,
      rating: rating ?? null,
    })),
    days: daysOf(periods, record.timeZone),
  }
}
