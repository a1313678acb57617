import type { Entry } from '../engine/history/entry'
import type { History } from '../engine/history/history'
import type { Step } from '../engine/history/step'
import { engineOf, type ObservationRecord } from '../engine/record'
import type { Series } from '../engine/series/series'
import { currentKernel } from '../jupyter'
import {
  type Change,
  type KernelCommand,
  type Notice,
  revisionTo,
  type SeriesInfo,
  sharedStart,
  type RawDataInfo,
  stepsOf,
  toWire,
  type Update,
} from '../session/messages'
import * as notices from './notices'
import { SavedHistory } from './saved-history'
import { Throttle } from './throttle'

/** Series whose last changes are not yet saved, for a program that ends with `process.exit`. */
const behind = new Set<SharedSeries>()
const saveAll = (): void => behind.forEach((series) => series.flush())

const sameSource = (a: Series, b: Series): boolean =>
  !a.window &&
  !b.window &&
  JSON.stringify(a.settings) === JSON.stringify(b.settings) &&
  a.sourceChecksum() === b.sourceChecksum()

/**
 * A record that is open for editing: it saves each change, and passes it on to every editor that shows the series.
 * When the series is read again, the new record takes the old one's place here, so no open editor is left behind.
 */
export class SharedSeries {
  readonly saved = new SavedHistory()
  sourceId = 0
  private revision = 0
  private published: readonly Entry[] = []
  private readonly taken: Record<string, number> = Object.create(null)
  private readonly listeners = new Set<(update: () => Update) => void>()
  private readonly throttle = new Throttle()
  private timer: NodeJS.Timeout | undefined
  private awaitsCellEnd = false
  private cells = new Set<string>()
  private variable: string | undefined
  private lostVariable: string | undefined
  private warned = new Set<string>()
  /** Whether the change under way was asked for here, and not by code. */
  private ownChange = false
  private unsubscribe: () => void

  constructor(public record: ObservationRecord) {
    this.unsubscribe = this.history.subscribe(() => this.changed())
  }

  get info(): SeriesInfo {
    const { name = '', unit = '', timeZone, noDataValue } = this.record
    const script = this.saved.file?.name ?? null
    return { name, unit, timeZone, noDataValue: Number.isNaN(noDataValue) ? null : noDataValue, script }
  }

  get notices(): Notice[] {
    const { lostVariable } = this
    return [
      ...this.saved.notices,
      ...notices.failedSteps(this.history.entries),
      ...(lostVariable ? [notices.superseded(lostVariable)] : []),
    ]
  }

  /** An update costs a checksum, so it is made only if a listener asks. Returns how to stop. */
  subscribe(listener: (update: () => Update) => void): () => void {
    this.listeners.add(listener)
    return () => this.listeners.delete(listener)
  }

  /** Applies the mouse edits that `record` lacks, and from now on follows that record. */
  async open(record: ObservationRecord): Promise<void> {
    const isNew = record !== this.record
    if (isNew) this.follow(record)
    this.noteCell()
    await this.revise(() => {
      this.saved.noteOpening(record, currentKernel()?.cellId)
      return this.saved.restore(record, isNew)
    })
    // With a person there, the editor says it.
    if (!currentKernel()?.hasFrontEnd) for (const { text } of this.notices) console.warn(text)
  }

  /** Tells the editors if a cell has named the record, or given its variable to another. */
  review(): void {
    if (currentKernel()?.busy) return
    const { variable, lostVariable } = this
    this.findVariable()
    if (this.variable !== variable || this.lostVariable !== lostVariable) this.holdBack(0)
  }

  /** Makes a page's change, if it is that page's next. Resolves to false if an earlier one has gone missing. */
  async take(client: string, number: number, change: Change): Promise<boolean> {
    const last = this.taken[client] ?? 0
    if (number !== last + 1) return number <= last
    try {
      await this.revise((entries) => {
        this.taken[client] = number
        return this.saved.change(entries, change)
      })
    } catch (error) {
      this.taken[client] = last
      throw error
    }
    return true
  }

  async carryOut(command: KernelCommand): Promise<void> {
    await this.revise((entries) => {
      if (command === 'put-back') return this.saved.putBack(entries)
      if (command === 'forget') this.saved.forgetAside()
      return command === 'merge' ? this.saved.restore(this.record, false) : stepsOf(entries)
    })
  }

