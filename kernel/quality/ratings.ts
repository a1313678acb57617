import { DateTime } from 'luxon'
import type { Entry } from '../engine/history/entry'
import { engineOf, type ObservationRecord } from '../engine/record'
import { zoneOf } from '../engine/time-zone'
import { type CorrectedPeriod, type Rating, RATINGS } from '../engine/visits/rating'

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

export const correctedPeriods = (entries: readonly Entry[]): CorrectedPeriod[] =>
  entries.flatMap(({ outcome }) => outcome?.periods ?? []).sort((a, b) => a.from - b.from)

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
