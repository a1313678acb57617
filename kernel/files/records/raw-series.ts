import { ObservationRecord } from '../../engine'
import type { RecordSource } from '../../engine/record-options'
import type { ReadSeriesOptions } from '../options'
import type { RawColumns } from './points'
import { writtenDecimals } from './written-decimals'

/** One column of one file as it was read, before it becomes a record. */
export interface RawSeries {
  name: string
  /** Shorter names that also choose the column. */
  aliases: string[]
  /** The name that it was asked for by, if it was. */
  wanted?: string
  /** What tells it from the file's other series: its sheet, its name and the values of `where`. */
  label: string
  unit?: string
  /** The zone in which to show its times. */
  timeZone: string
  /** Whether neither the file nor an option gave a zone, so that the clock was read as UTC. */
  zoneAssumed: boolean
  noDataValue: number
  /** Series of one file may share their `datetimes`, so these must not be changed. */
  data: RawColumns
  /** The digits after the decimal mark of each value. */
  decimals: Uint8Array
  /** How the file is read otherwise than when scripts had format 1, each as a clause. */
  corrections: string[]
  warnings: string[]
}

/** A script's header has fields of its own for these. */
const IN_THE_HEADER = ['column', 'columns', 'timeZone', 'noDataValue', 'dialect', 'author']

/** The record of a series. `source` says where it came from, and is completed with how it was read. */
export function recordOf(
  raw: RawSeries,
  options: ReadSeriesOptions,
  source: RecordSource,
): ObservationRecord {
  const { name, unit, timeZone, noDataValue, warnings, corrections } = raw
  const given = Object.entries(options).filter(
    ([key, value]) => value !== undefined && !IN_THE_HEADER.includes(key),
  )
  const record = new ObservationRecord(raw.data, {
    ...{ name, unit, timeZone, noDataValue, warnings },
    dialect: options.dialect,
    author: options.author,
    source: {
      column: raw.label,
      ...(given.length > 0 && { options: structuredClone(Object.fromEntries(given)) }),
      ...(corrections.length > 0 && { corrections }),
      ...source,
    },
  })
  writtenDecimals.set(record, raw.decimals)
  return record
}
