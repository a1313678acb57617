import type { Doubt } from '../history/doubts'
import type { ReplayReport } from '../history/history'
import type { Step } from '../history/step'
import { warnInCell } from '../host'
import { engineOf, type ObservationRecord } from '../record'
import type { Series } from '../series/series'
import { formatSpan, toEpoch } from '../time'
import { counted, quoted } from '../wording'
import { checkEffects } from './check-effects'
import { checkScript } from './check'
import { dialectDifference } from './dialect-difference'
import { isOfFirstRelease, type QcScript, type QcScriptChecksum } from './format'
import { handEditWarnings } from './hand-edits'
import { fromOperations } from './operation-json'
import { readOtherwise } from './replay-doubts'
import { failuresIn, showingReport } from './report-view'
import { resultOf, sourceOf } from './serialize'

/** What came of applying a script. */
export interface ApplyScriptReport extends ReplayReport {
  /** Whether the raw data is what the script was made on. Absent if the script does not say. */
  sourceMatches?: boolean
  /** Whether the result is the one that the script recorded. Absent if the script does not say. */
  resultMatches?: boolean
  /** The steps that gave another result on data already seen, and any change to that data. Only the editor's file can say. */
  differing?: Doubt[]
}

/**
 * Reloads the record from its raw data and replays a script, given as an object or as JSON text.
 * A step that fails does not stop the rest: see `failed` in the report.
 */
export async function applyScript(
  record: ObservationRecord,
  script: QcScript | string | object,
): Promise<ApplyScriptReport> {
  const { series, history, chosenWindow } = engineOf(record)
  const parsed = checkScript(script)
  const { gaugebook } = parsed
  const window = gaugebook?.window ?? chosenWindow
  const isOnOwnData =
    isOfFirstRelease(gaugebook) && gaugebook?.source?.checksum === series.checksumWithin(window)
  const steps = fromOperations(parsed.operations).map((step): Step => ({
    ...step,
    replayed: true,
    ...(isOnOwnData && step.anchors && { isOnOwnData }),
  }))
  // Queued together, so that no other call comes between the replay and the look at its result.
  const [, replay, { source, result, differing }] = await Promise.all([
    gaugebook?.seen && history.trackEffects(),
    history.reload(window, steps),
    history.read(() => ({
      source: sourceOf(series),
      result: resultOf(series),
      differing: checkEffects(record, parsed),
    })),
  ])
  const report: ApplyScriptReport = {
    ...replay,
    ...(differing && { differing }),
    ...(gaugebook?.source && { sourceMatches: same(gaugebook.source, source) }),
    ...(gaugebook?.result && { resultMatches: same(gaugebook.result, result) }),
  }
  report.warnings = [
    ...settingsWarnings(parsed, record),
    ...(differing?.length || (differing && !report.sourceMatches)
      ? differing.map(({ message }) => message)
      : checksumWarnings(parsed, report, source, record.source?.corrections)),
    ...passedOverWarnings(parsed, series),
    ...(report.sourceMatches === false ? leftOutWarnings(parsed, series) : []),
    ...windowWarnings(parsed, series),
    ...handEditWarnings(parsed.operations),
    ...(!gaugebook && record.dialect === 'default' ? await dialectDifference(series, steps) : []),
    ...replay.warnings,
  ]
  failuresIn(report, steps).forEach(warnInCell)
  report.warnings.forEach(warnInCell)
  return showingReport(report, steps)
}

const same = (a: QcScriptChecksum, b: QcScriptChecksum): boolean =>
  a.count === b.count && a.checksum === b.checksum

function settingsWarnings(
  { gaugebook }: QcScript,
  { dialect, noDataValue, unit }: ObservationRecord,
): string[] {
  const warnings: string[] = []
  if (gaugebook?.dialect && gaugebook.dialect !== dialect)
    warnings.push(
      `The script was made in the ${gaugebook.dialect} dialect, and this record uses ${dialect}. Make the record with dialect: '${gaugebook.dialect}' to get the same numbers.`,
    )
  if (gaugebook?.noDataValue !== undefined && !Object.is(gaugebook.noDataValue ?? NaN, noDataValue))
    warnings.push(
      `The script was made with noDataValue ${gaugebook.noDataValue ?? NaN}, and this record uses ${noDataValue}.`,
    )
  if (gaugebook?.unit && unit && gaugebook.unit !== unit)
    warnings.push(
      `The script was made on values in ${quoted(gaugebook.unit)}, and this record is in ${quoted(unit)}. Its limits and corrections were not converted.`,
    )
  return warnings
}

function checksumWarnings(
  { gaugebook, operations }: QcScript,
  report: ApplyScriptReport,
  source: QcScriptChecksum,
  corrections: readonly string[] | undefined,
): string[] {
  if (gaugebook?.source && !report.sourceMatches) {
    const byHand = operations.some(({ method }) => method === 'SELECTION')
    return [
      `The raw data is not what the script was made on: its checksum differs (${counted(gaugebook.source.count)} then, ${counted(source.count)} now).` +
        (byHand ? '' : ' The script selects nothing by hand, so it served as a template.') +
        (isOfFirstRelease(gaugebook) ? readOtherwise(corrections, operations) : ''),
    ]
  }
  return report.resultMatches === false
    ? ['The result is not the one that the script recorded: its checksum differs.']
    : []
}

/** A lookback passes over old edits as a matter of course, but with nothing in common this may be the wrong file. */
function passedOverWarnings({ window, operations }: QcScript, { raw, rawSpan: [start] }: Series): string[] {
  if (!operations.some(({ anchors }) => anchors) || !(raw.x[start] > toEpoch(window.endDate, 'UTC')))
    return []
  return [
    'The data starts after the end of all that the script was made on, so its selections made by hand were passed over.',
  ]
}

/** A script brings its window with it, which on other data may cut off more than anyone meant. */
function leftOutWarnings(
  { gaugebook }: QcScript,
  { raw, rawSpan: [start, end], settings }: Series,
): string[] {
  const leftOut = raw.x.length - (end - start)
  if (!gaugebook?.window || leftOut === 0) return []
  return [
    `The script works on ${formatSpan(...gaugebook.window, settings.timeZone)} (${settings.timeZone}) only, which leaves out ${counted(leftOut)}. To work on all of the data, delete its gaugebook.window.`,
  ]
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
  const doubt = `the script's window, ${formatSpan(from, to, settings.timeZone)} (${settings.timeZone}), and the script selects points by index, so they may be the wrong ones.`
  if (raw.x[start] < from || raw.x[end - 1] > to)
    return [`The record reaches outside ${doubt} Call record.applyWindow(${from}, ${to}) first.`]
  const startsLate = raw.x[start] > from && raw.x[start] - from >= raw.x[start + 1] - raw.x[start]
  return startsLate ? [`The record starts later than ${doubt} Check that it lacks no rows at its start.`] : []
}
