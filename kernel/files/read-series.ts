import path from 'node:path'
import type { ObservationRecord } from '../engine'
import { warnInCell } from '../engine/host'
import { checkCall, SERIES_OPTIONS } from './check-call'
import { withFile } from './disk.node'
import type { ReadSeriesOptions } from './options'
import { recordOf } from './records/raw-series'
import { readColumns } from './records/read-columns'

/**
 * Reads one column of a file as a record that is ready to edit. Takes delimited text, the exports of
 * Campbell, HOBO, YSI, Solinst, In-Situ, USGS, Aquarius, ODM and HydroServer, xlsx, Parquet, Arrow and JSON.
 * Whatever had to be assumed or skipped is in `record.warnings`.
 * @example const temp = await readSeries('main-street.csv', { column: 'temp', timeZone: '-07:00' })
 */
export async function readSeries(file: string, options: ReadSeriesOptions = {}): Promise<ObservationRecord> {
  checkCall('readSeries', file, options, SERIES_OPTIONS)
  const { series } = await withFile(file, (source) => readColumns(source, options))
  const record = recordOf(series[0], options, { file: path.resolve(file) })
  for (const warning of record.warnings) warnInCell(warning)
  return record
}
