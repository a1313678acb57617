import { type Runs, RunsBuilder } from '../../series/runs'
import type { Selection } from '../../series/selection'
import type { Series } from '../../series/series'
import type { TimeUnit } from '../../vocabulary'
import { calendarFor, describeDuration, isDays, longerThan, toMilliseconds } from '../duration'
import type { Filter } from '../operation'
import { type Duration, positive, type Range, range, type RangeInput, unit } from '../parameters'
import { search } from '../../scan/search'

/** Both ends of each gap longer than the duration, where both lie in the range. */
export function selectGaps(
  series: Series,
  duration: Duration,
  range?: Range | null,
): Selection | Promise<Selection> {
  const ms = toMilliseconds(duration, series.rules)
  const [start, end] = series.indexSpan(range)
  const longestStep = series.blocks.longestSteps()
  const found = search(series, [start + 1, end], { kind: 'gap', longerThan: ms }, (b) =>
    longestStep[b] > ms ? 'read' : 'none',
  )
  if (!calendarFor(duration, series)) return found
  const byCalendar = (candidates: Selection): Selection => {
    const ends = new RunsBuilder()
    eachGap(series, candidates.runs, duration, (left) => ends.add(left, left + 2))
    return { ...candidates, runs: ends.finish() }
  }
  return found instanceof Promise ? found.then(byCalendar) : byCalendar(found)
}

/** Visits the point before each gap. Neighbours within a run of `ends` may be the ends of different gaps. */
export function eachGap(series: Series, ends: Runs, duration: Duration, visit: (left: number) => void): void {
  const { x } = series.columns
  const isGap = longerThan(duration, series)
  for (let r = 0; r < ends.length; r += 2)
    for (let left = ends[r]; left + 1 < ends[r + 1]; left++) if (isGap(x[left], x[left + 1])) visit(left)
}

export const findGaps: Filter<
  [amount: number, unit: TimeUnit, range?: Range | null],
  [amount: number, unit: TimeUnit, range?: RangeInput | null]
> = {
  kind: 'filter',
  label: 'Gaps',
  doc: 'both ends of each longer gap, where both are inside the range',
  menu: 'By time',
  parameters: [positive('amount', 'Longer than'), unit, range],
  methods: [
    {
      name: 'gaps',
      doc: 'Both ends of each gap longer than this.',
      parameters: ['amount', 'unit'],
    },
  ],
  select: (series, amount, unit, range) => selectGaps(series, [amount, unit], range),
  wasCorrected: (_, unit) => isDays(unit),
  describe: (amount, unit) => `beside gaps longer than ${describeDuration([amount, unit])}`,
}
