import { throwIfInterrupted } from '../../host'
import { editedCode, Replacement } from '../../quality-code'
import { searchInline } from '../../scan/search'
import { checkSize } from '../../series/columns'
import { ADDED, allocateRows } from '../../series/rows'
import { NO_RUNS, RunsBuilder } from '../../series/runs'
import type { Series } from '../../series/series'
import { messageOf } from '../../wording'
import { describeDuration, toMilliseconds } from '../duration'
import { gapSearch } from '../filters/find-gaps'
import type { Edit } from '../operation'
import { boolean, type Duration, duration, number, type Range, range, type RangeInput } from '../parameters'
import { onLine } from './interpolate'
import { addRows } from './place-rows'
import { causeOf, interpolated, notFinite } from './rewrite-values'

/** Calls `visit` with the index before each gap and the number of points that fit strictly inside it. */
type GapWalk = (visit: (left: number, count: number) => void) => void

function gapsOf(series: Series, longerThan: number, step: number, range?: Range | null): GapWalk {
  const { x } = series.columns
  const { runs } = searchInline(...gapSearch(series, longerThan, range))
  return (visit) => {
    for (let r = 0; r < runs.length; r += 2)
      for (let left = runs[r]; left + 1 < runs[r + 1]; left++) {
        const length = x[left + 1] - x[left]
        if (length <= longerThan) continue
        const steps = Math.floor(length / step)
        visit(left, steps > 0 && x[left] + steps * step >= x[left + 1] ? steps - 1 : steps)
      }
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
    const stepMs = toMilliseconds(step, series.rules)
    if (stepMs < 1)
      throw new RangeError(`step must be at least a millisecond, not ${describeDuration(step)}.`)
    const eachGap = gapsOf(series, toMilliseconds(gap, series.rules), stepMs, range)
    let total = 0
    eachGap((_, count) => (total += count))
    try {
      checkSize(series.length + total)
    } catch (error) {
      throw new RangeError(`${messageOf(error)} Use a longer step or a narrower range.`)
    }

    const { x, y } = series.columns
    const provenance = interpolate
      ? interpolated(origin)
      : { cause: causeOf(origin), replacement: Replacement.EXPLICIT }
    const rows = allocateRows(total)
    rows.source.fill(ADDED)
    const placed = new RunsBuilder()
    let k = 0
    eachGap((left, count) => {
      const hasMissingEnd = series.rules.knowsMissing && (series.skips(y[left]) || series.skips(y[left + 1]))
      const constant = !interpolate ? fillValue : hasMissingEnd ? series.noDataValue : undefined
      placed.add(left + 1 + k, left + 1 + k + count)
      for (let n = 1; n <= count; n++, k++) {
        if ((k & 0xffff) === 0) throwIfInterrupted()
        const time = x[left] + n * stepMs
        const value = constant ?? onLine(series, left, left + 1, time)
        if (constant === undefined && !Number.isFinite(value) && series.rules.knowsMissing)
          throw notFinite(series, time, value)
        rows.x[k] = time
        rows.y[k] = series.stored(value)
        rows.quality[k] = editedCode(0, provenance, series.isMissing(rows.y[k]))
      }
    })
    if (series.approvals.length > 0) return addRows(series, rows)
    const insert = placed.finish()
    return { patch: { kind: 'splice', remove: NO_RUNS, insert, rows }, placed: insert, warnings: [] }
  },
  describe: (points, gap, step, interpolate, fillValue) =>
    `Filled gaps longer than ${describeDuration(gap)} with ${points}, ${describeDuration(step)} apart, ${interpolate ? 'interpolated' : `set to ${fillValue}`}`,
}
