import type { Method } from '../../kernel/engine/operations'
import { qualifiedRuns } from '../../kernel/engine/operations/filters/qualifier'
import type { Marks, View } from '../../kernel/engine/plot'
import { isProtected, MODIFIED, PROTECTED, Validity, validityOf } from '../../kernel/engine/quality-code'
import { filterRuns, NO_RUNS, type Runs, RunsBuilder, runsWhere } from '../../kernel/engine/series/runs'
import { describeQuality, phrasesOf } from '../../kernel/quality/code'
import type { Bench } from './bench'
import { glyphMarks } from './glyph-marks'
import type { TableColumn } from './rows'

export type FlagKind = 'questionable' | 'rejected' | 'marked missing' | 'protected' | 'qualified'

/** Where each kind of flag is in view. A kind that no point has is left out. */
export type FlagMarks = Partial<Record<FlagKind, Marks>>

const DRAWN_BITS = Validity.QUESTIONABLE | Validity.REJECTED | Validity.MISSING | PROTECTED

/** Only these steps bring about a flag that is drawn, so a record without them need not be searched after each edit. */
const FLAGGING: readonly Method[] = ['MARK_QUALITY', 'PROTECT', 'FLAG_QARTOD']

function flaggedRuns({ series, history }: Bench): Record<FlagKind, Runs> {
  const { quality, y, length } = series.columns
  const drawn = new RunsBuilder()
  if (series.raw.quality || history.entries.some(({ step }) => FLAGGING.includes(step.method)))
    for (let i = 0; i < length; i++) if (quality[i] & DRAWN_BITS) drawn.add(i, i + 1)
  const runs = drawn.finish()
  const judged = (validity: number): Runs => filterRuns(runs, (i) => validityOf(quality[i]) === validity)
  return {
    questionable: judged(Validity.QUESTIONABLE),
    rejected: judged(Validity.REJECTED),
    // A point with no value already has its mark, in the lane under the plot.
    'marked missing': filterRuns(judged(Validity.MISSING), (i) => !series.isMissing(y[i])),
    protected: filterRuns(runs, (i) => isProtected(quality[i])),
    qualified: qualifiedRuns(series, null, [0, length]),
  }
}

export function flagMarks(bench: Bench, view: View): FlagMarks {
  return bench.keep('flags', [view.from, view.to, view.width], () =>
    Object.fromEntries(
      Object.entries(bench.keep('flagged runs', [], () => flaggedRuns(bench)))
        .filter(([, runs]) => runs.length > 0)
        .map(([kind, runs]) => [kind, glyphMarks(bench.points, runs, view)]),
    ),
  )
}

/** The places among `codes` that are questionable or rejected. */
export const doubtedIn = (codes?: Uint32Array): Runs =>
  codes
    ? runsWhere(0, codes.length, (k) => (codes[k] & (Validity.QUESTIONABLE | Validity.REJECTED)) !== 0)
    : NO_RUNS

/** A point's code in words, and its qualifiers. */
export function flagLines({ record, series }: Bench, index: number): string[] {
  const code = series.columns.quality[index]
  const qualifiers = record.qualifiersAt(index)
  return [
    ...(code === 0 ? [] : [`${describeQuality(code)}. Code ${code}`]),
    ...(qualifiers.length === 0 ? [] : [`Qualified as ${qualifiers.map((text) => `“${text}”`).join(', ')}`]),
  ]
}

export const flagsColumn: TableColumn = {
  label: 'Flags',
  width: 72,
  text({ record, series }, index) {
    const code = series.columns.quality[index]
    return [
      validityOf(code) ? phrasesOf(code)[0].toLowerCase() : '',
      isProtected(code) ? 'protected' : '',
      ...record.qualifiersAt(index),
      code & MODIFIED ? 'modified' : '',
    ]
      .filter(Boolean)
      .join(', ')
  },
  hint: (bench, index) => flagLines(bench, index).join('\n') || 'Unscreened. Code 0',
}
