import * as v from 'valibot'
import { checkOptions } from '../engine/check-options'
import { engineOf, type ObservationRecord } from '../engine/record'
import { type Period, type PeriodSummary, summarisePeriods } from '../engine/summary/periods'
import { formatTime } from '../engine/time'
import { counted } from '../engine/wording'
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

/** A mean is uneven if weighing its readings by time would move it by this share of their range. */
const UNEVEN = 0.05

/** What can make the mean of a period's readings mislead. */
function warningsOf(record: ObservationRecord, periods: readonly PeriodSummary[], every: Period): string[] {
  const { name = 'The record', timeZone } = record
  const where = (found: readonly PeriodSummary[]): string =>
    `in ${counted(found.length, every)}, the first from ${formatTime(found[0].start, timeZone)}`
  const short = (value: number): number => Number(value.toPrecision(4))
  const conflicting = periods.filter(({ conflicts }) => conflicts > 0)
  const uneven = periods.filter(
    ({ mean, meanOverTime, min, max }) => max > min && Math.abs(mean - meanOverTime) > UNEVEN * (max - min),
  )
  const warnings: string[] = []
  if (conflicting.length > 0)
    warnings.push(
      `${name} has two values for one time ${where(conflicting)}. Both were counted: look at select.repeatedTimes('conflicts').`,
    )
  if (uneven.length > 0)
    warnings.push(
      `${name} is unevenly spaced ${where(uneven)}. The mean of the readings there is ${short(uneven[0].mean)}, but the mean over time is ${short(uneven[0].meanOverTime)}. Delete the extra readings to bring the two together.`,
    )
  return warnings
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
  const isGiven = ({ count, coverage }: PeriodSummary): boolean => count > 0 && coverage >= minCoverage
  const periods = records.map((record) => summarisePeriods(engineOf(record).series, every))
  const rows = records.flatMap((record, k) =>
    periods[k].map((period): TableRow => {
      const { start, mean, min, max, count, coverage } = period
      return {
        time: new Date(start),
        variable: record.name ?? null,
        unit: record.unit ?? null,
        ...(isGiven(period) && { mean, min, max }),
        count,
        coverage,
      }
    }),
  )
  const warnings = records.flatMap((record, k) => [
    ...record.doubts.map(
      ({ message }) => `These values are in doubt. ${record.name ?? 'The record'}: ${message}`,
    ),
    ...warningsOf(record, periods[k].filter(isGiven), every),
  ])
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
