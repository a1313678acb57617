import * as v from 'valibot'
import { checkOptions } from '../engine/check-options'
import { engineOf, type ObservationRecord } from '../engine/record'
import { type Period, summarisePeriods } from '../engine/summary/periods'
import { Table, type TableRow } from '../files/table'
import { recordsOf, Station } from './station'

/** Options of `aggregate`. */
export interface AggregateOptions {
  /** The period of each row, by the calendar of the record's zone. Default: 'day'. */
  every?: Period
  /** The share of a period that needs usable readings. Below it the statistics are null. Default: 0.8. */
  minCoverage?: number
}

const SHARE = 'a share from 0 to 1'
const OPTIONS = {
  every: v.picklist(['hour', 'day', 'month', 'year'], "'hour', 'day', 'month' or 'year'"),
  minCoverage: v.pipe(v.number(SHARE), v.minValue(0, SHARE), v.maxValue(1, SHARE)),
}

/**
 * Daily means and the like: a table of `time`, `mean`, `min`, `max`, `count` and `coverage`, with a row for each
 * period. Rejected and missing points are left out. For a station, a column `variable` says whose row it is.
 * @example const daily = aggregate(temp, { every: 'day' })
 */
export function aggregate(data: ObservationRecord | Station, options: AggregateOptions = {}): Table {
  const records = recordsOf(data)
  checkOptions('aggregate', options, OPTIONS)
  const { every = 'day', minCoverage = 0.8 } = options
  const rows = records.flatMap((record) =>
    summarisePeriods(engineOf(record).series, every).map(
      ({ start, mean, min, max, count, coverage }): TableRow => ({
        time: new Date(start),
        variable: record.name ?? null,
        unit: record.unit ?? null,
        ...(count > 0 && coverage >= minCoverage && { mean, min, max }),
        count,
        coverage,
      }),
    ),
  )
  const warnings = records.flatMap(({ name = 'The record', doubts }) =>
    doubts.map(({ message }) => `These values are in doubt. ${name}: ${message}`),
  )
  // In plain Node too, as `writeSeries` does.
  for (const warning of warnings) console.warn(warning)
  const [{ timeZone, unit }] = records
  const isStation = data instanceof Station
  const labels = isStation ? ['variable', ...(records.some((record) => record.unit) ? ['unit'] : [])] : []
  return new Table(rows, {
    columns: ['time', ...labels, 'mean', 'min', 'max', 'count', 'coverage'],
    units: unit && !isStation ? { mean: unit, min: unit, max: unit } : {},
    timeZone,
    warnings,
  })
}
