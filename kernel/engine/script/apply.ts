import { type ReplayReport, stepName } from '../history/history'
import { warnInCell } from '../host'
import { engineOf, type ObservationRecord } from '../record'
import type { Series } from '../series/series'
import { formatSpan, toEpoch } from '../time'
import { counted } from '../wording'
import { dialectDifference } from './dialect-difference'
import type { QcScript, QcScriptChecksum } from './format'
import { fromOperation } from './operation-json'
import { parseScript } from './parse'
import { resultOf, sourceOf } from './serialize'

/** What came of applying a script. */
export interface ApplyScriptReport extends ReplayReport {
  /** Whether the raw data is what the script was made on. Absent if the script does not say. */
  sourceMatches?: boolean
  /** Whether the result is the one that the script recorded. Absent if the script does not say. */
  resultMatches?: boolean
}

/**
 * Reloads the record from its raw data and replays a script, given as an object or as JSON text.
 * A step that fails does not stop the rest: see `failed` in the report.
 */
export async function applyScript(
  record: ObservationRecord,
  script: QcScript | string | object,
): Promise<ApplyScriptReport> {
  const { series, history } = engineOf(record)
  const parsed = parseScript(script)
  const { gaugebook } = parsed
  const steps = parsed.operations.map(fromOperation)
  // Queued together, so that no other call comes between the replay and the look at its result.
  const [replay, { source, result }] = await Promise.all([
    history.reload(gaugebook?.window, steps),
    history.read(() => ({ source: sourceOf(series), result: resultOf(series) })),
  ])
  const report: ApplyScriptReport = {
    ...replay,
    ...(gaugebook?.source && { sourceMatches: same(gaugebook.source, source) }),
    ...(gaugebook?.result && { resultMatches: same(gaugebook.result, result) }),
  }
  report.warnings = [
    ...settingsWarnings(parsed, series),
    ...checksumWarnings(parsed, report, source),
    ...windowWarnings(parsed, series),
    ...(!gaugebook && record.dialect === 'default' ? await dialectDifference(series, steps) : []),
    ...replay.warnings,
  ]
  for (const { index, method, error } of report.failed)
    warnInCell(`${stepName(index, method)} failed. ${error}`)
  report.warnings.forEach(warnInCell)
  return report
}

const same = (a: QcScriptChecksum, b: QcScriptChecksum): boolean =>
  a.count === b.count && a.checksum === b.checksum

function settingsWarnings({ gaugebook }: QcScript, { settings }: Series): string[] {
  const warnings: string[] = []
  if (gaugebook?.dialect && gaugebook.dialect !== settings.dialect)
    warnings.push(
      `The script was made in the ${gaugebook.dialect} dialect, and this record uses ${settings.dialect}. Make the record with dialect: '${gaugebook.dialect}' to get the same numbers.`,
    )
  if (gaugebook?.noDataValue !== undefined && !Object.is(gaugebook.noDataValue ?? NaN, settings.noDataValue))
    warnings.push(
      `The script was made with noDataValue ${gaugebook.noDataValue ?? NaN}, and this record uses ${settings.noDataValue}.`,
    )
  return warnings
}

function checksumWarnings(
  { gaugebook }: QcScript,
  report: ApplyScriptReport,
  source: QcScriptChecksum,
): string[] {
  if (gaugebook?.source && !report.sourceMatches)
    return [
      `The raw data is not what the script was made on: its checksum differs (${counted(gaugebook.source.count)} then, ${counted(source.count)} now).`,
    ]
  return report.resultMatches === false
    ? ['The result is not the one that the script recorded: its checksum differs.']
    : []
}

/** Bare indices count from the record's first point, so they go astray if that is not the window's first. */
function windowWarnings(
  { window, operations }: QcScript,
  { raw, rawSpan: [start, end], settings }: Series,
): string[] {
  if (start === end || !operations.some(({ method, anchors }) => method === 'SELECTION' && !anchors))
    return []
  const from = toEpoch(window.startDate, 'UTC')
  const to = toEpoch(window.endDate, 'UTC')
  if (raw.x[start] >= from && raw.x[end - 1] <= to) return []
  return [
    `The record reaches outside the script's window, ${formatSpan(from, to, settings.timeZone)} (${settings.timeZone}), and the script selects points by index, so they may be the wrong ones. Call record.applyWindow(${from}, ${to}) first.`,
  ]
}
