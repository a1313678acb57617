import * as v from 'valibot'
import { engineOf } from '../engine/record'
import { quoted } from '../engine/wording'
import { checkCall } from '../files/check-call'
import { WRITE_OPTIONS, writeRecords, type WriteSeriesOptions } from '../files/write-series'
import { seriesTable } from '../files/writers/series-table'
import { Station } from './station'
import { stationTable } from './station-table'

/** Options of `writeStation`. */
export interface WriteStationOptions extends WriteSeriesOptions {
  /**
   * 'wide', the default, has a row for each time, and columns for each variable and its flags. 'long' has a row for
   * each point, and a column that names its variable.
   */
  layout?: 'wide' | 'long'
}

const OPTIONS = { layout: v.picklist(['wide', 'long'], "'wide' or 'long'"), ...WRITE_OPTIONS }

/**
 * Writes all of a station's variables to one file, each with its raw values and its flags. It takes the formats and
 * options of `writeSeries`, and `readStation` reads the file back.
 * @example await writeStation(site, 'main-street.clean.csv', { decimals: 'raw', verdict: true })
 */
export async function writeStation(
  station: Station,
  file: string,
  options: WriteStationOptions = {},
): Promise<void> {
  if (!(station instanceof Station))
    throw new TypeError(
      `writeStation needs a Station, not ${quoted(station)}. For one record, use writeSeries.`,
    )
  checkCall('writeStation', file, options, OPTIONS)
  await writeStationFile(station, file, options)
}

/** `writeStation`, for options that have been checked. A caller that reports the doubts itself sets `quiet`. */
export async function writeStationFile(
  station: Station,
  file: string,
  options: WriteStationOptions & { quiet?: boolean },
): Promise<void> {
  const records = [...station]
  await writeRecords(records, file, options, async (format) => {
    const variables = await Promise.all(
      records.map((record, k) =>
        engineOf(record).history.read(() => ({
          name: station.names[k],
          noDataValue: record.noDataValue,
          table: seriesTable(record, format, options),
        })),
      ),
    )
    return stationTable(variables, options.layout)
  })
}
