import type { TimeInput } from '../engine/time'

/** How to reach a service. */
export interface ConnectionOptions {
  /** Another address for the service, such as a district's own server. Default: the variable NWD_ENDPOINT, CWMS_ENDPOINT, USGS_ENDPOINT or HYDROSERVER_ENDPOINT, or else the agency's. For HydroServer, give the site's, without /api. */
  endpoint?: string
  /** Seconds allowed for each request. Default: 60. */
  timeout?: number
  /** How often to try again after a network failure, HTTP 429 or 5xx. A write that could be done twice is tried again only after 429. Default: 2. */
  retries?: number
  /** Seconds before the first retry; it doubles each time, up to 30. A longer Retry-After is obeyed, up to 60. Default: 1. */
  retryBackoff?: number
  /** A root certificate to trust besides Node's own, as PEM text. */
  ca?: string
  /** Stops the call. In a notebook the stop button does too. */
  signal?: AbortSignal
  /** Told the rows done so far, and the total if it is known. A notebook shows a bar without this. */
  onProgress?: (done: number, total: number | undefined) => void
  /** Given a line for each request and retry. No line holds a credential. */
  log?: (line: string) => void
}

/** What every read takes. Both ends of the window are included. */
export interface FetchOptions extends ConnectionOptions {
  /** A `Date`, epoch milliseconds, or text such as '2026-04-10 06:00'. Both ends of the window are included. */
  start?: TimeInput
  /** Default: now. A date with no time is that day's first moment. */
  end?: TimeInput
  /** In place of `start`: a whole number and m, h, d, w, M (30 days) or y (365 days). Default: '7d', but from HydroServer everything. */
  lookback?: string
  /** The zone of `start` and `end` when they state none, and in which times are shown. Default: UTC. */
  timeZone?: string
  /** A file that keeps the answer. Once it exists, the call reads it and uses no network. A file that is no snapshot is never overwritten. */
  snapshot?: string
  /** Asks the service again, and replaces the snapshot. */
  refreshSnapshot?: boolean
}

/** What every write takes. */
export interface WriteOptions extends ConnectionOptions {
  /** Writes a record even though one of its steps has failed or is waiting. Default: false. */
  writeAnyway?: boolean
}

/** What reading and writing CWMS have in common. */
export interface CwmsAccess {
  /** The office that owns the series, such as 'SWT'. */
  office: string
  /** One version of a versioned series. */
  versionDate?: TimeInput
  /** Default: the environment's CWMS_API_KEY. Do not type a key into a notebook. */
  apiKey?: string
  /** A bearer token, in place of a key. Default: the environment's CWMS_TOKEN. */
  token?: string
}

/** Options of `cwms.read`, `fetch`, `describe` and `raw`. */
export interface CwmsOptions extends FetchOptions, CwmsAccess {
  /** 'EN' (the default), 'SI', or a unit such as 'ft'. */
  unit?: string
  /** The vertical datum of an elevation. It is an error if the server cannot convert to it, and older servers refuse it. */
  datum?: 'NAVD88' | 'NGVD29'
  /** Rows in each request. Default: 50,000. */
  pageSize?: number
}

/** Options of `cwms.planWrite`. */
export interface CwmsWriteOptions extends WriteOptions, CwmsAccess {
  /** The unit that the record's values are in, as CWMS spells it. Default: the record's. */
  unit?: string
  /** Also replaces values that are protected on the server. Default: false. */
  overrideProtection?: boolean
  /** Also blanks values within the record's span that it has no value for, such as an earlier write's. Default: false. */
  removeOthers?: boolean
}

/** Options of `usgs.read`, `fetch`, `describe` and `raw`. */
export interface UsgsOptions extends FetchOptions {
  /** Five digits as text, such as '00060' for discharge. Default: all that the site has. */
  parameter?: string | readonly string[]
  /** Daily statistics in place of the sensor's readings. Every day that the window touches is read, timed at its start in `timeZone`. */
  daily?: boolean
  /** Five digits as text: '00001' maximum, '00002' minimum, '00003' mean. */
  statistic?: string
  /** Raises the hourly quota. Default: the environment's API_USGS_PAT. */
  apiKey?: string
  /** Rows in each request. Default: 50,000, the most allowed. */
  pageSize?: number
}

/** Who is asking a HydroServer. */
export interface HydroServerAccess {
  /** A workspace's key. Default: the environment's HYDROSERVER_API_KEY. Do not type one into a notebook. */
  apiKey?: string
  /** For a login. Default: the environment's HYDROSERVER_EMAIL. */
  email?: string
  /** Default: the environment's HYDROSERVER_PASSWORD. */
  password?: string
  /** The session token of a login made elsewhere. Default: the environment's HYDROSERVER_TOKEN. */
  token?: string
}

/** Options of `hydroserver.read`, `fetch`, `describe` and `raw`. With no `start` or `lookback` they read from the datastream's beginning. */
export interface HydroServerOptions extends FetchOptions, HydroServerAccess {
  /** Rows in each request. Default: 50,000. */
  pageSize?: number
}

/** Options of `hydroserver.planWrite`. */
export interface HydroServerWriteOptions extends WriteOptions, HydroServerAccess {
  /** The id of the raw datastream. Default: the one that the record was read from. */
  source?: string
  /** False writes the values without their QC history, which needs a login and HydroServer 1.11. */
  history?: boolean
  /** What the history says of this session. */
  description?: string
}
