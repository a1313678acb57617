/** The QC script's JSON form. docs/scripts.md describes it; what a release has written must stay readable. */
import type { Dialect } from '../dialect'
import type { Execution } from '../history/entry'
import type { Method } from '../operations'
import type { Origin } from '../operations/operation'

/** The version of a script that qc-utils can read too. */
export const QC_SCRIPT_VERSION = '1'

/** The version of a script that uses what only Gaugebook has. */
export const EXTENDED_VERSION = '1.1'

/** The newest format of Gaugebook's own fields, which the editor's file has. Other scripts need only format 1. */
export const FORMAT = 2

/** Whether the first release wrote it, which read some files otherwise and let mouse rules run on. */
export const isOfFirstRelease = (header: QcScriptHeader | undefined): boolean =>
  header?.format === 1 && !header.rules

/** A span of time, in ISO 8601. */
export interface QcScriptWindow {
  startDate: string
  endDate: string
}

/** A run of selected points. A time is ISO 8601 text, or epoch milliseconds if it has a fraction of one. */
export interface QcScriptRun {
  from: string | number
  to: string | number
  count: number
  /** How many points share the first time but come before the run. */
  skip?: number
  /** Of the points' times and raw values. */
  digest: string
}

export interface QcScriptAnchors {
  /** Very many runs are packed into base64 text. */
  runs: QcScriptRun[] | string
  /** If the points were not given in time order: the k-th given is the `order[k]`-th in time. */
  order?: number[]
  /** The runs, counted from 0, that only missing points parted from the run before. */
  joined?: number[]
  /** For a run whose last time has more points after it: the run, counted from 0, and how many. */
  repeats?: [run: number, count: number][]
  /** For a run that holds copies of a row: the run, counted from 0, and its count and digest without them. */
  distinct?: [run: number, count: number, digest: number][]
  /** Of the indices as they were written, to tell when someone has changed them by hand. */
  indexDigest?: string
}

/** One step of a script. */
export interface QcScriptOperation {
  method: Method
  args: unknown[]
  id?: string
  origin?: Origin
  /** Where an imported step was first made, which its quality codes go on saying. */
  importedFrom?: Origin
  author?: string
  note?: string
  /** Later releases of qc-utils write this for `note`. */
  comment?: unknown
  /** Later releases of qc-utils write this for `author`. */
  performedBy?: unknown
  createdAt?: string
  /** 2 on a step whose operation has been corrected since the first release. Without it, a step with an id computes as then. */
  rules?: number
  anchors?: QcScriptAnchors
  /** In the editor's file: a cell below `edit` makes this step. */
  below?: boolean
  /** In the editor's file: a fingerprint of what the step wrote, as lines of packed text. */
  effect?: string[]
  execution?: Execution
  /** Why the step failed when the script was written. Like `execution`, it is never an input. */
  error?: string
}

export interface QcScriptChecksum {
  count: number
  checksum: string
}

/** What Gaugebook adds at the top of a script. */
export interface QcScriptHeader {
  format: number
  /** 2 in a script of format 1 that was written since the first release. */
  rules?: number
  name?: string
  unit?: string
  timeZone?: string
  dialect?: Dialect
  /** Null when only NaN is missing. */
  noDataValue?: number | null
  /** The span of the raw data that was worked on, in epoch milliseconds, if it was not all of it. */
  window?: [from: number, to: number]
  source?: QcScriptChecksum
  result?: QcScriptChecksum
  /** The options that the series was read with, besides those above. */
  read?: Readonly<Record<string, unknown>>
  /** For a series that was worked out from others, and so cannot be read from a file: from which, and how. */
  derivedFrom?: string
  /** Marks the editor's file, which alone has the fields below. */
  savedBy?: string
  /** The file that the series was read from, relative to the script. */
  file?: string
  /** A fingerprint of the raw data that has been seen, as lines of packed text. */
  seen?: string[]
  /** In a script from a page: the id and a digest of each step that it went there with, for `Import` to compare. */
  basis?: string[]
  /** The ids of mouse edits that a cell applied from another script. `edit` leaves those to that cell. */
  replayed?: string[]
  /** Steps that code took out of the history, each with its place among all the steps. A replay passes them over. */
  setAside?: { place: number; operations: unknown[] }[]
}

/** A record's history as JSON, which `applyScript` replays on raw data. */
export interface QcScript {
  version: typeof QC_SCRIPT_VERSION | typeof EXTENDED_VERSION
  createdAt: string
  window: QcScriptWindow
  gaugebook?: QcScriptHeader
  operations: QcScriptOperation[]
}
