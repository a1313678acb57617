import { repeatKinds } from '../../series/repeats'
import { RunsBuilder } from '../../series/runs'
import type { Filter } from '../operation'
import { choice, optional, type Range, range, type RangeInput } from '../parameters'

/** Which of the points that share a time are meant. */
export type Repeats = 'all' | 'all but first' | 'all but last' | 'copies' | 'conflicts'

const LABELS: Record<Repeats, string> = {
  all: 'All at each time',
  copies: 'Copies, which can go with nothing lost',
  conflicts: 'Conflicts, which disagree',
  'all but first': 'All but the first',
  'all but last': 'All but the last',
}

export const repeatedTimes: Filter<
  [which?: Repeats | null, range?: Range | null],
  [which?: Repeats | null, range?: RangeInput | null]
> = {
  kind: 'filter',
  label: 'Repeated times',
  doc: 'points that share a time',
  menu: 'By time',
  extension: true,
  parameters: [{ ...optional(choice('which', 'Which', LABELS)), optional: false }, range],
  methods: [
    {
      name: 'repeatedTimes',
      doc: "Points that share a time: 'all' of them, 'copies' that can go with nothing lost, 'conflicts' that disagree, 'all but first' or 'all but last'.",
      parameters: [{ name: 'which', optional: true, default: 'all', type: 'Repeats' }],
    },
  ],
  select(series, which, range) {
    const { x } = series.columns
    const [start, end] = series.indexSpan(range)
    if (which === 'copies' || which === 'conflicts')
      return { runs: repeatKinds(series.columns, (value) => series.isMissing(value), start, end)[which] }
    const found = new RunsBuilder()
    for (let i = start + 1; i < end; i++)
      if (x[i] === x[i - 1])
        found.add(which === 'all but first' ? i : i - 1, which === 'all but last' ? i : i + 1)
    return { runs: found.finish() }
  },
  describe: (which) =>
    `at repeated times${which && which !== 'all' ? ` (${which.replace('but', 'but the')})` : ''}`,
}
