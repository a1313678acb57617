import { CHECKED_LATER, checkOptions, TEXT } from './check-options'
import { type Dialect, DIALECTS } from './dialect'
import type { SeriesSettings } from './series/series'
import { zoneOf } from './time-zone'
import { quoted } from './wording'

/** Where a series was read from. */
export interface RecordSource {
  /** A full path, or the name of a service. */
  readonly file: string
  readonly column?: string
  /** What its script is named after, if not the file: the name of its station. */
  readonly name?: string
  /** The files that it was joined from, each with the time of the first point that it brought. */
  readonly downloads?: readonly { readonly file: string; readonly start: number }[]
  /** The options that it was read with, but for its column, zone, no-data value and dialect. Plain JSON. */
  readonly options?: Readonly<Record<string, unknown>>
  /** How its file is read otherwise than when scripts had format 1, each as a clause. */
  readonly corrections?: readonly string[]
}

export interface RecordOptions {
  name?: string
  unit?: string
  /** For display and for dates given as text: an IANA name or an offset such as '-07:00'. The default is UTC. */
  timeZone?: string
  /** The value that stands for a missing observation, besides NaN. The default is -9999. */
  noDataValue?: number
  /** 'qc-utils' reproduces HydroServer's numbers bit for bit, its mistakes included. */
  dialect?: Dialect
  /** Recorded on each step that code makes. */
  author?: string
  source?: RecordSource
  /** For a series that was worked out from others: a sentence that says from which, and how. */
  derivedFrom?: string
  /** What a reader had to assume or skip. */
  warnings?: readonly string[]
}

const OPTIONS = {
  name: TEXT,
  unit: TEXT,
  author: TEXT,
  derivedFrom: TEXT,
  timeZone: CHECKED_LATER,
  noDataValue: CHECKED_LATER,
  dialect: CHECKED_LATER,
  source: CHECKED_LATER,
  warnings: CHECKED_LATER,
}

/** Checks the options, and returns those that steps depend on. */
export function settingsOf(options: RecordOptions): SeriesSettings {
  checkOptions('ObservationRecord', options, OPTIONS)
  const { timeZone = 'UTC', noDataValue = -9999, dialect = 'default' } = options
  zoneOf(timeZone)
  if (typeof noDataValue !== 'number' || Math.abs(noDataValue) === Infinity)
    throw new RangeError(`noDataValue must be a finite number, or NaN for none, not ${quoted(noDataValue)}.`)
  if (!Object.hasOwn(DIALECTS, dialect))
    throw new RangeError(`dialect must be "default" or "qc-utils", not ${quoted(dialect)}.`)
  return { timeZone, noDataValue, dialect }
}
