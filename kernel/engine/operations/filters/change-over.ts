import { throwIfInterrupted } from '../../host'
import { settleOn } from '../../scan/limits'
import { RunsBuilder } from '../../series/runs'
import { describeDuration, toMilliseconds } from '../duration'
import type { Filter } from '../operation'
import { type Duration, duration, notNegative, type Range, range, type RangeInput } from '../parameters'

export const changeOver: Filter<
  [window: Duration, limit: number, range?: Range | null],
  [window: Duration, limit: number, range?: RangeInput | null]
> = {
  kind: 'filter',
  label: 'Change over a window',
  doc: 'points that end a window, both ends included, whose highest and lowest values differ by more than the limit',
  menu: 'By value',
  extension: true,
  parameters: [duration('window', 'Within'), notNegative('limit', 'values differ by more than'), range],
  formDefaults: ({ unusual, pointsPerHour }) => ({
    window: pointsPerHour >= 2 ? [1, 'h'] : [Math.ceil(4 / pointsPerHour), 'h'],
    limit: unusual((value, before) => 2 * Math.abs(value - before)),
  }),
  methods: [
    {
      name: 'changeOver',
      doc: "Points that end a window in which the range of values exceeds `limit`: `changeOver([1, 'h'], 2)`.",
      parameters: ['window', 'limit'],
    },
  ],
  select(series, window, limit, range) {
    const { x, y } = series.columns
    const width = toMilliseconds(window, series.rules)
    const [start, end] = series.indexSpan(range)
    const [first] = start < end ? series.indexSpan([x[start] - width]) : [end]
    // Each queue holds the window's points that no later one has passed, so its head is the highest or the lowest.
    const [highs, lows] = [new Uint32Array(end - first), new Uint32Array(end - first)]
    let [highHead, highTail, lowHead, lowTail] = [0, 0, 0, 0]
    const found = new RunsBuilder()
    for (let i = first; i < end; i++) {
      if ((i & 0xffff) === 0) throwIfInterrupted()
      if (series.isMissing(y[i])) continue
      while (highTail > highHead && y[highs[highTail - 1]] <= y[i]) highTail--
      while (lowTail > lowHead && y[lows[lowTail - 1]] >= y[i]) lowTail--
      highs[highTail++] = lows[lowTail++] = i
      while (x[highs[highHead]] < x[i] - width) highHead++
      while (x[lows[lowHead]] < x[i] - width) lowHead++
      const high = y[highs[highHead]]
      const low = y[lows[lowHead]]
      if (i >= start && settleOn(limit, high - low, Math.abs(high) + Math.abs(low)) > limit)
        found.add(i, i + 1)
    }
    return { runs: found.finish() }
  },
  describe: (window, limit) => `that end a change of more than ${limit} within ${describeDuration(window)}`,
}
