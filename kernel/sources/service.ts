import type { GenericSchema } from 'valibot'
import type { Connection, Provider } from './http/connection'
import type { Window } from './window'

/** One series, in columns. Snapshots hold it as it is, so a field may be added but never changed. */
export interface FetchedSeries {
  id: string
  name: string
  /** What tells it from the service's other series, and so names its script file. */
  key: string
  location: string | null
  parameter: string | null
  unit: string | null
  noDataValue?: number
  /** The vertical datum that the service was asked to convert the values to. */
  datum?: string
  /** The version of a versioned series that was asked for. */
  version?: string
  /** Epoch milliseconds. */
  times: number[]
  values: (number | null)[]
  quality: (number | null)[]
  qualifiers?: string[][]
  /** Digits after the point, where values came as text. */
  decimals?: number[]
}

/** A series with no observations yet. */
export function emptySeries(id: string, fields: Partial<FetchedSeries> = {}): FetchedSeries {
  const unknown = { location: null, parameter: null, unit: null }
  return { id, name: id, key: id, ...unknown, times: [], values: [], quality: [], ...fields }
}

export interface Fetched {
  series: FetchedSeries[]
  /** Asked for, and absent from the reply. */
  unknownIds: string[]
}

export interface Question<Options> {
  ids: string[]
  /** Absent when the whole series is wanted. */
  window: Window | undefined
  options: Options
}

/** A service that can be read. Adding one is a file like nwd.ts, and a line in index.ts and in the CLI's table. */
export interface Service<Options> extends Provider {
  /** Its options, besides those of every read. */
  options: Record<string, GenericSchema>
  /** With no start or lookback given, it reads from the beginning and not the last week. */
  readsWhole?: boolean
  hasQualifiers?: boolean
  /** Refuses what cannot be asked, and gives the ids as the service spells them. */
  check(ids: string[], options: Options): string[]
  /** The series that `read` means by an id. Default: the only one. */
  choose?(series: FetchedSeries[], id: string): FetchedSeries | undefined
  fetch(connection: Connection, question: Question<Options>): Promise<Fetched>
  describe(connection: Connection, question: Question<Options>): Promise<unknown>
  raw(connection: Connection, question: Question<Options>): Promise<unknown>
}
