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
import { Translator } from './translator'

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
  const exported = await translateHistory(record)
  for (const loss of exported.notCarried) warnInCell(`Not carried to HydroServer: ${loss}`)
  return exported
}

/** The same, for a caller that tells of the losses itself. */
export function translateHistory(record: ObservationRecord): Promise<HydroServerExport> {
  const { series, history } = engineOf(record)
  return history.read(() => translateAll(record, series, history.entries))
}

async function translateAll(
  record: ObservationRecord,
  series: Series,
  entries: readonly Entry[],
): Promise<HydroServerExport> {
  const { copy, patches } = rewound(series, entries)
  const translator = new Translator(copy)
  const { operations } = translator
  const rewritten: number[] = []
  const notCarried: string[] = []
  const nameOf = stepNamer(entries.map(({ step }) => step))
  for (const [index, entry] of entries.entries()) {
    throwIfInterrupted()
    const operation = operationOf(entry.step.method)
    const name = nameOf(index)
    if (entry.error !== undefined) notCarried.push(`${name} failed, and is left out.`)
    if (entry.error !== undefined || operation.kind === 'filter') continue
    const flags = operation.extension && setsFlags(copy, patches[index])
    const before = operations.length
    const filter = operation.needsSelection ? entries[index - 1] : undefined
    const kept = await translator.translate(entry, filter, patches[index])
    const isWritten = operations.length > before
    if (isWritten && !kept) rewritten.push(index)
    if (flags || (operation.extension && !isWritten))
      notCarried.push(
        `${name}: ${describeEntry(entry, record.timeZone)}. ${flags ? 'HydroServer scripts hold no quality flags or qualifiers.' : 'It changes no time or value.'}`,
      )
  }
  if (translator.numbersForNaN > 0)
    notCarried.push(
      `NaN is written as ${translator.mirror.noDataValue}, at ${counted(translator.numbersForNaN)}.`,
    )
  if (series.columns.y.some((value) => Number.isFinite(value) && !Number.isFinite(Math.fround(value))))
    notCarried.push('Some values are too large for float32, and become infinite.')
  if (operations.some(({ note, author }) => note ?? author))
    notCarried.push('Notes and authors are in the file, but HydroServer ignores them.')
  const script: QcScript = {
    version: QC_SCRIPT_VERSION,
    createdAt: new Date().toISOString(),
    window: rawWindow(series),
    gaugebook: { ...settingsHeader(record), dialect: 'qc-utils', noDataValue: translator.mirror.noDataValue },
    operations,
  }
  return { script: showingScript(script), rewritten, notCarried }
}

/** A copy of the series taken back to its raw data, and each entry's way forward. No step is run again. */
function rewound(series: Series, entries: readonly Entry[]): { copy: Series; patches: Patch[] } {
  const copy = new Series(series.raw, series.qualifiers, series.settings, series.window)
  const [remove, insert] = [oneRun(0, copy.length), oneRun(0, series.length)]
  copy.apply({ kind: 'splice', remove, insert, rows: series.columns })
  const backwards = [...entries].reverse().map(({ patch }) => (patch ? copy.apply(patch) : NO_CHANGE))
  return { copy, patches: backwards.reverse() }
}

/** Whether a patch gives a flag or qualifier that says more than "this value was edited". */
function setsFlags({ columns }: Series, patch: Patch): boolean {
  if (patch.kind === 'splice') return false
  const { y, quality, tags } = patch
  return toIndices(patch.runs).some(
    (i, k) =>
      (tags && tags[k] !== columns.tags[i]) ||
      (quality && quality[k] !== columns.quality[i] && (!y || Object.is(y[k], columns.y[i]))),
  )
}
