/** What the clients offer. Only types are here, so that a cell's compiler never has to load our libraries'. */
import type { ObservationRecord } from '../engine/record'
import type { Table } from '../files/table'

/** What `fetch` gives: the same observations as records and as a long table. */
export interface FetchResult {
  /** One for each series, ready for `edit`. */
  readonly records: readonly ObservationRecord[]
  /** A row for each observation: timestamp, value, quality, tsid, location, parameter, units, and any qualifiers. */
  readonly table: Table
  /** The record of the series with this id. */
  record(id: string): ObservationRecord
  /** The ids that were asked for. */
  readonly ids: readonly string[]
  /** Those of them that the reply lacks. */
  readonly unknownIds: readonly string[]
  readonly isEmpty: boolean
  /** The window that was asked for, or null if it was the whole series. */
  readonly window: { readonly start: Date; readonly end: Date } | null
  readonly endpoint: string
  /** When the service answered. */
  readonly fetchedAt: Date
  readonly fromSnapshot: boolean
  readonly warnings: readonly string[]
}

/** The options may be left out unless one of them is required. */
type Given<Options> = Partial<Options> extends Options ? [options?: Options] : [options: Options]

/** The four ways to read a service. */
export interface Reader<Options, Json> {
  /** One series, as a record that is ready for `edit`. */
  read(id: string, ...options: Given<Options>): Promise<ObservationRecord>
  /** One series or several, as `records`, `record(id)` and a long `table` of timestamp, value, quality, tsid, location, parameter, units and any qualifiers. */
  fetch(ids: string | readonly string[], ...options: Given<Options>): Promise<FetchResult>
  /** What the service says of the series, in its own words and without the observations. */
  describe(ids: string | readonly string[], ...options: Given<Options>): Promise<Json>
  /** The service's replies as it sent them. */
  raw(ids: string | readonly string[], ...options: Given<Options>): Promise<Json>
}

/** How many of the server's points a write touches. */
export interface WriteCounts {
  readonly added: number
  readonly changed: number
  readonly removed: number
  readonly unchanged: number
  /** Points that differ from the record's, and stay as they are because they are protected. */
  readonly protected: number
}

/** What a write would do. Nothing is sent until `confirm` is called. */
export interface WritePlan {
  /** The series and the server. */
  readonly target: string
  readonly counts: WriteCounts
  /** Each point that differs, as it is on the server and as it would be. */
  readonly changes: Table
  /** What else would be done, and what the service cannot hold. */
  readonly notes: readonly string[]
  /** True if the server has it all already. */
  readonly isEmpty: boolean
  /** Stands for exactly these changes. Typed into a notebook, it cannot confirm any others on a later run. */
  readonly code: string
  /**
   * Writes, if `code` is this plan's and neither the record nor the server has changed since. Resolves to a
   * sentence on what was done.
   */
  confirm(code: string): Promise<string>
}
