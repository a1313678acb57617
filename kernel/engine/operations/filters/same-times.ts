import { packNumbers, unpackNumbers } from '../../series/packed-numbers'
import { gather } from '../../series/rows'
import { RunsBuilder } from '../../series/runs'
import { describeDuration, toMilliseconds } from '../duration'
import type { Filter } from '../operation'
import { type Duration, duration, optional } from '../parameters'
import { checkPackedTimes, type Taken, taken } from '../taken'

export interface TakenTimes extends Taken {
  readonly times: string
}

export const sameTimes: Filter<
  [selection: TakenTimes, within?: Duration | null],
  [selection: object, within?: Duration | null]
> = {
  kind: 'filter',
  label: 'Same times as',
  doc: "points at the times that it took from another record's selection",
  menu: 'By time',
  extension: true,
  parameters: [
    taken<TakenTimes>({
      name: 'selection',
      label: 'The points selected in',
      lender: 'selection',
      fields: { times: checkPackedTimes },
      take: (_, { series, runs }) => ({ times: packNumbers(gather(series.columns.x, runs)) }),
    }),
    optional(duration('within', 'Give or take')),
  ],
  methods: [
    {
      name: 'sameTimesAs',
      doc: "The points at the times of another record's selection.",
      example: "await temp.select.sameTimesAs(cond.select.below(5)).mark('rejected')",
      parameters: ['selection'],
      optionsType: 'SameTimesOptions',
      options: [{ name: 'within', doc: 'Also take the points this near to one of those times.' }],
    },
  ],
  select(series, { times }, within) {
    const { x, length } = series.columns
    const reach = within ? toMilliseconds(within, series.rules) : 0
    const found = new RunsBuilder()
    let [start, end] = [0, 0]
    for (const time of unpackNumbers(times)) {
      while (start < length && x[start] < time - reach) start++
      while (end < length && x[end] <= time + reach) end++
      found.add(start, end)
    }
    return { runs: found.finish() }
  },
  warnings({ columns: { x } }, found, { name, times }) {
    const isMissed =
      found.length === 0 && unpackNumbers(times).some((time) => time > x[0] && time < x[x.length - 1])
    return isMissed
      ? [
          `No point is at a time selected in ${name}. If the two read at different times, say how near is enough: { within: [5, 'm'] }.`,
        ]
      : []
  },
  describe: ({ name }, within) =>
    `${within ? `within ${describeDuration(within)} of` : 'at'} the times selected in ${name}`,
}
