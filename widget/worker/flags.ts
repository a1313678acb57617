import type { Method } from '../../kernel/engine/operations'
import { qualifiedRuns } from '../../kernel/engine/operations/filters/qualifier'
import type { Marks, View } from '../../kernel/engine/plot'
import { isProtected, MODIFIED, PROTECTED, Validity, validityOf } from '../../kernel/engine/quality-code'
import { filterRuns, NO_RUNS, type Runs, RunsBuilder, runsWhere } from '../../kernel/engine/series/runs'
import { describeQuality, phrasesOf } from '../../kernel/quality/code'
import type { Workspace } from './workspace'
import { glyphMarks } from './glyph-marks'

export type FlagKind = 'questionable' | 'rejected' | 'marked missing' | 'protected' | 'qualified'

/** Where each kind of flag is in view. A kind that no point has is left out. */
export type FlagMarks = Partial<Record<FlagKind, Marks>>

const DRAWN_BITS = Validity.QUESTIONABLE | Validity.REJECTED | Validity.MISSING | PROTECTED

/** Only these steps bring about a flag that is drawn, so a record without them need not be searched after each edit. */
const FLAGGING: readonly Method[] = ['MARK_QUALITY', 'PROTECT', 'FLAG_QARTOD']

function flaggedRuns({ series, history }: Workspace): Record<FlagKind, Runs> {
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

export function flagMarks(workspace: Workspace, view: View): FlagMarks {
  return workspace.keep('flags', [view.from, view.to, view.width], () =>
    Object.fromEntries(
      Object.entries(workspace.keep('flagged runs', [], () => flaggedRuns(workspace)))
        .filter(([, runs]) => runs.length > 0)
        .map(([kind, runs]) => [kind, glyphMarks(workspace.points, runs, view)]),
    ),
  )
}

/** The places among `codes` that are questionable or rejected. */
export const doubtedIn = (codes?: Uint32Array): Runs =>
  codes
    ? runsWhere(0, codes.length, (k) => (codes[k] & (Validity.QUESTIONABLE | Validity.REJECTED)) !== 0)
    : NO_RUNS

/** A point's code in words, and its qualifiers. */
export function flagLines({ record, series }: Workspace, index: number): string[] {
  const code = series.columns.quality[index]
  const qualifiers = record.qualifiersAt(index)
  return [
    ...(code === 0 ? [] : [`${describeQuality(code)}. Code ${code}`]),
    ...(qualifiers.length === 0 ? [] : [`Qualified as ${qualifiers.map((text) => `“${text}”`).join(', ')}`]),
  ]
}

/** A point's flags, as briefly as a table's cell needs. */
export function flagsText({ record, series }: Workspace, index: number): string {
  const code = series.columns.quality[index]
  const verdict = validityOf(code) ? phrasesOf(code)[0].toLowerCase() : ''
  return [
    verdict,
    isProtected(code) && 'protected',
    ...record.qualifiersAt(index),
    code & MODIFIED && 'modified',
  ]
    .filter(Boolean)
    .join(', ')
}
