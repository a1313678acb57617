import { applyScript, type ApplyScriptReport, type ObservationRecord, type QcScript } from '../../engine'
import { engineOf } from '../../engine/record'
import { toEpoch } from '../../engine/time'
import { messageOf, quoted } from '../../engine/wording'
import { readSeries, type ReadSeriesOptions } from '../../files'
import { inFlags, readOptions } from '../read-flags'
import type { ReplayFlags } from './flags'

export interface Replayed {
  record: ObservationRecord
  /** Its warnings include the reader's. */
  report: ApplyScriptReport
}

/** Reads a file as the script's author read theirs, unless flags say otherwise, and replays the script on it. */
export async function replayFile(
  script: QcScript,
  file: string | string[],
  flags: ReplayFlags,
): Promise<Replayed> {
  const record = await readFor(script, file, optionsFor(script, flags)).catch((error: unknown) => {
    throw new Error(inFlags(messageOf(error)), { cause: error })
  })
  return replayOn(record, script, flags)
}

export async function replayOn(
  record: ObservationRecord,
  script: QcScript,
  flags: ReplayFlags,
): Promise<Replayed> {
  const ofReading = record.warnings.map(inFlags)
  if (flags.window)
    await record.applyWindow(toEpoch(script.window.startDate, 'UTC'), toEpoch(script.window.endDate, 'UTC'))
  const report = await applyScript(record, script)
  return { record, report: { ...report, warnings: [...ofReading, ...report.warnings.map(forCommandLine)] } }
}

/** The options that the script's series was read with, but for those that flags give. */
export const optionsFor = (script: QcScript, flags: ReplayFlags): ReadSeriesOptions =>
  optionsAsRead(script, { ...readOptions(flags), dialect: flags.dialect })

/** The options that the script's series was read with, but for the chosen ones. */
export function optionsAsRead(
  { gaugebook: header }: QcScript,
  chosen: Omit<ReadSeriesOptions, 'dialect'> & { dialect?: string },
): ReadSeriesOptions {
  // The reader checks what the script says, as it checks any option.
  const given = { ...header?.read, ...chosen }
  // The usual -9999 is not passed on, so that a file which declares its own no-data value is believed.
  const noDataValue =
    header?.noDataValue === null ? NaN : header?.noDataValue === -9999 ? undefined : header?.noDataValue
  return {
    ...given,
    timeZone: given.timeZone ?? header?.timeZone,
    noDataValue: given.noDataValue ?? noDataValue,
    dialect: (chosen.dialect ?? header?.dialect) === 'qc-utils' ? 'qc-utils' : undefined,
  }
}

/** A lone series may go by another name than the script's, but rules for temperature must not run on conductance. */
export const mayBeFor = ({ gaugebook: header }: QcScript, record: ObservationRecord): boolean =>
  [(header?.name ?? record.name)?.toLowerCase(), 'value', 'result', undefined].includes(
    record.name?.toLowerCase(),
  ) || engineOf(record).series.sourceChecksum() === header?.source?.checksum

/** Reads the series that the script is for, unless the options name a column. */
export async function readFor(
  script: QcScript,
  file: string | string[],
  options: ReadSeriesOptions,
): Promise<ObservationRecord> {
  const header = script.gaugebook
  if (options.column !== undefined || !header?.name) return readSeries(file, options)
  try {
    return await readSeries(file, { ...options, column: header.name })
  } catch (error) {
    const only = await readSeries(file, options).catch(() => undefined)
    if (!only) throw error
    if (mayBeFor(script, only)) return only
    throw new Error(
      `${file}: the script is for ${quoted(header.name)}, and this file holds ${quoted(only.name)}. To apply it all the same, name that with --column.`,
    )
  }
}

const forCommandLine = (warning: string): string =>
  warning
    .replace(/Call record\.applyWindow\(.*\) first/, 'Pass --window')
    .replace(
      /([Mm])ake the record with dialect: '([\w-]+)'/,
      (_, m, name) => `${m === 'M' ? 'P' : 'p'}ass --dialect ${name}`,
    )
