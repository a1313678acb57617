import path from 'node:path'
import type { ObservationRecord } from '../engine'
import { checkOptions } from '../engine/check-options'
import { warnInCell } from '../engine/host'
import { SERIES_OPTIONS } from './check-call'
import { withFile } from './disk.node'
import { isOneFile, type Paths } from './downloads/list-files.node'
import { readDownloads } from './downloads/read-downloads.node'
import type { ReadSeriesOptions } from './options'
import { recordOf } from './records/raw-series'
import { readColumns } from './records/read-columns'

async function readOneFile(file: string, options: ReadSeriesOptions): Promise<ObservationRecord> {
  const { series } = await withFile(file, (source) => readColumns(source, options))
  return recordOf(series[0], options, { file: path.resolve(file) })
}

/**
 * Reads one column of a file as a record that is ready to edit. Takes delimited text, the exports of
 * Campbell, HOBO, YSI, Solinst, In-Situ, USGS, Aquarius, ODM and HydroServer, xlsx, Parquet, Arrow and JSON.
 * A folder, a pattern or a list of files is joined, and a row that an earlier download has already is dropped.
 * Whatever had to be assumed or skipped is in `record.warnings`.
 * @example const temp = await readSeries('main-street.csv', { column: 'temp', timeZone: '-07:00' })
 */
export async function readSeries(file: Paths, options: ReadSeriesOptions = {}): Promise<ObservationRecord> {
  checkOptions('readSeries', options, SERIES_OPTIONS)
  const columns = options.column === undefined ? undefined : [options.column]
  const [record] = isOneFile(file)
    ? [await readOneFile(file, options)]
    : await readDownloads('readSeries', file, { ...options, columns })
  for (const warning of record.warnings) warnInCell(warning)
  return record
}
