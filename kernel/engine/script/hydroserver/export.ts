import { describeEntry, type Entry } from '../../history/entry'
import { stepNamer } from '../../history/numbering'
import { throwIfInterrupted, warnInCell } from '../../host'
import { operationOf } from '../../operations'
import { engineOf, type ObservationRecord } from '../../record'
import { NO_CHANGE, type Patch } from '../../series/patch'
import { oneRun, toIndices } from '../../series/runs'
import { Series } from '../../series/series'
import { counted } from '../../wording'
import { QC_SCRIPT_VERSION, type QcScript } from '../format'
import { showingScript } from '../script-view'
import { rawWindow, settingsHeader } from '../serialize'
import { Mirror } from './mirror'
import { type PastEdit, Translator } from './translator'

/** A history in the form that HydroServer's QC app reads. */
export interface HydroServerExport {
  /** Version '1', with only qc-utils' sixteen operations and bare indices. */
  script: QcScript
  /** The history items, counted from 0, whose numbers had to be written out in whole or in part. */
  rewritten: number[]
  /** What the script cannot say, in sentences. */
  notCarried: string[]
}

/**
 * Rewrites a record's history for HydroServer. Replayed there, it gives this record's times, and its values to
 * float32 precision. Steps stay as they are where qc-utils computes the same; the rest are written as their results.
 * @example await writeScript((await exportForHydroServer(temp)).script, 'for-hydroserver.json')
 */
export async function exportForHydroServer(record: ObservationRecord): Promise<HydroServerExport> {
  const { series, history } = engineOf(record)
  const exported = await history.read(() => exportOf(record, series, history.entries))
  for (const loss of exported.notCarried) warnInCell(`Not carried to HydroServer: ${loss}`)
  return exported
}

async function exportOf(
  record: ObservationRecord,
  series: Series,
  entries: readonly Entry[],
): Promise<HydroServerExport> {
  const { ours, edits } = rewound(series, entries)
  const translator = new Translator(ours, new Mirror(ours))
  const { operations, mirror } = translator
  const { rewritten, notCarried } = await translateEdits(translator, edits)
  if (operations.some(({ note, author }) => note ?? author))
    notCarried.push('Notes and authors are in the file, but HydroServer ignores them.')
  const script: QcScript = {
    version: QC_SCRIPT_VERSION,
    createdAt: new Date().toISOString(),
    window: rawWindow(series),
    gaugebook: { ...settingsHeader(record), dialect: 'qc-utils', noDataValue: mirror.noDataValue },
    operations,
  }
  return { script: showingScript(script), rewritten, notCarried }
}

/** A copy of a series taken back to its raw data, and the edits that lead forward from there. */
export interface RewoundHistory {
  ours: Series
  /** Steps that failed are among them. */
  edits: PastEdit[]
}

/** No step is run again, and later changes to the series do not reach the copy. */
export function rewound(series: Series, entries: readonly Entry[]): RewoundHistory {
  const ours = new Series(series.raw, series.qualifiers, series.settings, series.window)
  const [remove, insert] = [oneRun(0, ours.length), oneRun(0, series.length)]
  ours.apply({ kind: 'splice', remove, insert, rows: series.columns })
  const backwards = [...entries].reverse().map(({ patch }) => (patch ? ours.apply(patch) : NO_CHANGE))
  const patches = backwards.reverse()
  const nameOf = stepNamer(entries.map(({ step }) => step))
  const edits = entries.flatMap((entry, index): PastEdit[] => {
    const operation = operationOf(entry.step.method)
    if (operation.kind === 'filter' && entry.error === undefined) return []
    const filter = operation.kind === 'edit' && operation.needsSelection ? entries[index - 1] : undefined
    return [{ index, name: nameOf(index), entry, filter, patch: patches[index] }]
  })
  return { ours, edits }
}

/** Takes a translator through edits, and says what was lost on the way. */
export async function translateEdits(
  translator: Translator,
  edits: readonly PastEdit[],
  translate: (edit: PastEdit, k: number) => boolean | Promise<boolean> = (edit) => translator.translate(edit),
): Promise<Omit<HydroServerExport, 'script'>> {
  const { ours, operations, mirror, numbersForNaN } = translator
  const rewritten: number[] = []
  const notCarried: string[] = []
  for (const [k, edit] of edits.entries()) {
    throwIfInterrupted()
    const { index, name, entry, patch } = edit
    if (entry.error !== undefined) {
      notCarried.push(`${name} failed, and is left out.`)
      continue
    }
    const { extension } = operationOf(entry.step.method)
    const flags = extension && setsFlags(ours, patch, entry.step.method)
    const changesPoints = changesTimesOrValues(ours, patch)
    const before = operations.length
    const kept = await translate(edit, k)
    if (operations.length > before && !kept) rewritten.push(index)
    if (flags || (extension && !changesPoints))
      notCarried.push(
        `${name}: ${describeEntry(entry, ours.settings.timeZone)}. ${flags ? 'HydroServer scripts hold no quality flags or qualifiers.' : 'It changes no time or value.'}`,
      )
  }
  if (translator.numbersForNaN > numbersForNaN)
    notCarried.push(
      `NaN is written as ${mirror.noDataValue}, at ${counted(translator.numbersForNaN - numbersForNaN)}.`,
    )
  if (ours.columns.y.some((value) => Number.isFinite(value) && !Number.isFinite(Math.fround(value))))
    notCarried.push('Some values are too large for float32, and become infinite.')
  return { rewritten, notCarried }
}

function changesTimesOrValues({ columns }: Series, patch: Patch): boolean {
  if (patch.kind === 'splice') return patch.remove.length + patch.insert.length > 0
  const { y } = patch
  return y !== undefined && toIndices(patch.runs).some((i, k) => !Object.is(y[k], columns.y[i]))
}

/** Whether a patch gives a flag or qualifier that says more than "this value was edited". */
function setsFlags({ columns }: Series, patch: Patch, method: string): boolean {
  // Other edits that add or move points give them no flags of their own.
  if (patch.kind === 'splice') return method === 'ADOPT' && patch.rows.tags.some((tag) => tag !== 0)
  const { y, quality, tags } = patch
  return toIndices(patch.runs).some(
    (i, k) =>
      (tags && tags[k] !== columns.tags[i]) ||
      (quality && quality[k] !== columns.quality[i] && (!y || Object.is(y[k], columns.y[i]))),
  )
}
