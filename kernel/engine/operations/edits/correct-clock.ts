import { TimeUnit } from '../../vocabulary'
import { describeDuration, toMilliseconds } from '../duration'
import type { Edit } from '../operation'
import { type ClockUnit, clockUnit, number } from '../parameters'
import { movePoints } from './move-points'

export const correctClock: Edit<[amount: number, unit: ClockUnit]> = {
  kind: 'edit',
  label: 'Correct clock drift',
  doc: 'moves times by nothing at the first point, rising to the amount at the last, to the nearest millisecond',
  menu: 'Points and times',
  needsSelection: true,
  extension: true,
  parameters: [number('amount', 'Move the last point by'), clockUnit],
  formDefaults: () => ({ amount: 1, unit: TimeUnit.MINUTE }),
  methods: [
    {
      name: 'correctClock',
      doc: 'Moves times by nothing at the first point, rising to `amount` at the last. For a clock that ran fast, it is negative.',
      parameters: ['amount', 'unit'],
    },
  ],
  plan({ series, selection: { runs, cutFrom } }, amount, unit) {
    const { x } = series.columns
    const first = cutFrom ?? x[runs[0]]
    const length = x[runs[runs.length - 1] - 1] - first
    const ms = toMilliseconds([amount, unit], series.rules)
    if (length === 0)
      throw new RangeError(
        'The points are all at one time, and clock drift needs a span. Shift them instead.',
      )
    if (-ms >= length) throw new RangeError('That would move the last point back to the first, or before it.')
    return movePoints(series, { runs }, (time) => time + Math.round(ms * ((time - first) / length)))
  },
  describe: (points, amount, unit) =>
    `Corrected the clock over ${points}, ending ${describeDuration([Math.abs(amount), unit])} ${amount < 0 ? 'earlier' : 'later'}`,
}
