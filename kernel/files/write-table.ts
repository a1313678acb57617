import * as v from 'valibot'
import { zoneOf } from '../engine/time-zone'
import { quoted, withUnit } from '../engine/wording'
import { checkCall } from './check-call'
import { type Cell, Table } from './table'
import { zoneName } from './times/zone-names'
import { WRITE_OPTIONS, writeRecords, type WriteSeriesOptions } from './write-series'
import { MOST_DECIMALS, roundTo, tidied } from './writers/decimals'
import { FORMATS } from './writers/formats'
import type { ExportColumn } from './writers/table'

/** Options of `writeTable`. */
export interface WriteTableOptions extends Pick<WriteSeriesOptions, 'format'> {
  /** Rounds numbers to at most this many decimals. By default, text and workbooks lose only rounding error. */
  decimals?: number
}

const OPTIONS = {
  format: WRITE_OPTIONS.format,
  decimals: v.picklist([...Array(MOST_DECIMALS + 1).keys()], `a whole number from 0 to ${MOST_DECIMALS}`),
}

function columnOf(name: string, cells: Cell[], round: (value: number) => number): ExportColumn {
  if (cells.every((cell) => cell === null || typeof cell === 'number'))
    return { name, kind: 'number', data: Float64Array.from(cells, (cell) => round(cell ?? NaN)) }
  if (cells.every((cell) => cell === null || cell instanceof Date))
    return { name, kind: 'time', data: Float64Array.from(cells, (cell) => cell?.getTime() ?? NaN) }
  const texts = cells.map((cell) => (cell instanceof Date ? cell.toISOString() : String(cell ?? '')))
  return { name, kind: 'text', data: Uint32Array.from(cells.keys()), texts }
}

/**
 * Writes a table, such as the daily values from `aggregate`, as CSV, JSON, Parquet, Arrow or an Excel workbook. A
 * column's unit goes after its name.
 * @example await writeTable(aggregate(site, { every: 'day' }), 'main-street.daily.csv', { decimals: 2 })
 */
export async function writeTable(table: Table, file: string, options: WriteTableOptions = {}): Promise<void> {
  if (!(table instanceof Table)) throw new TypeError(`writeTable needs a Table, not ${quoted(table)}.`)
  checkCall('writeTable', file, options, OPTIONS)
  if (table.columns.length === 0) throw new RangeError('writeTable: the table has no columns.')
  const { format, decimals } = options
  await writeRecords([], file, { format }, async (chosen) => {
    const round = (value: number): number =>
      decimals !== undefined ? roundTo(value, decimals) : FORMATS[chosen].isForReading ? tidied(value) : value
    return {
      length: table.length,
      timeZone: zoneName(zoneOf(table.timeZone)),
      columns: table.columns.map((name) =>
        columnOf(
          withUnit(name, Object.hasOwn(table.units, name) ? table.units[name] : undefined),
          table.rows.map((row) => row[name]),
          round,
        ),
      ),
    }
  })
}
