import type { Part } from '../kernel/session/messages'

export type Plotly = typeof import('plotly.js-dist')

export type Theme = 'light' | 'dark'

/** `away` is a broken connection that may come back; `dead` is final. */
export type KernelState = 'idle' | 'busy' | 'away' | 'dead'

/** An entry that a host adds to the Script menu. */
export interface ScriptMenuItem {
  label: string
  /** Gets the index of the series being edited. What it throws is shown as a notice. */
  choose(series: number): Promise<void> | void
}

/**
 * All that the editor needs of the program that shows it. The other direction is `EditorClient`: the host calls its
 * `receive`, `setKernel` and `setNotices`.
 */
export interface EditorHost {
  /** Sends to the session. Its answers come with binary buffers, but nothing sent this way has any. */
  send(part: Part): void
  /** Starts `dist/browser/worker.js`, a classic script that loads no other. */
  startWorker(): Worker
  /** Called when a plot is first drawn. `dist/browser/plotly.js` is a module whose default export is Plotly. */
  loadPlotly(): Promise<Plotly>
  /** The language of the notebook's cells. A host with no cells has none. */
  language?: 'typescript' | 'python'
  /** Calls `use` now and on each change, and returns how to stop. By default the editor follows the page. */
  watchTheme?(use: (theme: Theme) => void): () => void
  /** Inserts a code cell below all the cells with these ids. */
  insertCell?(source: string, below: string[]): Promise<unknown>
  /** Takes the place of the editor's own download of a series' script. */
  downloadScript?(series: number): Promise<void>
  scriptMenu?: ScriptMenuItem[]
}
