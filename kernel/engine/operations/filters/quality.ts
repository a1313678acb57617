import { FAILED_TESTS, FailedTest, MODIFIED, PROTECTED, SCREENED, validityOf } from '../../quality-code'
import { runsWhere } from '../../series/runs'
import { type Verdict, VERDICT_BITS, VERDICT_LABELS } from '../edits/mark-quality'
import type { Filter } from '../operation'
import { choices, type Range, range, type RangeInput } from '../parameters'

/** Something that a quality code says. 'failed' is any failed test; a test's name is that one. */
export type QualityFlag = Verdict | 'unscreened' | 'modified' | 'protected' | 'failed' | FailedTest

const BITS: Partial<Record<QualityFlag, number>> = {
  ...VERDICT_BITS,
  modified: MODIFIED,
  protected: PROTECTED,
  failed: FAILED_TESTS,
  ...FailedTest,
}

const COMMON = {
  ...VERDICT_LABELS,
  unscreened: 'Unscreened',
  modified: 'Modified',
  protected: 'Protected',
  failed: 'Failed a test',
}

const TESTS = Object.fromEntries(Object.keys(FailedTest).map((name) => [name, name])) as Record<
  FailedTest,
  string
>

const flags = choices<QualityFlag>('flags', 'Any of', { ...COMMON, ...TESTS })

const wordsFor = (flag: QualityFlag): string =>
  flag in TESTS ? `failed ${flag}` : COMMON[flag as keyof typeof COMMON].toLowerCase()

export const quality: Filter<
  [flags: readonly QualityFlag[], range?: Range | null],
  [flags: QualityFlag | readonly QualityFlag[], range?: RangeInput | null]
> = {
  kind: 'filter',
  label: 'By quality',
  doc: "points with any of the flags: a verdict, 'unscreened', 'modified', 'protected', 'failed' or a test's name",
  menu: 'By flag',
  extension: true,
  // A form has no room for each test by name.
  parameters: [{ ...flags, choices: flags.choices!.filter(({ value }) => value in COMMON) }, range],
  formDefaults: () => ({ flags: ['questionable', 'rejected'] }),
  methods: [
    {
      name: 'flagged',
      doc: "Points whose quality code has any of these flags: `flagged(['questionable', 'rejected'])`.",
      parameters: [{ name: 'flags', type: 'QualityFlag', choices: flags.choices }],
    },
  ],
  select(series, flags, range) {
    const codes = series.columns.quality
    const bits = flags.reduce((all, flag) => all | (BITS[flag] ?? 0), 0)
    const [unknown, unscreened] = [flags.includes('unknown'), flags.includes('unscreened')]
    const matches = (code: number): boolean =>
      (code & bits) !== 0 || (unknown && validityOf(code) === 0) || (unscreened && !(code & SCREENED))
    return { runs: runsWhere(...series.indexSpan(range), (i) => matches(codes[i])) }
  },
  describe: (flags) => `by quality (${flags.map(wordsFor).join(' or ')})`,
}
