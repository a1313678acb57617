/** Records and tables as columns, from which Python makes data frames, and the way back. */
import { warnInCell } from '../../engine/host'
import { engineOf, ObservationRecord } from '../../engine/record'
import type { RecordOptions } from '../../engine/record-options'
import { giveUp } from '../../engine/series/raw-data'
import { zoneOf } from '../../engine/time-zone'
import { quoted } from '../../engine/wording'
import type { Station } from '../../station/station'
import { stationTable } from '../../station/station-table'
import type { Cell, Table } from '../../files/table'
import { zoneName } from '../../files/times/zone-names'
import { joinQualifiers, splitQualifiers } from '../../files/writers/export-format'
import { type ExportOptions, seriesTable } from '../../files/writers/series-table'
import type { ExportColumn } from '../../files/writers/table'

/** A column with data at these places only. At the others it is zero, or the same as the column that is named. */
interface Sparse {
  places: Int32Array
  data: Float64Array | Uint32Array
  elsewhere?: string
}

/** Columns as they are written to files, or else as plain cells. */
export interface Columns {
  timeZone: string
  columns: (
    | ExportColumn
    | (Sparse & Pick<ExportColumn, 'name' | 'kind'> & { texts?: string[] })
    | { name: string; kind: 'cells'; data: Cell[] }
  )[]
  name?: string
  /** The numbers that Python is to turn into NaN. */
  missing?: number[]
}

/** The no-data value as it was given, and as a dialect stores it. */
export const missingValuesOf = (record: ObservationRecord): number[] => [
  ...new Set([record.noDataValue, engineOf(record).series.noDataValue]),
]

/** Only the places that are not zero. A column that was never used is not even read, as that would give it memory. */
function sparse(column: Uint16Array | Uint32Array, isUsed: boolean): Sparse {
  const places: number[] = []
  if (isUsed) for (let i = 0; i < column.length; i++) if (column[i] !== 0) places.push(i)
  return { places: new Int32Array(places), data: new Uint32Array(places).map((i) => column[i]) }
}

/** The raw values, only where they may not be the current ones. Zero is sent, for the sake of its sign. */
function rawWhereChanged(y: Float64Array, source: Int32Array, raw: Float64Array): Sparse {
  const places: number[] = []
  for (let i = 0; i < y.length; i++)
    if (source[i] < 0 || raw[source[i]] !== y[i] || y[i] === 0) places.push(i)
  const data = new Float64Array(places).map((i) => (source[i] < 0 ? NaN : raw[source[i]]))
  return { places: new Int32Array(places), data, elsewhere: 'value' }
}

/** With no options there is nothing to work out for each point, and most of the time goes in crossing the pipe. */
function plainColumns(record: ObservationRecord): Columns['columns'] {
  const { columns, raw, qualifiers } = engineOf(record).series
  const { x, y, quality, tags, source } = columns
  return [
    { name: 'time', kind: 'time', data: x },
    { name: 'value', kind: 'number', data: y },
    { name: 'raw', kind: 'number', ...rawWhereChanged(y, source, raw.y) },
    { name: 'quality', kind: 'code', ...sparse(quality, columns.qualityBits !== 0) },
    {
      name: 'qualifiers',
      kind: 'text',
      ...sparse(tags, qualifiers.sets.length > 1),
      texts: qualifiers.sets.map(joinQualifiers),
    },
  ]
}

const varies = ({ name }: ExportColumn, place: number): boolean =>
  place < 3 || !['unit', 'time_zone', 'no_data_value'].includes(name)

function exportedColumns(record: ObservationRecord, options: ExportOptions): ExportColumn[] {
  const names = ['time', 'value', 'raw']
  return seriesTable(record, 'arrow', options)
    .columns.map((column, k) => ({ ...column, name: names[k] ?? column.name.replace('datetime', 'time') }))
    .filter(varies)
}

/** A record's times, values, raw values, quality codes and qualifiers. */
export function recordColumns(record: ObservationRecord, options: ExportOptions = {}): Promise<Columns> {
  for (const { message } of record.doubts) warnInCell(message)
  return engineOf(record).history.read(() => ({
    timeZone: zoneName(zoneOf(record.timeZone)),
    columns: Object.keys(options).length > 0 ? exportedColumns(record, options) : plainColumns(record),
    name: record.name,
    missing: missingValuesOf(record),
  }))
}

/** A station's columns as `writeStation` writes them, less those that say the same in every row. */
export async function stationColumns(
  station: Station,
  { layout, blank }: { layout: 'wide' | 'long'; blank: boolean },
): Promise<Columns> {
  if (layout !== 'wide' && layout !== 'long')
    throw new RangeError(`layout must be "wide" or "long", not ${quoted(layout)}.`)
  const variables = await Promise.all(
    [...station].map((record, k) =>
      engineOf(record).history.read(() => {
        const name = station.names[k]
        for (const { message } of record.doubts) warnInCell(`${name}: ${message}`)
        const table = seriesTable(record, 'arrow', { blank })
        const missing = missingValuesOf(record)
        for (const { data } of table.columns.slice(1, 3))
          for (let row = 0; row < data.length; row++) if (missing.includes(data[row])) data[row] = NaN
        return { name, noDataValue: -9999, table: { ...table, columns: table.columns.filter(varies) } }
      }),
    ),
  )
  const {
    timeZone,
    columns: [time, ...others],
  } = stationTable(variables, layout)
  const plain = (name: string): string => (layout === 'long' && name === 'value_raw' ? 'raw' : name)
  return {
    timeZone,
    columns: [
      { ...time, name: 'time' },
      ...others.map((column) => ({ ...column, name: plain(column.name) })),
    ],
  }
}

/** A column of nothing but numbers, or nothing but times, crosses as a buffer. */
export function tableColumns(table: Table): Columns {
  const columns = table.columns.map((name): Columns['columns'][number] => {
    const cells = table.rows.map((row) => row[name])
    const filled = cells.filter((cell) => cell !== null)
    const data = (): Float64Array => Float64Array.from(cells, (cell) => (cell === null ? NaN : Number(cell)))
    if (filled.every((cell) => typeof cell === 'number')) return { name, kind: 'number', data: data() }
    if (filled.every((cell) => cell instanceof Date)) return { name, kind: 'time', data: data() }
    return { name, kind: 'cells', data: cells }
  })
  return { timeZone: zoneName(zoneOf(table.timeZone)), columns }
}

/** The columns of a data frame. Qualifiers are a few texts, and each point's place among them or else -1. */
export interface FrameData {
  datetimes: Float64Array
  dataValues: Float64Array
  quality?: Float64Array
  qualifiers?: { texts: string[]; places: Int32Array }
}

export function recordFromColumns(
  { qualifiers, ...data }: FrameData,
  options?: RecordOptions,
): ObservationRecord {
  const lists = qualifiers?.texts.map(splitQualifiers) ?? []
  for (const column of [data.datetimes, data.dataValues]) giveUp(column)
  return new ObservationRecord(
    { ...data, qualifiers: qualifiers && Array.from(qualifiers.places, (place) => lists[place]) },
    options,
  )
}

/** 'UTC', an offset such as '-07:00', or an IANA name, for any spelling of a zone that the engine takes. */
export const usualZoneName = (timeZone: string): string => zoneName(zoneOf(timeZone))
