import path from 'node:path'
import * as v from 'valibot'
import { checkOptions, TEXT } from '../engine/check-options'
import { warnInCell } from '../engine/host'
import { SERIES_OPTIONS } from '../files/check-call'
import type { Paths } from '../files/downloads/list-files.node'
import { readDownloads } from '../files/downloads/read-downloads.node'
import { choices, quote } from '../files/findings'
import { looseName } from '../files/layout/column-names'
import type { ReadSeriesOptions } from '../files/options'
import { Station } from './station'

/** Options of `readStation`. */
export interface ReadStationOptions extends Omit<ReadSeriesOptions, 'column' | 'unit'> {
  /** The site's name. Its scripts are named after it, as in `main-street.temp.qc.json`. Default: the file's or folder's. */
  name?: string
  /** The variables to read. Default: every column of values. */
  columns?: readonly string[]
  /** Units by variable, in place of the files', such as `{ temp: '°C' }`. Values are not converted. */
  units?: Readonly<Record<string, string>>
}

const NAMES = "a list of names, such as ['temp', 'cond']"
const UNITS = "an object such as { temp: '°C' }"
const OPTIONS = {
  name: TEXT,
  columns: v.pipe(v.array(v.string(NAMES), NAMES), v.nonEmpty(NAMES)),
  units: v.record(v.string(), v.string(UNITS), UNITS),
  ...Object.fromEntries(Object.entries(SERIES_OPTIONS).filter(([key]) => key !== 'column' && key !== 'unit')),
}

/**
 * Reads a site's downloads as a station, with a record for each column of values. It takes a file, a folder, a pattern
 * or a list of these. A row that an earlier download has already is dropped.
 * @example const site = await readStation('downloads/*.csv', { name: 'main-street', timeZone: '-07:00' })
 */
export async function readStation(paths: Paths, options: ReadStationOptions = {}): Promise<Station> {
  checkOptions('readStation', options, OPTIONS)
  const { name, units = {}, columns = 'all', ...reading } = options
  const unused = new Set(Object.keys(units))
  function unitOf(names: string[]): string | undefined {
    const key = Object.keys(units).find((key) => names.map(looseName).includes(looseName(key)))
    if (key !== undefined) unused.delete(key)
    return key && units[key]
  }
  const records = await readDownloads('readStation', paths, { ...reading, columns }, { name, unitOf })
  for (const key of unused)
    throw new RangeError(
      `readStation: units names ${quote(key)}, which is not a variable. The variables are ${choices(records.map(({ name }) => name ?? ''))}.`,
    )
  const { source } = records[0]
  const station = new Station(records, { name: source!.name ?? path.parse(source!.file).name })
  for (const warning of station.warnings) warnInCell(warning)
  return station
}
