import { mayBeFor, optionsAsRead, readFor } from '../../cli/replay/replay-file'
import { engineOf, ObservationRecord } from '../../engine/record'
import type { RecordOptions } from '../../engine/record-options'
import { applyScript } from '../../engine/script/apply'
import { checkScript } from '../../engine/script/check'
import type { QcScript } from '../../engine/script/format'
import { messageOf, quoted } from '../../engine/wording'
import type { ReadSeriesOptions } from '../../files/options'
import { readScript } from '../../files/script-files'
import { Station } from '../../station/station'

/** Options of `apply`. */
export interface ApplyOptions extends ReadSeriesOptions {
  /** With false, a step that fails or that does something else than when it was saved is only a warning. */
  strict?: boolean
}

type Data = string | string[] | ObservationRecord | Station

class ReplayError extends Error {
  override name = 'ReplayError'
}

/** A record of the same raw data, with the settings that the script's steps were made under. */
function copyFor(
  { gaugebook: header }: QcScript,
  record: ObservationRecord,
  given: ApplyOptions,
): ObservationRecord {
  const { raw, qualifiers } = engineOf(record).series
  const noDataValue = given.noDataValue ?? (header?.noDataValue === null ? NaN : header?.noDataValue)
  const options: RecordOptions = {
    name: record.name,
    unit: given.unit ?? record.unit,
    timeZone: given.timeZone ?? header?.timeZone ?? record.timeZone,
    // A record that has a no-data value of its own must be believed, or its gaps would become readings.
    noDataValue: record.noDataValue === -9999 ? noDataValue : record.noDataValue,
    dialect: given.dialect ?? header?.dialect ?? record.dialect,
  }
  const lists = raw.tags && Array.from(raw.tags, (tag) => qualifiers.sets[tag])
  const copyWith = (dataValues: Float64Array): ObservationRecord =>
    new ObservationRecord({ datetimes: raw.x, dataValues, quality: raw.quality, qualifiers: lists }, options)
  const isOriginal = (copy: ObservationRecord): boolean =>
    engineOf(copy).series.sourceChecksum() === header?.source?.checksum
  const copy = copyWith(raw.y)
  if (header?.source?.count !== raw.y.length || isOriginal(copy)) return copy
  // pandas has NaN where the script's file had the no-data value, and that is no change to the data.
  const asInFile = copyWith(raw.y.map((value) => (Number.isNaN(value) ? copy.noDataValue : value)))
  return isOriginal(asInFile) ? asInFile : copy
}

/** The options that mean something for data that has been read already. */
const FOR_A_RECORD = ['column', 'unit', 'timeZone', 'noDataValue', 'dialect']

async function recordFor(script: QcScript, data: Data, given: ApplyOptions): Promise<ObservationRecord> {
  if (typeof data === 'string' || Array.isArray(data))
    return readFor(script, data, optionsAsRead(script, given)).catch((error: Error) => {
      throw Object.assign(error, { message: messageOf(error).replace('--column', 'column') })
    })
  const unused = Object.keys(given).find((name) => !FOR_A_RECORD.includes(name))
  if (unused) throw new TypeError(`${unused} is an option for reading a file, and this data is not a file.`)
  const wanted = given.column ?? script.gaugebook?.name
  if (data instanceof Station) {
    if (wanted === undefined) throw new TypeError('The script names no variable. Pass column.')
    return copyFor(script, data.get(wanted), given)
  }
  const copy = copyFor(script, data, given)
  if (given.column === undefined ? mayBeFor(script, copy) : (copy.name ?? wanted) === wanted) return copy
  throw new Error(
    `${given.column === undefined ? 'The script' : 'column'} is for ${quoted(wanted)}, and this series is ${quoted(copy.name)}. To apply the script all the same, pass column: ${quoted(copy.name)}.`,
  )
}

/**
 * Replays a script on files, a series, or the raw data of a record or a station, and gives the frame that `to_pandas` would. It changes
 * nothing and keeps nothing, so Dask can map it over many stations. A file is read as the script's author read theirs,
 * unless options say otherwise. If a step fails, or does not do what it did when it was saved, it raises ReplayError.
 * @example const clean = apply('main-street.temp.qc.json', 'main-street.csv')
 */
export async function apply(
  script: string | QcScript,
  data: Data,
  options: ApplyOptions = {},
): Promise<ObservationRecord> {
  const { strict = true, ...given } = options
  const isFile = typeof script === 'string' && !script.trimStart().startsWith('{')
  const parsed = isFile ? await readScript(script) : checkScript(script)
  const record = await recordFor(parsed, data, given)
  const { sourceMatches, resultMatches } = await applyScript(record, parsed)
  const faults = record.doubts.map(({ message }) => message)
  if (sourceMatches && resultMatches === false)
    faults.push('The result is not the one that the script recorded.')
  if (strict && faults.length > 0)
    throw new ReplayError(
      `${typeof data === 'string' ? `${data}: ` : ''}${faults.join(' ')} To get the result all the same, pass strict: false.`,
    )
  return record
}
