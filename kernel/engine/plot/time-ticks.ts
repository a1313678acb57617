import { DateTime, type DateTimeUnit } from 'luxon'
import { zoneOf } from '../time-zone'

/** A mark on a time axis. `context` is the larger unit (the date under an hour), given where it changes. */
export interface TimeTick {
  time: number
  label: string
  context?: string
}

type TickUnit = Exclude<DateTimeUnit, 'week' | 'quarter'>

interface Scheme {
  unit: TickUnit
  ms: number
  counts: number[]
  label: string
  context?: string
}

const DAY = 86_400_000
const DATE = 'd LLL yyyy'
const SCHEMES: Scheme[] = [
  {
    unit: 'millisecond',
    ms: 1,
    counts: [1, 5, 10, 50, 100, 250, 500],
    label: 'mm:ss.SSS',
    context: `${DATE} HH'h'`,
  },
  { unit: 'second', ms: 1000, counts: [1, 2, 5, 10, 15, 30], label: 'HH:mm:ss', context: DATE },
  { unit: 'minute', ms: 60_000, counts: [1, 2, 5, 10, 15, 30], label: 'HH:mm', context: DATE },
  { unit: 'hour', ms: 3_600_000, counts: [1, 2, 3, 6, 12], label: 'HH:mm', context: DATE },
  { unit: 'day', ms: DAY, counts: [1, 2, 3, 7, 14], label: 'd LLL', context: 'yyyy' },
  { unit: 'month', ms: 30 * DAY, counts: [1, 2, 3, 6], label: 'LLL', context: 'yyyy' },
  { unit: 'year', ms: 365 * DAY, counts: [1, 2, 5, 10, 20, 50, 100, 1000, 100_000], label: 'yyyy' },
]

function isRound(moment: DateTime, unit: TickUnit, count: number): boolean {
  if (unit === 'month') return (moment.month - 1) % count === 0
  if (unit !== 'day') return moment.get(unit) % count === 0
  // Days count from the 1st; one that would crowd the next 1st is left out.
  return (moment.day - 1) % count === 0 && moment.daysInMonth! + 1 - moment.day >= count * 0.75
}

/**
 * At most about `most` ticks at round clock times of `timeZone`. They are true instants, so an hour that daylight
 * saving repeats or skips is shown as such, whatever the zone of the machine that draws them.
 */
export function timeTicks(from: number, to: number, timeZone: string, most: number): TimeTick[] {
  const least = (to - from) / Math.max(1, most)
  const scheme = SCHEMES.find(({ ms, counts }) => ms * counts.at(-1)! >= least)
  if (!scheme || !(to > from)) return []
  const { unit } = scheme
  const count = scheme.counts.find((candidate) => candidate * scheme.ms >= least)!
  // Hours and days are visited one by one, because their round values are not evenly spaced.
  const stride = unit === 'hour' || unit === 'day' ? 1 : count
  let moment: DateTime = DateTime.fromMillis(Math.floor(from), {
    zone: zoneOf(timeZone),
    locale: 'en-US',
  }).startOf(unit)
  if (stride > 1) moment = moment.minus({ [unit]: (moment.get(unit) - (unit === 'month' ? 1 : 0)) % count })

  const ticks: TimeTick[] = []
  let shown: string | undefined
  for (; moment.toMillis() <= to; moment = moment.plus({ [unit]: stride })) {
    if (moment.toMillis() < from || !isRound(moment, unit, count)) continue
    const context = scheme.context && moment.toFormat(scheme.context)
    ticks.push({
      time: moment.toMillis(),
      label: moment.toFormat(scheme.label),
      context: context === shown ? undefined : context,
    })
    shown = context
  }
  return ticks
}
