import { stepsAsCode } from '../../kernel/engine/code/steps-as-code'
import type { Language } from '../../kernel/engine/code/syntax'
import { engineOf } from '../../kernel/engine/record'
import {
  type Change,
  type EditorState,
  type KernelCommand,
  mapChange,
  type Notice,
  type Part,
  sameList,
  sameStep,
  type SeriesInfo,
  type ToEditor,
  type ToKernel,
  toParts,
  toWire,
  withChange,
} from '../../kernel/session/messages'
import type { Doubt } from '../../kernel/engine/history/doubts'
import { newStepId } from '../../kernel/engine/history/step'
import type { QcScriptOperation } from '../../kernel/engine/script/format'
import { fromOperation } from '../../kernel/engine/script/operation-json'
import { scriptOf } from '../../kernel/engine/script/serialize'
import { formatScript } from '../../kernel/engine/script/text'
import { abridge } from './abridge-script'
import { SeriesLink } from './series-link'
import { SeriesReplica } from './series-replica'
import { TaskQueue } from './task-queue'

/** Where one series stands, between the worker, the kernel and the script file. */
export interface ReplicaStatus extends SeriesInfo {
  /** The script file's full path. */
  path: string | null
  /** The share of the columns that has arrived, from 0 to 1; null once the series can be edited. */
  loading: number | null
  /** Changes made here that the kernel has not yet taken. */
  unsaved: number
  /** Why the script file is not up to date, or null. The same text is among the notices. */
  saveError: string | null
  canUndo: boolean
  canRedo: boolean
  notices: Notice[]
  doubts: Doubt[]
}

/** Changes as JSON text, for keeping in the browser's storage. */
export type ChangesText = string

/** What the worker tells the page. */
export type ReplicaEvent =
  | { type: 'send'; part: Part }
  | { type: 'status'; series: number; status: ReplicaStatus; changes: number }
  | { type: 'unsaved'; path: string; changes: ChangesText | null }

const readChanges = (text: ChangesText): Change[] =>
  (JSON.parse(text) as Change<QcScriptOperation>[]).map((change) => mapChange(change, fromOperation))

/** The worker's copies of an editor's series, kept in step with the kernel through the page. */
export class Replica {
  /** Empty until the page has connected. Use them only inside `run`. */
  readonly series: SeriesReplica[] = []
  /** How many times any series' data or history has changed. */
  changes = 0
  isStation = false
  private readonly client = newStepId()
  private readonly queue = new TaskQueue()
  /** The series whose status may have changed in the task under way. */
  private readonly touched = new Set<number>()
  /** For each series, the changes that the page keeps in storage. */
  private readonly stored: Change[][] = []
  private tell: (event: ReplicaEvent) => void = () => undefined

  /** The page calls this once, before anything else. */
  connect(
    { series, author, station }: Pick<EditorState, 'series' | 'author' | 'station'>,
    tell: (event: ReplicaEvent) => void,
  ): void {
    this.tell = tell
    this.isStation = Boolean(station)
    for (const index of series.keys()) {
      const changed = (): void => {
        this.changes++
        this.touched.add(index)
      }
      const link = new SeriesLink(index, this.client, (message) => this.send(message), changed)
      this.series.push(new SeriesReplica(link, author ?? undefined, this.series))
    }
    this.requestHistory()
  }

  /**
   * The worker's one queue. The page's requests and the kernel's messages take turns in it, so none sees a record half
   * changed. The page hears of a change only after it has been sent, so a cell run on seeing it comes later.
   */
  run<T>(task: () => T | Promise<T>): Promise<T> {
    return this.queue.run(async () => {
      try {
        return await task()
      } finally {
        for (const series of this.touched) this.report(series)
        this.touched.clear()
      }
    })
  }

  /** Starts the conversation again, in case messages were lost. */
  requestHistory(): void {
    for (const { link } of this.series) link.requestHistory()
  }

  /** Takes a message from the kernel. */
  async receive(message: ToEditor, buffers: ArrayBuffer[]): Promise<void> {
    const { series, client = this.client } = message
    if (client !== this.client) return
    await this.run(async () => {
      this.touched.add(series)
      if (await this.series[series].link.receive(message, buffers)) this.series[series].forgetUndo()
    })
  }

  command(series: number, command: KernelCommand, ids?: readonly string[]): void {
    this.send({ type: 'command', series, command, ids })
  }

  /** The whole history as a script, with any steps that the kernel has not taken. */
  scriptText(series: number): Promise<string> {
    return this.run(() => formatScript(scriptOf(this.series[series].loaded)))
  }

  /** The script as a cell should hold it, and what is known of the record's place in the notebook. */
  forCell(series: number): Promise<{ script: string; variable: string | null; cells: string[] }> {
    return this.run(() => {
      const { loaded, link } = this.series[series]
      const { variable = null, cells = [] } = link.status ?? {}
      return { script: formatScript(abridge(scriptOf(loaded))), variable, cells }
    })
  }

  asCode(series: number, language: Language, only?: string): Promise<string> {
    return this.run(() => {
      const { loaded, link } = this.series[series]
      const { series: data, history } = engineOf(loaded)
      return stepsAsCode(data, history.entries, {
        language,
        only,
        variable: link.status?.variable ?? 'record',
      })
    })
  }

  importScript(series: number, text: string): ReturnType<SeriesReplica['importScript']> {
    return this.run(() => this.series[series].importScript(text))
  }

  /** In its turn, so that the page has every edit made so far. */
  writePage(): Promise<void> {
    return this.run(() => this.send({ type: 'write-page', series: 0 }))
  }

  reviseAsImported(): Promise<void> {
    return this.run(async () => {
      for (const series of this.series) await series.reviseAsImported()
    })
  }

  forgetImported(): void {
    for (const series of this.series) series.importedRevision = undefined
  }

  setAuthor(author: string | null): void {
    for (const series of this.series) series.author = author ?? undefined
  }

  /** Resolves once every request so far has been carried out, and its changes sent. */
  idle(): Promise<void> {
    return this.run(() => undefined)
  }

  /** Whether these changes would make any difference to the history. */
  lacks(series: number, changes: ChangesText): boolean {
    const { steps } = this.series[series].link
    return !sameList(readChanges(changes).reduce(withChange, steps), steps, sameStep)
  }

  recover(series: number, changes: ChangesText): Promise<void> {
    return this.run(() => this.series[series].recover(readChanges(changes)))
  }

  private send(message: ToKernel): void {
    if (message.type === 'change') this.touched.add(message.series)
    for (const part of toParts(this.client, message)) this.tell({ type: 'send', part })
  }

  private report(series: number): void {
    const { link, canUndo, canRedo } = this.series[series]
    if (!link.status) return
    const { info, saveError, path, doubts } = link.status
    const { progress: loading, pendingCount: unsaved, unsavedChanges } = link
    const notices = link.notices.map((notice) => ({ ...notice, series }))
    const status = { ...info, path, loading, unsaved, saveError, canUndo, canRedo, notices, doubts }
    this.tell({ type: 'status', series, status, changes: this.changes })

    if (path === null || sameList(unsavedChanges, this.stored[series] ?? [], Object.is)) return
    this.stored[series] = unsavedChanges
    const changes = unsavedChanges.map((change) => mapChange(change, toWire))
    this.tell({ type: 'unsaved', path, changes: changes.length > 0 ? JSON.stringify(changes) : null })
  }
}
