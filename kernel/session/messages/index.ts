// What the kernel's and the browser's halves of the editor say to each other.
// 1. The widget's state carries a picture of the series, which the page draws at once.
// 2. The worker says `hello` and gets the history. It fetches the raw columns in chunks, and replays the history on them.
// 3. A gesture is applied in the worker and sent as a numbered `change`. The kernel takes a page's changes in order, once
//    each, and only between cells.
// 4. After any change the kernel saves the script, and sends an `update` with a checksum.
// 5. The worker shows the kernel's history with its own waiting changes on top. With none waiting it compares checksums,
//    and fetches the columns again if they differ. After a gap in the numbers it says `hello` again, and resends.
import type { Doubt } from '../../engine/history/doubts'
import type { Picture } from '../../engine/plot'
import type { QcScriptOperation } from '../../engine/script/format'
import type { SeriesSettings, TimeSpan } from '../../engine/series/series'
import type { Change } from '../../engine/history/changes'
import type { ChunkLayout } from './chunks'
import type { StaticOutput } from './output'

export * from '../../engine/history/actions'
export * from '../../engine/history/changes'
export * from './chunks'
export * from './output'
export * from './parts'
export * from './wire'

/** The widget's front-end package. */
export const WIDGET_MODULE = { name: 'gaugebook', version: '1.0.0' } as const

/** What is known of a series before its columns arrive. */
export interface SeriesInfo {
  name: string
  unit: string
  timeZone: string
  /** Null when only NaN is missing. */
  noDataValue: number | null
  /** The script file as the user would name it, or null if there is none. */
  script: string | null
  /** Where each of the files that it was read from starts, in epoch milliseconds. */
  downloads?: readonly { file: string; start: number }[]
}

/** What a notice can offer that the kernel carries out. */
export type KernelCommand =
  'save' | 'merge' | 'put-back' | 'forget' | 'accept' | 'remove' | 'remove-not-run' | 'use-script'

/** A button on a notice. */
export interface NoticeAction {
  label: string
  command: KernelCommand | 'download' | 'recover' | 'discard' | 'revise-as-imported'
}

/** Something the user should know. The text is plain. */
export interface Notice {
  /** Stays the same for as long as the notice says the same thing. */
  id: string
  level: 'info' | 'warning' | 'error'
  text: string
  /** The index of the series that the actions concern. */
  series?: number
  actions?: NoticeAction[]
}

/** The raw data that a history starts from. */
export interface RawDataInfo extends Omit<SeriesSettings, 'noDataValue'> {
  /** Changes when the columns must cross again. */
  id: number
  length: number
  noDataValue: number | null
  hasQuality: boolean
  /** The sets of qualifiers by id, if the raw data has any. */
  qualifierSets: (readonly string[])[] | null
}

/** All that the kernel says of a series, besides its steps. */
export interface SeriesStatus {
  info: SeriesInfo
  source: RawDataInfo
  window: TimeSpan | null
  checksum: string
  /** For each page, the number of the last change of its that the history takes in. */
  taken: Record<string, number>
  /** The script file's full path. */
  path: string | null
  saveError: string | null
  notices: Notice[]
  doubts: Doubt[]
  /** What a cell calls the record, such as `temp` or `site.get('temp')`. */
  variable: string | null
  /** The cells that have opened or changed the record. */
  cells: string[]
}

/** The history at `revision` is the first `keep` steps of the revision before it, then `operations`. */
export interface Update extends SeriesStatus {
  revision: number
  keep: number
  operations: QcScriptOperation[]
}

/** `series` is an index into the editor's series. A message with a `client` is for that page alone. */
export type ToEditor = { series: number; client?: string } & (
  ({ type: 'update' | 'whole' } & Update) | ({ type: 'chunk'; source: number } & ChunkLayout)
)

export type ToKernel = { series: number } & (
  | { type: 'hello' }
  | { type: 'fetch'; source: number; from: number }
  | { type: 'change'; number: number; change: Change<QcScriptOperation> }
  | { type: 'command'; command: KernelCommand; ids?: readonly string[] }
  | { type: 'write-page' }
)

/** The id of the notice that counts the points which are new since the script was saved. */
export const NEW_DATA = 'new-data'

/** The widget's state: what a page has before its worker has started. */
export interface EditorState {
  series: SeriesInfo[]
  /** Present if the series are the variables of a station. Any after the first `size` are only context. */
  station?: { name: string | null; size?: number }
  /** Recorded on each step made in the editor. */
  author: string | null
  /** Whether the session can write the editor as one HTML file. */
  writesPages?: boolean
  /** The first series, to draw while its columns load. */
  picture: Picture
  /** What the cell's output should now hold, if that has changed since it was shown. */
  staticOutput: StaticOutput | null
  notices: Notice[]
}
