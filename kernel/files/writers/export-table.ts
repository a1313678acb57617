import type { ObservationRecord } from '../../engine'
import { engineOf } from '../../engine/record'
import type { Series } from '../../engine/series/series'
import { zoneOf } from '../../engine/time-zone'
import { joinQualifiers, RESERVED_NAMES } from './export-format'
import { zoneName } from '../times/zone-names'
import { writtenDecimals } from '../records/written-decimals'

/** A column to write. NaN is an empty cell. Text is a few `texts`, and each row's place among them. */
export type ExportColumn = { name: string } & (
  | { kind: 'time'; data: Float64Array }
  | { kind: 'number'; data: Float64Array; decimals?: Uint8Array }
  | { kind: 'code'; data: Uint32Array }
  | { kind: 'text'; data: Uint8Array | Uint16Array; texts: string[] }
)

/** A copy of a record's points, so that an edit made while the file is being written cannot reach it. */
export interface ExportTable {
  length: number
  /** 'UTC', '-07:00' or an IANA name. */
  timeZone: string
  columns: ExportColumn[]
}

const CHANGES = ['', 'changed', 'moved', 'added', 'deleted']
const [CHANGED, MOVED, ADDED, DELETED] = [1, 2, 3, 4]

/** The current points and the deleted ones, in time order. A deleted point is its raw index, inverted. */
function withDeleted(series: Series): Int32Array {
  const { x, source } = series.columns
  const [start, end] = series.rawSpan
  const present = new Uint8Array(series.raw.x.length)
  for (let i = 0; i < source.length; i++) if (source[i] >= 0) present[source[i]] = 1
  const rows = new Int32Array(x.length + end - start)
  let count = 0
  for (let i = 0, raw = start; i < x.length || raw < end;) {
    if (raw < end && present[raw]) raw++
    else if (
      raw < end &&
      (i === x.length ||
        series.raw.x[raw] < x[i] ||
        (series.raw.x[raw] === x[i] && (source[i] < 0 || raw < source[i])))
    )
      rows[count++] = ~raw++
    else rows[count++] = i++
  }
  return rows.subarray(0, count)
}

function constantColumns(
  record: ObservationRecord,
  length: number,
  timeZone: string | undefined,
): ExportColumn[] {
  const constant = (name: string, text: string | undefined): ExportColumn[] =>
    text ? [{ name, kind: 'text', data: new Uint8Array(length), texts: [text] }] : []
  const noData: ExportColumn[] =
    record.noDataValue === -9999
      ? []
      : [{ name: 'no_data_value', kind: 'number', data: new Float64Array(length).fill(record.noDataValue) }]
  return [...constant('unit', record.unit), ...constant('time_zone', timeZone), ...noData]
}

/** `keepsOffset` says that the container can tell a fixed offset with each time, and needs no column for it. */
export function exportTable(record: ObservationRecord, audit: boolean, keepsOffset: boolean): ExportTable {
  const { series } = engineOf(record)
  const { columns, raw } = series
  const rows = audit ? withDeleted(series) : undefined
  const length = rows?.length ?? columns.length
  const [times, values, rawValues] = [0, 1, 2].map(() => new Float64Array(length))
  const [decimals, rawDecimals, changes] = [0, 1, 2].map(() => new Uint8Array(length))
  const rawTimes = new Float64Array(audit ? length : 0)
  const quality = new Uint32Array(length)
  const tags = new Uint16Array(length)
  const written = writtenDecimals.get(record)
  for (let row = 0; row < length; row++) {
    const point = rows ? rows[row] : row
    const source = point < 0 ? ~point : columns.source[point]
    rawValues[row] = source < 0 ? NaN : raw.y[source]
    rawDecimals[row] = written?.[source] ?? 0
    if (audit) rawTimes[row] = source < 0 ? NaN : raw.x[source]
    times[row] = point < 0 ? raw.x[source] : columns.x[point]
    quality[row] = point < 0 ? (raw.quality?.[source] ?? 0) : columns.quality[point]
    tags[row] = point < 0 ? (raw.tags?.[source] ?? 0) : columns.tags[point]
    // The qc-utils dialect holds 0.76 as a float32; untouched, it is still written 0.76.
    const untouched = point >= 0 && source >= 0 && Object.is(columns.y[point], series.stored(rawValues[row]))
    values[row] = untouched ? rawValues[row] : point < 0 ? NaN : columns.y[point]
    if (untouched) decimals[row] = rawDecimals[row]
    changes[row] =
      point < 0
        ? DELETED
        : source < 0
          ? ADDED
          : times[row] !== raw.x[source]
            ? MOVED
            : untouched
              ? 0
              : CHANGED
  }

  const given = record.name?.replace(/\s+/g, ' ').trim() || 'value'
  const name = RESERVED_NAMES.includes(given) || given === 'datetime_raw' ? `${given}_value` : given
  const zone = zoneOf(record.timeZone)
  const timeZone = zoneName(zone)
  const auditColumns: ExportColumn[] = [
    { name: 'change', kind: 'text', data: changes, texts: CHANGES },
    { name: 'datetime_raw', kind: 'time', data: rawTimes },
  ]
  return {
    length,
    timeZone,
    columns: [
      { name: 'datetime', kind: 'time', data: times },
      { name, kind: 'number', data: values, decimals },
      { name: `${name}_raw`, kind: 'number', data: rawValues, decimals: rawDecimals },
      { name: 'quality', kind: 'code', data: quality },
      { name: 'qualifiers', kind: 'text', data: tags, texts: series.qualifiers.sets.map(joinQualifiers) },
      ...(audit ? auditColumns : []),
      ...constantColumns(
        record,
        length,
        timeZone === 'UTC' || (keepsOffset && zone.isUniversal) ? undefined : timeZone,
      ),
    ],
  }
}
