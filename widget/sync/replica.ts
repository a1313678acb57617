import {
  type Change,
  type EditorState,
  type KernelCommand,
  mapChange,
  type Part,
  sameList,
  sameStep,
  type ToEditor,
  type ToKernel,
  toParts,
  toWire,
  withChange,
} from '../../kernel/session/messages'
import { newStepId } from '../../kernel/engine/history/step'
import type { ObservationRecord } from '../../kernel/engine/record'
import type { QcScriptOperation } from '../../kernel/engine/script/format'
import { fromOperation } from '../../kernel/engine/script/operation-json'
import { scriptOf } from '../../kernel/engine/script/serialize'
import { formatScript } from '../../kernel/engine/script/text'
import { abridge } from './abridge-script'
import { SeriesLink } from './series-link'
import { SeriesReplica } from './series-replica'
import type { SeriesStatus } from './status'
import { Turns } from './turns'

export type { SeriesReplica, StepDraft } from './series-replica'

/** Changes as JSON text, for keeping in the browser's storage. */
export type ChangesText = string

/** What the worker tells the page. */
export type ReplicaEvent =
  | { type: 'send'; part: Part }
  | { type: 'record'; series: number; changes: number }
  | { type: 'status'; series: number; status: SeriesStatus; path: string | null }
  | { type: 'unsaved'; path: string; changes: ChangesText | null }

const readChanges = (text: ChangesText): Change[] =>
  (JSON.parse(text) as Change<QcScriptOperation>[]).map((change) => mapChange(change, fromOperation))

/** The worker's copies of an editor's series, kept in step with the kernel through the page. */
export class Replica {
  /** The record given to `edit`, then its context. Empty until the page has connected. */
  readonly series: SeriesReplica[] = []
  /** How many times any series' data or history has changed. */
  changes = 0
  private readonly links: SeriesLink[] = []
  private readonly client = newStepId()
  private readonly turns = new Turns()
  private readonly listeners = new Set<(series: number) => void>()
  /** What the page was last told of each series. */
  private readonly told: { status?: string; unsaved: Change[] }[] = []
  private readonly unreported = new Set<number>()
  private tell: (event: ReplicaEvent) => void = () => undefined

  /** Calls `listener` straight after any change to a series' data or history. Returns how to stop. */
  subscribe(listener: (series: number) => void): () => void {
    this.listeners.add(listener)
    return () => this.listeners.delete(listener)
  }

  /** The page calls this once, before anything else. */
  connect(
    { series, author }: Pick<EditorState, 'series' | 'author'>,
    tell: (event: ReplicaEvent) => void,
  ): void {
    this.tell = tell
    series.forEach((_, index) => {
      const link = new SeriesLink(
        index,
        this.client,
        (message) => this.send(message),
        () => this.changed(index),
      )
      this.links.push(link)
      this.told.push({ unsaved: [] })
      this.series.push(new SeriesReplica(link, author ?? undefined, (work) => this.inTurn(index, work)))
    })
    this.greet()
  }

  /** Starts the conversation again, in case messages were lost. */
  greet(): void {
    for (const link of this.links) link.greet()
  }

  /** Takes a message from the kernel. */
  async receive(message: ToEditor, buffers: ArrayBuffer[]): Promise<void> {
    const { series, client = this.client } = message
    if (client !== this.client) return
    await this.inTurn(series, async () => {
      if (await this.links[series].receive(message, buffers)) this.series[series].forgetUndo()
    })
  }

  command(series: number, command: KernelCommand): void {
    this.send({ type: 'command', series, command })
  }

  /** The whole history as a script, with any steps that the kernel has not taken. */
  scriptText(series: number): Promise<string> {
    return this.turns.take(async () => formatScript(scriptOf(this.recordOf(series))))
  }

  /** The script as a cell should hold it, and what is known of the record's place in the notebook. */
  forCell(series: number): Promise<{ script: string; variable: string | null; cells: string[] }> {
    const { variable = null, cells = [] } = this.links[series].standing ?? {}
    return this.turns.take(async () => ({
      script: formatScript(abridge(scriptOf(this.recordOf(series)))),
      variable,
      cells,
    }))
  }

  importScript(series: number, text: string): ReturnType<SeriesReplica['importScript']> {
    return this.series[series].importScript(text)
  }

  /** Whether these changes would make any difference to the history. */
  lacks(series: number, changes: ChangesText): boolean {
    const { steps } = this.links[series]
    return !sameList(readChanges(changes).reduce(withChange, steps), steps, sameStep)
  }

  recover(series: number, changes: ChangesText): Promise<void> {
    return this.series[series].recover(readChanges(changes))
  }

  private recordOf(series: number): ObservationRecord {
    const { record } = this.series[series]
    if (!record) throw new Error('The series is still loading. Try again in a moment.')
    return record
  }

  private send(message: ToKernel): void {
    for (const part of toParts(this.client, message)) this.tell({ type: 'send', part })
  }

  /** The page hears of a change only after the change has been sent, so a cell run on seeing it comes later. */
  private inTurn<T>(series: number, work: () => Promise<T>): Promise<T> {
    return this.turns.take(async () => {
      try {
        return await work()
      } finally {
        this.report(series)
      }
    })
  }

  private changed(series: number): void {
    this.changes++
    this.unreported.add(series)
    for (const listener of this.listeners) listener(series)
  }

  private report(series: number): void {
    const link = this.links[series]
    const told = this.told[series]
    if (!link.standing) return
    const { info, saveError, path } = link.standing
    const { canUndo, canRedo } = this.series[series]
    const status: SeriesStatus = {
      ...info,
      loading: link.progress,
      unsaved: link.pendingCount,
      saveError,
      canUndo,
      canRedo,
      notices: link.notices.map((notice) => ({ ...notice, series })),
    }
    const text = JSON.stringify([status, path])
    if (text !== told.status) this.tell({ type: 'status', series, status, path })
    told.status = text
    if (this.unreported.delete(series)) this.tell({ type: 'record', series, changes: this.changes })

    const unsaved = link.unsavedChanges
    if (path === null || sameList(unsaved, told.unsaved, Object.is)) return
    told.unsaved = unsaved
    const changes = unsaved.map((change) => mapChange(change, toWire))
    this.tell({ type: 'unsaved', path, changes: changes.length > 0 ? JSON.stringify(changes) : null })
  }
}
