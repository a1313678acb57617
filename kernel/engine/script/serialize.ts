import { RULES } from '../history/first-rules'
import type { Step } from '../history/step'
import { isExtension } from '../operations'
import { within } from '../operations/parameters'
import { engineOf, type ObservationRecord } from '../record'
import type { Series } from '../series/series'
import { toEpoch } from '../time'
import { anchoredCount } from './anchors-json'
import {
  EXTENDED_VERSION,
  QC_SCRIPT_VERSION,
  type QcScript,
  type QcScriptChecksum,
  type QcScriptHeader,
  type QcScriptWindow,
} from './format'
import { entryToOperation } from './operation-json'
import { showingScript } from './script-view'

/**
 * The record's history as a QC script: plain JSON that `applyScript` replays on the raw data.
 * `window` is the span that the script says it is for. The default is the raw data's.
 */
export function serializeHistory(record: ObservationRecord, window?: QcScriptWindow): QcScript {
  const script = scriptOf(record, window)
  for (const operation of script.operations) operation.args = structuredClone(operation.args)
  return showingScript(script)
}

/** The same, sharing its arguments with the history, for a caller that only writes it out. */
export function scriptOf(record: ObservationRecord, window?: QcScriptWindow): QcScript {
  const { series, history } = engineOf(record)
  return {
    version: history.entries.some(({ step }) => needsGaugebook(step)) ? EXTENDED_VERSION : QC_SCRIPT_VERSION,
    createdAt: new Date().toISOString(),
    window: window ? checkedWindow(window) : rawWindow(series),
    gaugebook: { ...settingsHeader(record), source: sourceOf(series), result: resultOf(series) },
    operations: history.entries.map(entryToOperation),
  }
}

/** The part of a header that says how to set a record up. */
export function settingsHeader(record: ObservationRecord): QcScriptHeader {
  const { name, unit, timeZone, dialect, noDataValue } = record
  const { window } = engineOf(record).series
  return {
    format: 1,
    rules: RULES,
    ...(name !== undefined && { name }),
    ...(unit !== undefined && { unit }),
    timeZone,
    dialect,
    noDataValue: Number.isNaN(noDataValue) ? null : noDataValue,
    ...(window && { window: [...window] }),
    ...(Object.keys(record.source?.options ?? {}).length > 0 && { read: record.source?.options }),
    ...(record.derivedFrom !== undefined && { derivedFrom: record.derivedFrom }),
  }
}

export const sourceOf = (series: Series): QcScriptChecksum => ({
  count: series.rawSpan[1] - series.rawSpan[0],
  checksum: series.sourceChecksum(),
})

export const resultOf = (series: Series): QcScriptChecksum => ({
  count: series.length,
  checksum: series.checksum(),
})

/** Whether qc-utils could not run the step: it is one of ours, or a selection written without its indices. */
function needsGaugebook({ method, args, anchors }: Step): boolean {
  if (isExtension({ method, args })) return true
  return anchors !== undefined && anchoredCount(anchors) !== (args[0] as unknown[] | undefined)?.length
}

export function rawWindow({ raw, rawSpan: [start, end] }: Series): QcScriptWindow {
  const [from, to] = start < end ? [Math.floor(raw.x[start]), Math.ceil(raw.x[end - 1])] : [0, 0]
  return { startDate: new Date(from).toISOString(), endDate: new Date(to).toISOString() }
}

function checkedWindow(window: QcScriptWindow): QcScriptWindow {
  const checked = (name: keyof QcScriptWindow): string => {
    const time = within(`window.${name}`, () => toEpoch(window[name], 'UTC'))
    return typeof window[name] === 'string' ? window[name] : new Date(time).toISOString()
  }
  return { startDate: checked('startDate'), endDate: checked('endDate') }
}
