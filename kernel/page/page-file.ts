/** The one HTML file. It carries the program that reads it, so its layout need not outlive a release. */
import { newStepId } from '../engine/history/step'
import { markup } from '../engine/markup'
import { packText } from './packed-text'

/** The files of dist/browser that a page carries. */
export const PROGRAM_FILES = {
  page: 'page.js',
  worker: 'worker.js',
  plotly: 'plotly.js',
  notices: 'THIRD-PARTY-NOTICES.txt',
}

/** Each is packed text. */
export type PageProgram = Record<keyof typeof PROGRAM_FILES, string>

export interface PageScript {
  /** The name of its file. */
  name: string
  text: string
  /** What the series' steps were when they left the notebook: see `basisOf`. */
  basis: string[]
}

/** The work on one record or station. */
export interface PageWork {
  title: string
  /** What downloads are named after. */
  stem: string
  isStation: boolean
  /** `packRecords`, as packed text. */
  data: string
  /** One for each record. */
  scripts: PageScript[]
  /** What was assumed in reading the data, and doubts that the scripts do not tell. */
  warnings: string[]
}

/** The browser enforces that the page asks the network for nothing. Parquet's Snappy is WebAssembly. */
const POLICY =
  "default-src 'none'; script-src 'unsafe-inline' 'wasm-unsafe-eval' blob:; worker-src blob:; style-src 'unsafe-inline'; img-src data: blob:; form-action 'none'; base-uri 'none'"

const LOADER = `try {
  const bytes = Uint8Array.from(atob(document.getElementById('page').textContent), (byte) => byte.charCodeAt(0))
  const code = await new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream('gzip'))).text()
  await import(URL.createObjectURL(new Blob([code], { type: 'text/javascript' })))
} catch (error) {
  document.getElementById('app').textContent =
    'This page could not start. It may be damaged, or the browser too old. (' + error + ')'
}`

/** The page's text. Without `work`, it takes dropped files. */
export async function pageHtml(program: PageProgram, work: PageWork | undefined): Promise<string> {
  const { data, ...rest } = work ?? {}
  const parts = { ...program, ...(work && { data, work: await packText(JSON.stringify(rest)) }) }
  const head = markup`<!doctype html>
<html lang="en" data-id="${newStepId()}"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width,initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${POLICY}"><meta name="color-scheme" content="light dark">
<title>${work ? `${work.title} · Gaugebook` : 'Gaugebook'}</title><link rel="icon" href="data:,"></head>
<body><div id="app" style="font-family:system-ui,sans-serif">Opening Gaugebook… If this stays, save the whole file to your computer, and open it in a browser that runs scripts.</div>`
  const elements = Object.entries(parts).map(
    ([id, text]) => `<script type="text/plain" id="${id}">${text}</script>`,
  )
  return [head, ...elements, `<script type="module">${LOADER}</script></body></html>\n`].join('\n')
}
