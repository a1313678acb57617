import type { ObservationRecord } from '../../engine'
import { FAIL, GOOD, MISSING, SUSPECT, UNKNOWN } from '../../engine/qartod/flags'
import { Validity, validityOf } from '../../engine/quality-code'
import { engineOf } from '../../engine/record'
import type { Series } from '../../engine/series/series'
import { zoneOf } from '../../engine/time-zone'
import { joinQualifiers, RESERVED_NAMES } from './export-format'
import { zoneName } from '../times/zone-names'
import { writtenDecimals } from '../records/written-decimals'
import { type Decimals, rounder } from './decimals'
import { FORMATS, type Format } from './formats'
import type { ExportColumn, ExportTable } from './table'

/** The options of `writeSeries` that decide what the file holds. */
export interface ExportOptions {
  /**
   * Also writes the points that were deleted, with their raw values, and says in a `change` column what
   * happened to each point. By default the file holds the current points only.
   */
  audit?: boolean
  /**
   * Rounds values to this many decimals. `'raw'` rounds edited values to the sensor's own resolution, and `'exact'`
   * keeps every digit. By default, CSV, JSON and workbooks lose only rounding error: 1.1 + 2.2 is written as 3.3.
   */
  decimals?: Decimals
  /** Adds a `verdict` column: okay, questionable, rejected, missing or unscreened. */
  verdict?: boolean
  /** Adds a `qartod` column with the verdict as a QARTOD flag: 1 good, 2 not evaluated, 3 suspect, 4 fail, 9 missing. */
  qartod?: boolean
  /** Leaves the value empty where it is rejected or missing. The row stays, with its raw value and its flags. */
  blank?: boolean
}

const VERDICTS = ['unscreened', 'okay', 'questionable', 'rejected', 'missing']
const VALIDITIES: number[] = [0, Validity.OKAY, Validity.QUESTIONABLE, Validity.REJECTED, Validity.MISSING]
const QARTOD_FLAGS = [UNKNOWN, GOOD, SUSPECT, FAIL, MISSING]
const [REJECTED, NO_VALUE] = [3, 4]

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

/**
 * A record as the columns that export-format.ts describes. Call it inside `history.read`, so that no step is half done.
 */
export function seriesTable(
  record: ObservationRecord,
  format: Format,
  options: ExportOptions = {},
): ExportTable {
  const { audit, blank } = options
  const { keepsOffset, isForReading } = FORMATS[format]
  const round = rounder(record, options.decimals ?? (isForReading ? undefined : 'exact'))
  const { series } = engineOf(record)
  const { columns, raw } = series
  const rows = audit ? withDeleted(series) : undefined
  const length = rows?.length ?? columns.length
  const [times, values, rawValues] = [0, 1, 2].map(() => new Float64Array(length))
  const [decimals, rawDecimals, changes, verdicts] = [0, 1, 2, 3].map(() => new Uint8Array(length))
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
    const hasValue = point >= 0 && !series.isMissing(columns.y[point])
    verdicts[row] = hasValue ? VALIDITIES.indexOf(validityOf(quality[row])) : NO_VALUE
    if (point < 0 || (blank && verdicts[row] >= REJECTED)) values[row] = NaN
    else
      [values[row], decimals[row]] = round(point, untouched ? [rawValues[row], rawDecimals[row]] : undefined)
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
  const verdictColumns: ExportColumn[] = []
  if (options.verdict) verdictColumns.push({ name: 'verdict', kind: 'text', data: verdicts, texts: VERDICTS })
  if (options.qartod)
    verdictColumns.push({
      name: 'qartod',
      kind: 'code',
      data: Uint32Array.from(verdicts, (k) => QARTOD_FLAGS[k]),
    })
  const taken = [...RESERVED_NAMES, 'datetime_raw', ...verdictColumns.map(({ name }) => name)]
  const name = taken.includes(given) ? `${given}_value` : given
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
      ...verdictColumns,
      ...constantColumns(
        record,
        length,
        timeZone === 'UTC' || (keepsOffset && zone.isUniversal) ? undefined : timeZone,
      ),
    ],
  }
}
