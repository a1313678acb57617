import { Calendar, DAY } from '../../calendar'
import { filterRuns } from '../../series/runs'
import { describeDuration, toMilliseconds } from '../duration'
import type { Edit } from '../operation'
import { type ClockUnit, clockUnit, positive } from '../parameters'
import { movePoints } from './move-points'

export const snap: Edit<[amount: number, unit: ClockUnit]> = {
  kind: 'edit',
  label: 'Snap times to a grid',
  doc: "moves each point to the nearest multiple of that interval on the record's clock; halfway goes to the later",
  menu: 'Points and times',
  needsSelection: true,
  extension: true,
  parameters: [positive('amount', 'To the nearest'), clockUnit],
  methods: [
    {
      name: 'snap',
      doc: "Moves each point to the nearest time on a grid, counted from midnight in the record's zone: `snap(15, 'm')`.",
      parameters: ['amount', 'unit'],
    },
  ],
  plan({ series, selection }, amount, unit) {
    const step = toMilliseconds([amount, unit], series.rules)
    if (!Number.isInteger(step) || (DAY % step !== 0 && step % DAY !== 0))
      throw new RangeError(
        `A grid must divide a day evenly, or be whole days, and ${describeDuration([amount, unit])} does not.`,
      )
    const calendar = new Calendar(series.settings.timeZone)
    const snapped = (time: number): number => {
      const offset = calendar.offsetAt(time)
      const wall = Math.round((time + offset) / step) * step
      // Keeping the offset tells apart the two passes through the hour that the clocks repeat.
      const moved = wall - offset
      return calendar.toWall(moved) % step === 0 ? moved : calendar.toInstant(wall)
    }
    const { x } = series.columns
    return movePoints(series, { runs: filterRuns(selection.runs, (i) => snapped(x[i]) !== x[i]) }, snapped)
  },
  describe: (points, amount, unit) => `Snapped ${points} to the nearest ${describeDuration([amount, unit])}`,
}
