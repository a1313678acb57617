import { describeTests, type QartodConfig, type QartodSettings } from '../../qartod/config'
import { qartodConfig } from '../../qartod/document'
import { FAIL, SUSPECT } from '../../qartod/flags'
import { overallOf, runTests } from '../../qartod/run'
import { runsWhere } from '../../series/runs'
import { loneValuesWarningFor } from '../lone-values'
import type { Filter } from '../operation'
import { choices, optional, type Range, range, type RangeInput } from '../parameters'

/** The QARTOD flags that a filter can select. */
export type QartodResult = 'suspect' | 'fail'

const BOTH: readonly QartodResult[] = ['suspect', 'fail']

/** The tests see the whole series, so a range changes no flag: it only limits what is selected. */
export const qartod: Filter<
  [config: QartodSettings, results?: readonly QartodResult[] | null, range?: Range | null],
  [config: QartodConfig, results?: QartodResult | readonly QartodResult[] | null, range?: RangeInput | null]
> = {
  kind: 'filter',
  label: 'QARTOD tests',
  doc: 'points that the tests find suspect or fail',
  menu: 'By flag',
  extension: true,
  parameters: [
    qartodConfig,
    optional(choices('results', 'Select', { suspect: 'Suspect', fail: 'Fail' })),
    range,
  ],
  formDefaults: () => ({ results: BOTH }),
  methods: [
    {
      name: 'qartod',
      doc: 'Points that QARTOD tests find suspect or fail: `qartod({ spike_test: { fail_threshold: 2 } })`.',
      parameters: ['config'],
      optionsType: 'QartodOptions',
      options: [
        {
          name: 'only',
          gives: 'results',
          kind: 'choice',
          type: 'QartodResult',
          doc: 'Select only the points with this flag. The default is both.',
        },
      ],
      fromArguments: (config, results) => ({ config, only: results?.length === 1 ? results[0] : results }),
    },
  ],
  select(series, config, results, range) {
    const flags = overallOf(runTests(series, config), series.length)
    const [suspect, fail] = BOTH.map((result) => (results ?? BOTH).includes(result))
    const isWanted = (i: number): boolean => (flags[i] === SUSPECT && suspect) || (flags[i] === FAIL && fail)
    return { runs: runsWhere(...series.indexSpan(range), isWanted) }
  },
  warnings: (series, _, config) => loneValuesWarningFor(series, config),
  describe: (config, results) =>
    `that QARTOD flags ${(results ?? BOTH).join(' or ')} (${describeTests(config)})`,
}
