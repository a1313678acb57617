import { throwIfInterrupted } from '../../host'
import { editedCode, Replacement } from '../../quality-code'
import { withoutWorkers } from '../../scan/search'
import { checkSize } from '../../series/columns'
import { ADDED, allocateRows } from '../../series/rows'
import { NO_RUNS, RunsBuilder } from '../../series/runs'
import type { Selection } from '../../series/selection'
import type { Series } from '../../series/series'
import { messageOf } from '../../wording'
import { calendarFor, describeDuration, toMilliseconds } from '../duration'
import { eachGap, selectGaps } from '../filters/find-gaps'
import type { Edit } from '../operation'
import { boolean, type Duration, duration, number, type Range, range, type RangeInput } from '../parameters'
import { onLine, rejectedNeighbours } from './interpolate'
import { addRows } from './place-rows'
import { causeOf, interpolated, notFinite } from './rewrite-values'

/** The times that fill the gap after a point: `count` of them, from `timeAt(1)` on. */
type Filling = (left: number) => { count: number; timeAt: (n: number) => number }

function fillingBy(series: Series, step: Duration): Filling {
  const { x } = series.columns
  const ms = toMilliseconds(step, series.rules)
  if (ms < 1) throw new RangeError(`step must be at least a millisecond, not ${describeDuration(step)}.`)
  const calendar = calendarFor(step, series)
  const margin = series.rules.fillMargin * ms
  return (left) => {
    const from = x[left]
    const to = x[left + 1]
    // A logger that keeps to 24 hours through a change of the clocks shows it by a gap of whole steps.
    const timeAt =
      calendar && (to - from) % ms !== 0
        ? (n: number): number => calendar.toInstant(calendar.toWall(from) + n * ms)
        : (n: number): number => from + n * ms
    let count = Math.floor((to - from) / ms)
    // A reading that comes a little late is that step's reading, and needs no new point just before it.
    if (count > 0 && timeAt(count) >= to - margin) count--
    return { count, timeAt }
  }
}

/** NaN is never an argument. */
const blankOf = (noDataValue: number): number => (Number.isNaN(noDataValue) ? 0 : noDataValue)

export const fillGaps: Edit<
  [gap: Duration, step: Duration, interpolate: boolean, fillValue: number, range?: Range | null],
  [gap: Duration, step: Duration, interpolate: boolean, fillValue: number, range?: RangeInput | null]
> = {
  kind: 'edit',
  label: 'Fill gaps',
  doc: 'adds a point every `step` from the left end of each longer gap',
  menu: 'Points and times',
  needsSelection: false,
  parameters: [
    duration('gap', 'Gaps longer than'),
    duration('step', 'Add a point every'),
    boolean('interpolate', 'Interpolate'),
    number('fillValue', 'Otherwise fill with'),
    range,
  ],
  formDefaults: ({ noDataValue }) => ({ fillValue: blankOf(noDataValue) }),
  methods: [
    {
      name: 'fillGaps',
      doc: 'Adds a point every `step` inside each gap, interpolated unless a value is given, and resolves to their number.',
      parameters: ['step'],
      example: "await record.fillGaps([15, 'm'], { longerThan: [1, 'h'] })",
      optionsType: 'FillOptions',
      options: [
        {
          name: 'longerThan',
          gives: 'gap',
          doc: 'Fill only gaps longer than this. The default is the step.',
        },
        {
          name: 'value',
          gives: 'fillValue',
          doc: 'Give the new points this value, instead of interpolating.',
        },
      ],
      toArguments: ({ step, longerThan = step, value, range }, { noDataValue }) => [
        longerThan,
        step,
        value === undefined,
        value ?? blankOf(noDataValue),
        range,
      ],
      fromArguments: (gap, step, interpolate, fillValue) => ({
        step,
        longerThan: String(gap) === String(step) ? undefined : gap,
        value: interpolate ? undefined : fillValue,
      }),
    },
  ],
  plan({ series, origin }, gap, step, interpolate, fillValue, range) {
    const filling = fillingBy(series, step)
    const { runs: ends } = withoutWorkers(() => selectGaps(series, gap, range)) as Selection
    let total = 0
    eachGap(series, ends, gap, (left) => (total += filling(left).count))
    try {
      checkSize(series.length + total)
    } catch (error) {
      throw new RangeError(`${messageOf(error)} Use a longer step or a narrower range.`)
    }

    const { y } = series.columns
    const provenance = interpolate
      ? interpolated(origin)
      : { cause: causeOf(origin), replacement: Replacement.EXPLICIT }
    const rows = allocateRows(total)
    rows.source.fill(ADDED)
    const placed = new RunsBuilder()
    const neighbours: number[] = []
    let k = 0
    eachGap(series, ends, gap, (left) => {
      const { count, timeAt } = filling(left)
      const hasMissingEnd = series.rules.knowsMissing && (series.skips(y[left]) || series.skips(y[left + 1]))
      const constant = !interpolate ? fillValue : hasMissingEnd ? series.noDataValue : undefined
      if (constant === undefined && count > 0) neighbours.push(left, left + 1)
      placed.add(left + 1 + k, left + 1 + k + count)
      for (let n = 1; n <= count; n++, k++) {
        if ((k & 0xffff) === 0) throwIfInterrupted()
        const time = timeAt(n)
        const value = constant ?? onLine(series.columns, left, left + 1, time)
        if (constant === undefined && !Number.isFinite(value) && series.rules.knowsMissing)
          throw notFinite(series, time, value)
        rows.x[k] = time
        rows.y[k] = series.stored(value)
        rows.quality[k] = editedCode(0, provenance, series.isMissing(rows.y[k]))
      }
    })
    const warnings = rejectedNeighbours(series, Int32Array.from(neighbours))
    if (series.approvals.length > 0) {
      const result = addRows(series, rows)
      return { ...result, warnings: [...result.warnings, ...warnings] }
    }
    const insert = placed.finish()
    return { patch: { kind: 'splice', remove: NO_RUNS, insert, rows }, placed: insert, warnings }
  },
  wasCorrected: () => true,
  describe: (points, gap, step, interpolate, fillValue) =>
    `Filled gaps longer than ${describeDuration(gap)} with ${points}, ${describeDuration(step)} apart, ${interpolate ? 'interpolated' : `set to ${fillValue}`}`,
}
