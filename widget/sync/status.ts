import type { Notice, SeriesInfo } from '../../kernel/session/messages'

export type { Notice, SeriesInfo }

/** Where one series stands, between the worker, the kernel and the script file. */
export interface SeriesStatus extends SeriesInfo {
  /** The share of the columns that has arrived, from 0 to 1; null once the series can be edited. */
  loading: number | null
  /** Changes made here that the kernel has not yet taken. */
  unsaved: number
  /** Why the script file is not up to date, or null. The same text is among the notices. */
  saveError: string | null
  canUndo: boolean
  canRedo: boolean
  notices: Notice[]
}

/** What an editor shows about itself. A new object on every change. */
export interface EditorStatus {
  /** `away` is a broken connection that may come back; `dead` is final. */
  kernel: 'idle' | 'busy' | 'away' | 'dead'
  /** The record given to `edit`, then its context. */
  series: SeriesStatus[]
  /** The series' notices and the editor's own, ready to show. */
  notices: Notice[]
}
