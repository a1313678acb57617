import { FAILED_TEST_LABELS, FailedTest, Validity } from '../../quality-code'
import { NO_VERDICT } from '../../series/qualifier-sets'
import { countOf, filterRuns } from '../../series/runs'
import { counted } from '../../wording'
import type { Edit } from '../operation'
import { choice, optional } from '../parameters'
import { withoutLocked } from './locks'
import { changedCodes, changedTags } from './rewrite-flags'

/** What a person may say of a point. 'unknown' withdraws a verdict. */
export type Verdict = 'okay' | 'questionable' | 'rejected' | 'missing' | 'unknown'

export const VERDICT_BITS: Readonly<Record<Verdict, number>> = {
  okay: Validity.OKAY,
  questionable: Validity.QUESTIONABLE,
  rejected: Validity.REJECTED,
  missing: Validity.MISSING,
  unknown: 0,
}

export const VERDICT_LABELS: Readonly<Record<Verdict, string>> = {
  okay: 'Okay',
  questionable: 'Questionable',
  rejected: 'Rejected',
  missing: 'Missing',
  unknown: 'No verdict',
}

export const markQuality: Edit<[verdict: Verdict, failedTest?: FailedTest | null]> = {
  kind: 'edit',
  label: 'Mark quality',
  doc: "gives a verdict; 'unknown' withdraws one",
  menu: 'Flags',
  needsSelection: true,
  extension: true,
  parameters: [
    choice('verdict', 'Verdict', VERDICT_LABELS),
    optional(choice('failedTest', 'Failed test', FAILED_TEST_LABELS)),
  ],
  formDefaults: () => ({ verdict: 'questionable' }),
  methods: [
    {
      name: 'mark',
      doc: "Gives a verdict, which no test will override. 'unknown' withdraws one. Values stay as they are.",
      parameters: [{ name: 'verdict', type: 'Verdict' }],
      optionsType: 'MarkOptions',
      options: [
        {
          name: 'failedTest',
          type: 'FailedTest',
          doc: "A test to record in the quality code as failed, such as 'ABSOLUTE_VALUE'.",
        },
      ],
    },
  ],
  plan({ series, selection }, verdict, failedTest) {
    const { runs: allowed, warnings } = withoutLocked(series, selection.runs)
    const { y } = series.columns
    const runs = verdict === 'okay' ? filterRuns(allowed, (i) => !series.isMissing(y[i])) : allowed
    const valueless = countOf(allowed) - countOf(runs)
    if (valueless > 0) warnings.push(`Skipped ${counted(valueless)} with no value, which cannot be okay.`)
    const bits = VERDICT_BITS[verdict] | (failedTest ? FailedTest[failedTest] : 0)
    const quality = changedCodes(series, runs, (code) => (code & ~Validity.MASK) | bits)
    const tags = changedTags(series, runs, (same) => same, VERDICT_BITS[verdict] || NO_VERDICT)
    return { patch: { kind: 'rewrite', runs, quality, tags }, warnings }
  },
  describe: (points, verdict, failedTest) =>
    (verdict === 'unknown' ? `Withdrew the verdict on ${points}` : `Marked ${points} ${verdict}`) +
    (failedTest ? ` (failed the ${FAILED_TEST_LABELS[failedTest]} test)` : ''),
}
