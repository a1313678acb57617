import { joinQualifiers } from '../files/writers/export-format'
import type { FetchedSeries } from './service'

/** nwd-dq's columns, in its order. A service that has qualifiers adds one. */
export const longColumns = (hasQualifiers = false): (keyof LongRow)[] => [
  ...(['timestamp', 'value', 'quality', 'tsid', 'location', 'parameter', 'units'] as const),
  ...(hasQualifiers ? (['qualifiers'] as const) : []),
]

export interface LongRow {
  /** Epoch milliseconds. */
  timestamp: number
  value: number | null
  quality: number | null
  tsid: string
  location: string | null
  parameter: string | null
  units: string | null
  qualifiers?: string
}

export function longRow(series: FetchedSeries, index: number): LongRow {
  const value = series.values[index]
  return {
    timestamp: series.times[index],
    value: value === series.noDataValue ? null : value,
    quality: series.quality[index],
    tsid: series.id,
    location: series.location,
    parameter: series.parameter,
    units: series.unit,
    ...(series.qualifiers && { qualifiers: joinQualifiers(series.qualifiers[index]) }),
  }
}

/** A row for each observation, series after series. */
export function* longRows(all: readonly FetchedSeries[]): Generator<LongRow> {
  for (const series of all) for (let i = 0; i < series.times.length; i++) yield longRow(series, i)
}
