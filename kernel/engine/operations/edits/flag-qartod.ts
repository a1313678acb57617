import { describeTests, type QartodConfig, type QartodSettings, type TestName } from '../../qartod/config'
import { qartodConfig } from '../../qartod/document'
import { FAIL, GOOD, MISSING, SUSPECT, UNKNOWN } from '../../qartod/flags'
import { doubtsAbout, overallOf, runTests } from '../../qartod/run'
import { FailedTest, repaired, SCREENED, Validity, validityOf } from '../../quality-code'
import { ADDED } from '../../series/rows'
import { countOf, runsWhere } from '../../series/runs'
import type { Series } from '../../series/series'
import { counted, formatCount } from '../../wording'
import { loneValuesWarningFor } from '../lone-values'
import type { Edit } from '../operation'
import { type Range, range, type RangeInput } from '../parameters'
import { withoutLocked } from './locks'

/** CWMS has no bits for QARTOD's tests, so each takes the nearest in meaning. Stored codes depend on this table. */
const FAILED_BITS: Record<TestName, number> = {
  gross_range_test: FailedTest.ABSOLUTE_VALUE,
  climatology_test: FailedTest.DISTRIBUTION,
  spike_test: FailedTest.RELATIVE_VALUE,
  rate_of_change_test: FailedTest.RATE_OF_CHANGE,
  flat_line_test: FailedTest.CONSTANT_VALUE,
  attenuated_signal_test: FailedTest.DURATION_VALUE,
}

const VALIDITIES = Object.assign(new Uint8Array(MISSING + 1), {
  [GOOD]: Validity.OKAY,
  [SUSPECT]: Validity.QUESTIONABLE,
  [FAIL]: Validity.REJECTED,
  [MISSING]: Validity.MISSING,
})

/** Whether a person marked the point with the verdict that it has, or it came with the data. */
function isJudged({ columns, qualifiers, raw }: Series, i: number, validity: number): boolean {
  const source = columns.source[i]
  const given =
    qualifiers.marks[columns.tags[i]] || (source === ADDED ? 0 : validityOf(raw.quality?.[source] ?? 0))
  return given === validity
}

export const flagQartod: Edit<
  [config: QartodSettings, range?: Range | null],
  [config: QartodConfig, range?: RangeInput | null]
> = {
  kind: 'edit',
  label: 'Flag with QARTOD',
  doc: 'writes the results of [QARTOD tests](qartod.md) into the quality codes',
  menu: 'Flags',
  needsSelection: false,
  extension: true,
  parameters: [qartodConfig, range],
  methods: [
    {
      name: 'flagQartod',
      doc: "Runs QARTOD tests and writes their results into the quality codes. A person's verdict stands. Resolves to the number of points tested.",
      parameters: ['config'],
      example: 'await record.flagQartod({ gross_range_test: { fail_span: [-1, 35] } })',
    },
  ],
  plan({ series }, config, range) {
    const results = runTests(series, config)
    const overall = overallOf(results, series.length)
    const { runs, warnings } = withoutLocked(
      series,
      runsWhere(...series.indexSpan(range), (i) => overall[i] !== UNKNOWN),
    )
    const before = series.columns.quality
    const quality = new Uint32Array(countOf(runs))
    const counts = new Uint32Array(MISSING + 1)
    let disputed = 0
    for (let r = 0, k = 0; r < runs.length; r += 2)
      for (let i = runs[r], end = runs[r + 1]; i < end; i++, k++) {
        const flag = overall[i]
        const doubted = flag === SUSPECT || flag === FAIL
        let code = repaired(before[i]) | SCREENED
        if (doubted)
          for (const [name, flags] of results)
            if (flags[i] === SUSPECT || flags[i] === FAIL) code |= FAILED_BITS[name]
        const held = code & Validity.MASK
        const found = VALIDITIES[flag]
        if (held !== 0 && isJudged(series, i, held))
          disputed += doubted && held !== Validity.MISSING && held < found ? 1 : 0
        // Validity bits rise with severity, so one step's tests never pardon what another's found.
        else if (found > held || flag === MISSING) code = (code & ~Validity.MASK) | found
        quality[k] = code
        counts[flag]++
      }
    if (disputed > 0)
      warnings.push(
        `The tests flagged ${counted(disputed)} that already had a verdict from a person or the file. That verdict was kept.`,
      )
    return {
      patch: { kind: 'rewrite', runs, quality },
      outcome: { summary: `${formatCount(counts[SUSPECT])} suspect, ${formatCount(counts[FAIL])} failed` },
      warnings: [...doubtsAbout(config), ...loneValuesWarningFor(series, config), ...warnings],
    }
  },
  describe: (points, config) => `Ran QARTOD ${describeTests(config)} on ${points}`,
}
