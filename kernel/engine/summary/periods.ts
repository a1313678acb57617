import { DateTime } from 'luxon'
import { Validity, validityOf } from '../quality-code'
import type { Series } from '../series/series'
import { zoneOf } from '../time-zone'
import { formatCount } from '../wording'
import { usualSteps } from './usual-step'

/** A period of the calendar. */
export type Period = 'hour' | 'day' | 'month' | 'year'

/** The usable readings of one period. With none, the statistics are NaN. */
export interface PeriodSummary {
  start: number
  mean: number
  min: number
  max: number
  count: number
  coverage: number
  /** How many of its times have values that disagree. Each value counts. */
  conflicts: number
  /** The mean with each reading weighed by the time that it stands for. */
  meanOverTime: number
}

const HOUR = 3_600_000
const MOST_PERIODS = 1_000_000
const ROUGH_HOURS = { hour: 1, day: 24, month: 730, year: 8766 }

/** The time that a reading stands for: the logger's interval then, or less if the next point comes sooner. */
function lengthOf(toNext: number, [before, after]: readonly [number, number]): number {
  const own = [before, after].find((step) => Math.abs(toNext - step) <= step / 4)
  // Days and months are not all of one length, whereas a few seconds on a shorter interval are only jitter.
  if (own !== undefined) return own >= 23 * HOUR ? toNext : own
  return Math.min(toNext, toNext === Infinity ? after : Math.min(before, after))
}

/** Summarises each period from a series' first point to its last, by the calendar of its own zone. */
export function summarisePeriods(series: Series, every: Period): PeriodSummary[] {
  const { x, y, quality, length } = series.columns
  if (length === 0) return []
  if ((x[length - 1] - x[0]) / HOUR / ROUGH_HOURS[every] > MOST_PERIODS)
    throw new RangeError(
      `The record spans more than ${formatCount(MOST_PERIODS)} ${every}s. Choose a longer period, or look for a wrong date at either end.`,
    )
  const stepsAt = usualSteps(series.raw.x.length > 1 ? series.raw.x : x)
  const isUsable = (i: number): boolean => {
    const verdict = validityOf(quality[i])
    return !series.isMissing(y[i]) && verdict !== Validity.REJECTED && verdict !== Validity.MISSING
  }
  const summaries: PeriodSummary[] = []
  let period = DateTime.fromMillis(x[0], { zone: zoneOf(series.settings.timeZone) }).startOf(every)
  for (let i = 0; i < length;) {
    const start = period.toMillis()
    // Where midnight is skipped a day starts at 01:00, and the next must not.
    const next = period.plus({ [every]: 1 })
    period = next.startOf(every) > period ? next.startOf(every) : next
    const end = period.toMillis()
    let [sum, lost, min, max, count, covered] = [0, 0, Infinity, -Infinity, 0, 0]
    let [conflicts, area] = [0, 0]
    while (i < length && x[i] < end) {
      const [first, countBefore, sumBefore] = [i, count, sum]
      for (; x[i] === x[first]; i++) {
        let isCopy = false
        for (let j = first; j < i && !isCopy; j++) isCopy = y[j] === y[i] && isUsable(j)
        if (isCopy || !isUsable(i)) continue
        // Compensated, so that the mean of a day of 10.1 is 10.1.
        const total = sum + y[i]
        lost += Math.abs(sum) >= Math.abs(y[i]) ? sum - total + y[i] : y[i] - total + sum
        sum = total
        min = Math.min(min, y[i])
        max = Math.max(max, y[i])
        count++
      }
      if (count === countBefore) continue
      const lasts = lengthOf((x[i] ?? Infinity) - x[first], stepsAt(x[first]))
      covered += lasts
      area += (lasts * (sum - sumBefore)) / (count - countBefore)
      if (count > countBefore + 1) conflicts++
    }
    if (count === 0) min = max = NaN
    const mean = Math.min(max, Math.max(min, (sum + (lost || 0)) / count))
    const coverage = Math.min(1, covered / (end - start))
    summaries.push({ start, mean, min, max, count, coverage, conflicts, meanOverTime: area / covered })
  }
  return summaries
}
