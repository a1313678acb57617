import type { ObservationRecord } from '../../../kernel/engine/record'
import { checkScript } from '../../../kernel/engine/script/check'
import { unpackBytes, unpackText } from '../../../kernel/page/packed-text'
import { unpackRecords } from '../../../kernel/page/page-data'
import type { PageWork } from '../../../kernel/page/page-file'
import { EditorSession, editorStateOf, SeriesSession } from '../../../kernel/session'
import { download } from '../../client/browser-files'
import { zipOfScripts } from '../../client/script-zips'
import { EditorClient } from '../../client/editor-client'
import { Store } from '../../client/store'
import type { EditorHost } from '../../host'
import { hostFromTexts } from '../from-texts'
import { BrowserScript } from './browser-script'
import { KeptText } from './browser-storage'
import { program } from './this-page'

const keptAuthor = new KeptText('gaugebook:author')

let bundles: Pick<EditorHost, 'startWorker' | 'loadPlotly'> | undefined

/** Records that are open in the page: the editor's two halves, joined to each other and to the browser's storage. */
export class OpenWork extends Store<{ author: string }> {
  readonly client: EditorClient
  private readonly session: EditorSession
  private received = Promise.resolve()

  /** `key` sets this work apart in the browser's storage. `isDataKept` says that the data will be here after a reload. */
  static async open(contents: PageWork, key: string, isDataKept: boolean): Promise<OpenWork> {
    bundles ??= hostFromTexts({
      worker: await unpackText(program.worker),
      plotly: () => unpackText(program.plotly),
    })
    const records = unpackRecords(await unpackBytes(contents.data))
    const scripts = contents.scripts.map((script, k) => new BrowserScript(script, `${key} ${k}`))
    const series = records.map((record) => new SeriesSession(record))
    for (const [k, record] of records.entries()) {
      const { window } = checkScript(scripts[k].read()).gaugebook!
      if (window) await record.applyWindow(...window)
      await series[k].open(record, scripts[k], { withCodeSteps: true })
    }
    return new OpenWork(contents, key, isDataKept, scripts, series)
  }

  private constructor(
    readonly contents: PageWork,
    readonly key: string,
    private readonly isDataKept: boolean,
    private readonly scripts: BrowserScript[],
    private readonly series: SeriesSession[],
  ) {
    super({ author: keptAuthor.read() ?? '' })
    this.session = new EditorSession(series, {
      send: (message, buffers) => this.client.receive(message, buffers),
      setNotices: (notices) => this.client.setNotices(notices),
    })
    const host: EditorHost = {
      ...bundles!,
      send: (part) => {
        this.received = this.received.then(() => this.client.attempt(() => this.session.receive(part)))
      },
      downloadScript: (only) => this.downloadScripts(only),
    }
    const station = contents.isStation ? { name: contents.title } : undefined
    this.client = new EditorClient(host, editorStateOf(series, this.state.author.trim() || null, station))
    this.client.subscribe(() => this.set({}))
  }

  get records(): ObservationRecord[] {
    return this.series.map(({ record }) => record)
  }

  /** Whether there are edits that have not left the page in a script or a page. */
  get hasNewEdits(): boolean {
    const isWaiting = this.client.state.series.some(
      ({ unsaved, saveError }) => unsaved > 0 || saveError !== null,
    )
    return isWaiting || this.scripts.some(({ hasNewEdits }) => hasNewEdits)
  }

  /** Whether the edits will be here after a reload. */
  get isKept(): boolean {
    return this.isDataKept && this.scripts.every(({ isKept }) => isKept)
  }

  setAuthor(author: string): void {
    keptAuthor.write(author)
    this.client.setAuthor(author.trim() || null)
    this.set({ author })
  }

  /** Resolves once the records have every edit that the editor has made, here or in another tab. */
  async settled(): Promise<void> {
    await this.client.attempt(({ replica }) => replica.idle())
    await this.received
    for (const series of this.series)
      if (series.file?.peek() !== series.file?.saved) await series.carryOut('merge')
  }

  /** The scripts, or that of one series, for a download. */
  async takeScripts(only?: number): Promise<ReturnType<BrowserScript['take']>[]> {
    await this.settled()
    const wanted = [...this.scripts.keys()].filter((k) => only === undefined || k === only)
    const taken = wanted.map((k) => this.scripts[k].take())
    this.set({})
    return taken
  }

  /** One series' script, or else all of them. Several go in a zip, as a browser lets a click download only one file. */
  async downloadScripts(only?: number): Promise<void> {
    const scripts = await this.takeScripts(only)
    if (scripts.length === 1) return download(scripts[0].name, [scripts[0].forImport])
    const zip = zipOfScripts(scripts.map(({ name, forImport }) => ({ name, text: forImport })))
    download(`${this.contents.stem}.scripts.zip`, [zip])
  }

  close(): void {
    this.session.close()
    this.client.setKernel('dead')
  }
}