  /** Hands over the whole history, in order with the updates. */
  whole(use: (update: Update) => void): Promise<void> {
    return this.history.read(() => {
      if (this.timer) this.publish()
      use(this.update(0))
    })
  }

  /** Saves and sends any changes that were held back. An interrupt can refuse it, and then the timer tries again. */
  flush(): void {
    if (!this.timer) return
    this.history.read(() => this.timer && this.publishForCode()).catch(() => undefined)
  }

  private get history(): History {
    return engineOf(this.record).history
  }

  private follow(record: ObservationRecord): void {
    if (!sameSource(engineOf(this.record).series, engineOf(record).series)) this.sourceId++
    this.unsubscribe()
    this.record = record
    this.cells = new Set()
    this.variable = undefined
    this.unsubscribe = this.history.subscribe(() => this.changed())
  }

  private async revise(plan: (entries: readonly Entry[]) => Step[]): Promise<void> {
    const { history } = this
    const revised = history.reviseWith((entries) => {
      const steps = plan(entries)
      this.ownChange = true
      return revisionTo(entries, steps)
    })
    const published = history.read(() => {
      if (this.ownChange) this.publish()
      this.ownChange = false
      this.warned = new Set(this.notices.map(({ id }) => id))
    })
    // An interrupt can refuse the second of these, and later changes must not pass for ours.
    await Promise.all([revised, published.catch((error) => this.giveUp(error))])
  }

  private giveUp(error: unknown): never {
    this.ownChange = false
    this.holdBack(0)
    throw error
  }

  private changed(): void {
    if (this.ownChange) return
    this.noteCell()
    const { wait } = this.throttle
    if (wait > 0) return this.holdBack(wait)
    this.publishForCode()
  }

  private publishForCode(): void {
    this.throttle.run(() => this.publish())
    this.warn()
  }

  private holdBack(wait: number): void {
    if (this.timer) return
    // It holds plain Node open until the file is written.
    this.timer = setInterval(() => this.flush(), Math.max(wait, 50))
    if (behind.size === 0) process.once('exit', saveAll)
    behind.add(this)
    const kernel = currentKernel()
    if (kernel?.busy && !this.awaitsCellEnd) {
      this.awaitsCellEnd = true
      void kernel.cellFinished().then(() => {
        this.awaitsCellEnd = false
        this.flush()
      })
    }
  }

  private publish(): void {
    clearInterval(this.timer)
    this.timer = undefined
    if (behind.delete(this) && behind.size === 0) process.off('exit', saveAll)
    this.saved.save(this.record)
    this.findVariable()
    const { entries } = this.history
    const keep = sharedStart(this.published, entries, Object.is)
    this.published = [...entries]
    this.revision++
    let update: Update | undefined
    for (const listener of this.listeners) listener(() => (update ??= this.update(keep)))
  }

  private update(keep: number): Update {
    const { series } = engineOf(this.record)
    const { info, saved } = this
    const source: RawDataInfo = {
      ...series.settings,
      id: this.sourceId,
      length: series.raw.x.length,
      noDataValue: info.noDataValue,
      hasQuality: !!series.raw.quality,
      qualifierSets: series.raw.tags ? series.qualifiers.sets : null,
    }
    return {
      revision: this.revision,
      keep,
      operations: stepsOf(this.published.slice(keep)).map(toWire),
      info,
      source,
      window: series.window ?? null,
      checksum: series.checksum(),
      taken: { ...this.taken },
      path: saved.file?.path ?? null,
      saveError: saved.failure?.text ?? null,
      notices: this.notices,
      variable: this.variable ?? null,
      cells: [...this.cells],
    }
  }

  /** What code did or met is also said where the code runs, once, since there may be no editor in sight. */
  private warn(): void {
    const shown = this.notices.filter(({ id }) => id !== 'superseded')
    for (const { id, text } of shown) if (!this.warned.has(id)) console.warn(text)
    this.warned = new Set(shown.map(({ id }) => id))
  }

  private noteCell(): void {
    const cell = currentKernel()?.cellId
    if (cell !== undefined) this.cells.add(cell)
  }

  private findVariable(): void {
    const name = currentKernel()?.nameOf(this.record)
    this.lostVariable = name === undefined ? this.variable : undefined
    this.variable = name ?? this.variable
  }
}
