import { NO_RUNS, type Runs, runsWhere } from '../../series/runs'
import type { IndexSpan, Series } from '../../series/series'
import { quoted } from '../../wording'
import type { Filter } from '../operation'
import { optional, type Range, range, type RangeInput, texts } from '../parameters'

/** The points with any of the `wanted` qualifiers, or with any at all if there is no list. */
export function qualifiedRuns(
  series: Series,
  wanted: readonly string[] | null | undefined,
  [start, end]: IndexSpan,
): Runs {
  const matches = Uint8Array.from(series.qualifiers.sets, (set) =>
    Number(set.some((text) => wanted?.includes(text) ?? true)),
  )
  const { tags } = series.columns
  return matches.includes(1) ? runsWhere(start, end, (i) => matches[tags[i]] === 1) : NO_RUNS
}

export const qualifier: Filter<
  [qualifiers?: readonly string[] | null, range?: Range | null],
  [qualifiers?: string | readonly string[] | null, range?: RangeInput | null]
> = {
  kind: 'filter',
  label: 'By qualifier',
  doc: 'points with any of the qualifiers, or with any at all',
  menu: 'By flag',
  extension: true,
  parameters: [optional(texts('qualifiers', 'Qualifier')), range],
  methods: [
    {
      name: 'qualified',
      doc: 'Points with any of these qualifiers, or with any at all if none is named.',
      parameters: [{ name: 'qualifiers', nullable: true }],
    },
  ],
  select: (series, wanted, range) => ({ runs: qualifiedRuns(series, wanted, series.indexSpan(range)) }),
  describe: (wanted) => (wanted ? `qualified as ${wanted.map(quoted).join(' or ')}` : 'with a qualifier'),
}
