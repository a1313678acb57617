import {
  type Change,
  mapChange,
  type Notice,
  revisionTo,
  type SeriesStatus,
  stepsOf,
  type ToEditor,
  type ToKernel,
  toWire,
  type Update,
  withChange,
} from '../../kernel/session/messages'
import type { Step } from '../../kernel/engine/history/step'
import { engineOf, type ObservationRecord } from '../../kernel/engine/record'
import { fromOperation } from '../../kernel/engine/script/operation-json'
import { ColumnDownload } from './download-columns'

interface Numbered {
  number: number
  change: Change
}

const DISAGREEMENT: Notice = {
  id: 'disagreement',
  level: 'error',
  text: 'This browser computes a different result from the kernel, even after loading the series again. Your edits are saved, and cells see the kernel’s result, but the plot may not show it. If Gaugebook was upgraded, restart the kernel and reload the page.',
}

/**
 * Keeps a copy of one series equal to the kernel's history plus the changes that the kernel has yet to take.
 * Calls must not overlap.
 */
export class SeriesLink {
  /** Undefined while the columns load. */
  record: ObservationRecord | undefined
  /** What the kernel last said. */
  status: SeriesStatus | undefined
  private revision = -1
  private confirmed: Step[] = []
  /** Changes that are not known to be on disk, oldest first. The kernel has yet to take the last few or all. */
  private unsaved: Numbered[] = []
  private made = 0
  private download: ColumnDownload | undefined
  private sourceId = -1
  private historyRequested = false
  /** `reloaded` lasts until the checksums next agree, so that a true difference is not reloaded for ever. */
  private agreement: 'agreed' | 'reloaded' | 'failed' = 'agreed'

  constructor(
    private readonly index: number,
    private readonly client: string,
    private readonly send: (message: ToKernel) => void,
    private readonly onChange: () => void,
  ) {}

  get progress(): number | null {
    return this.record ? null : (this.download?.progress ?? 0)
  }

  get pendingCount(): number {
    return this.pending.length
  }

  get unsavedChanges(): Change[] {
    return this.unsaved.map(({ change }) => change)
  }

  get notices(): Notice[] {
    return [...(this.status?.notices ?? []), ...(this.agreement === 'failed' ? [DISAGREEMENT] : [])]
  }

  /** Asks for the whole history: at the start, and whenever a message may have been lost. */
  requestHistory(): void {
    this.historyRequested = true
    this.send({ type: 'hello', series: this.index })
  }

  /** Sends a change that is being made to the record here. */
  submit(change: Change): void {
    const numbered = { number: ++this.made, change }
    this.unsaved.push(numbered)
    this.sendChange(numbered)
  }

  /** Resolves to whether someone else has changed the history. */
  async receive(message: ToEditor, buffers: ArrayBuffer[]): Promise<boolean> {
    if (message.type === 'chunk') {
      if (message.source !== this.download?.source.id) return false
      this.download.receive(message, buffers)
    } else if (message.type === 'whole') {
      this.download?.askAgainIfStalled()
      this.accept(message)
      this.historyRequested = false
      for (const numbered of this.pending) this.sendChange(numbered)
    } else if (this.status && message.revision === this.revision + 1) this.accept(message)
    else {
      if (message.revision > this.revision && !this.historyRequested) this.requestHistory()
      return false
    }
    return this.catchUp()
  }

  private get pending(): Numbered[] {
    const taken = this.status?.taken[this.client] ?? 0
    return this.unsaved.filter(({ number }) => number > taken)
  }

  private sendChange({ number, change }: Numbered): void {
    this.send({ type: 'change', series: this.index, number, change: mapChange(change, toWire) })
  }

  private accept({ revision, keep, operations, ...status }: Update): void {
    this.revision = revision
    this.status = status
    this.confirmed = [...this.confirmed.slice(0, keep), ...operations.map(fromOperation)]
    if (status.saveError === null) this.unsaved = this.pending
    if (status.source.id !== this.sourceId) this.load(status)
  }

  private load({ source }: SeriesStatus): void {
    this.sourceId = source.id
    this.download = new ColumnDownload(source, (from) =>
      this.send({ type: 'fetch', series: this.index, source: source.id, from }),
    )
    if (!this.record) return
    this.record = undefined
    this.onChange()
  }

  private async catchUp(): Promise<boolean> {
    const { status, download, pending } = this
    if (!status) return false
    const record = download?.done ? download.toRecord(status.info.name, status.info.unit) : this.record
    if (!record) return false
    const { series, history } = engineOf(record)
    const steps = pending.reduce((sum, { change }) => withChange(sum, change), this.confirmed)
    const before = history.revision
    const { keep, steps: rest } = revisionTo(history.entries, steps)
    if (String(series.window ?? null) !== String(status.window)) await history.reload(status.window, steps)
    else if (keep < history.entries.length || rest.length > 0) await history.revise(keep, rest)
    const changed = history.revision !== before

    if (record !== this.record) {
      this.record = record
      this.download = undefined
      history.subscribe(this.onChange)
      this.onChange()
    }
    if (pending.length > 0) return changed
    if (series.checksum() === status.checksum) this.agreement = 'agreed'
    else if (this.agreement !== 'agreed') this.agreement = 'failed'
    else {
      this.agreement = 'reloaded'
      this.load(status)
      return this.catchUp()
    }
    return changed
  }

  /** The history as it stands here. */
  get steps(): Step[] {
    return this.record ? stepsOf(engineOf(this.record).history.entries) : []
  }
}
