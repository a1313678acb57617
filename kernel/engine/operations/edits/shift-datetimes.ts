import { Calendar } from '../../calendar'
import { TimeUnit } from '../../vocabulary'
import { describeDuration, toMilliseconds } from '../duration'
import type { Edit } from '../operation'
import { number, unit } from '../parameters'
import { movePoints } from './move-points'

function addMonths(time: number, months: number, overflow: boolean): number {
  const date = new Date(Math.floor(time))
  const day = date.getUTCDate()
  date.setUTCMonth(date.getUTCMonth() + months)
  // Day 0 is the last day of the month before.
  if (!overflow && date.getUTCDate() !== day) date.setUTCDate(0)
  return date.getTime() + (time - Math.floor(time))
}

export const shiftDatetimes: Edit<[amount: number, unit: TimeUnit]> = {
  kind: 'edit',
  label: 'Shift times',
  doc: "moves the points in time; whole months and years go by the record's calendar",
  menu: 'Points and times',
  needsSelection: true,
  parameters: [number('amount', 'Shift by'), unit],
  methods: [
    {
      name: 'shift',
      doc: 'Moves the points in time. A negative amount moves them earlier.',
      parameters: ['amount', 'unit'],
    },
  ],
  plan({ series, selection: { runs } }, amount, unit) {
    if (unit !== TimeUnit.MONTH && unit !== TimeUnit.YEAR) {
      const ms = toMilliseconds([amount, unit], series.rules)
      return movePoints(series, { runs }, (time) => time + ms)
    }
    if (!Number.isInteger(amount))
      throw new RangeError(
        `amount must be a whole number of months or years, not ${amount}. Shift by days instead.`,
      )
    const months = unit === TimeUnit.YEAR ? amount * 12 : amount
    const { localCalendar, monthsOverflow } = series.rules
    const calendar = new Calendar(localCalendar ? series.settings.timeZone : 'UTC')
    return movePoints(series, { runs }, (time) =>
      months === 0 ? time : calendar.toInstant(addMonths(calendar.toWall(time), months, monthsOverflow)),
    )
  },
  wasCorrected: (_, unit) => unit === TimeUnit.MONTH || unit === TimeUnit.YEAR,
  describe: (points, amount, unit) =>
    `Shifted ${points} ${describeDuration([Math.abs(amount), unit])} ${amount < 0 ? 'earlier' : 'later'}`,
}
