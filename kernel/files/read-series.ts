import type { ObservationRecord } from '../engine'
import { warnInCell } from '../engine/host'
import { checkCall, SERIES_OPTIONS } from './check-call'
import { withSheet } from './bytes/open-sheet'
import type { ReadSeriesOptions } from './options'
import { recordOf } from './records/series-record'
import { tableWith } from './layout/table-with'

/**
 * Reads one column of a file as a record that is ready to edit. Takes delimited text, the exports of
 * Campbell, HOBO, YSI, Solinst, In-Situ, USGS, Aquarius, ODM and HydroServer, xlsx, Parquet, Arrow and JSON.
 * Whatever had to be assumed or skipped is in `record.warnings`.
 * @example const temp = await readSeries('main-street.csv', { column: 'temp', timeZone: '-07:00' })
 */
export async function readSeries(file: string, options: ReadSeriesOptions = {}): Promise<ObservationRecord> {
  checkCall('readSeries', file, options, SERIES_OPTIONS)
  const record = await withSheet(file, options, async (whole) => {
    const { sheet, layout, findings } = await tableWith(whole, options.column)
    return recordOf(sheet, layout, options, findings)
  })
  for (const warning of record.warnings) warnInCell(warning)
  return record
}
