import type { Remote } from 'comlink'
import { columnsIn, type Size } from '../plot/geometry'
import type { Span } from '../plot/scale'
import type { EditorModel } from '../sync/editor-model'
import type { EditorStatus } from '../sync/status'
import type { Draft, Frame } from '../worker/frame-types'
import type { Outline } from '../worker/outline'
import type { Answer, Question, QueryName, WorkerApi } from '../worker/queries'
import type { Combine } from '../worker/selecting'
import { firstFrame } from './first-frame'
import { LatestOnly } from './latest-only'
import type { OpenForm } from './open-form'
import { Store } from './store'
import { Viewport } from './viewport'

export type Tool = 'lasso' | 'box' | 'band' | 'pan' | 'zoom'

export interface DeskState {
  status: EditorStatus
  /** The index of the series being edited. */
  series: number
  /** Indices of the context series that are not drawn. */
  hidden: number[]
  tool: Tool
  combine: Combine
  size?: Size
  frame: Frame
  /** Undefined until the series has reached the worker. */
  outline?: Outline
  form?: OpenForm
  /** The edit that the plot previews. */
  preview?: Draft
  /** The id of the side panel that is open. */
  panel?: string
  shortcutsOpen: boolean
  /** How the last action went. */
  message?: { text: string; failed: boolean }
  /** Whether any request is on its way. */
  working: boolean
}

/** One view's state, and its line to the worker. The selection is the worker's, so views of one record share it. */
export class Desk extends Store<DeskState> {
  readonly viewport: Viewport = new Viewport(() => this.state.frame.whole)
  private readonly worker: Remote<WorkerApi>
  private readonly detach: () => void
  private readonly frames = new LatestOnly((error) => this.fail(error))
  private requests = 0
  private sayings = 0
  private frameIsStale = true
  private outlineIsStale = true
  /** Of the worker's changes, how many it has announced and how many both frame and outline show. */
  private readonly changes = { heard: 0, shown: 0 }

  constructor(readonly model: EditorModel) {
    super({
      status: model.status,
      series: 0,
      hidden: [],
      tool: 'lasso',
      combine: 'replace',
      frame: firstFrame(model),
      panel: 'history',
      shortcutsOpen: false,
      working: false,
    })
    ;({ worker: this.worker, detach: this.detach } = model.attach<WorkerApi>())
    this.viewport.subscribe(() => this.redraw())
    model.on('status', this.onStatus, this)
    model.on('record', this.onRecord, this)
    model.on('selection', this.refresh, this)
  }

  /** The time zone of the series being edited. */
  get zone(): string {
    return this.state.status.series[this.state.series].timeZone
  }

  close(): void {
    this.model.off(null, null, this)
    this.frames.cancel()
    this.detach()
  }

  /** Asks the worker about the series being edited. */
  ask<Name extends QueryName>(name: Name, ...args: Question<Name>): Promise<Answer<Name>> {
    return this.worker.ask(this.state.series, name, args) as Promise<Answer<Name>>
  }

  /** Asks for a change, redraws every view, and shows a failure. Resolves to undefined if it failed. */
  async act<Name extends QueryName>(
    name: Name,
    ...args: Question<Name>
  ): Promise<{ answer: Answer<Name> } | undefined> {
    if (!this.state.outline) return undefined
    this.set({ message: undefined })
    const acting = this.track(this.ask(name, ...args))
    // The worker answers in order, so the frame can be asked for at once and will show the result.
    this.model.trigger('selection')
    this.model.sendAfter(this.frames.idle)
    try {
      return { answer: await acting }
    } catch (error) {
      this.fail(error)
      return undefined
    }
  }

  /** Counts `work` as on its way until it settles. */
  track<T>(work: Promise<T>): Promise<T> {
    if (this.requests++ === 0) this.set({ working: true })
    return work.finally(() => --this.requests === 0 && this.set({ working: false }))
  }

  say(text: string): void {
    this.set({ message: { text, failed: false } })
  }

  /** Says it with the next picture, unless there is something newer to say by then. */
  async sayWhenDrawn(text: string): Promise<void> {
    const mine = ++this.sayings
    await this.frames.idle
    if (mine === this.sayings && !this.state.message) this.say(text)
  }

  fail(error: unknown): void {
    this.set({ message: { text: error instanceof Error ? error.message : String(error), failed: true } })
  }

  /** Changes state that the picture depends on. */
  change(change: Partial<Pick<DeskState, 'hidden' | 'size' | 'preview'>>): void {
    this.set(change)
    this.redraw()
  }

  editSeries(series: number): void {
    this.set({ series, outline: undefined, form: undefined, preview: undefined, message: undefined })
    this.viewport.show({ span: this.viewport.state.zoom.span })
    this.refresh()
  }

  /** Brings a span into view, with room around it, but keeps the zoom if that already shows it well. */
  reveal({ from, to }: Span): void {
    const current = this.viewport.span
    const length = current.to - current.from
    const needed = Math.max((to - from) * 1.6, (this.state.outline?.cadence ?? 0) * 96)
    const suits = length >= (to - from) * 1.2 && length <= needed * 2.5
    const margin = length * 0.05
    if (suits && from >= current.from + margin && to <= current.to - margin)
      this.viewport.show({ span: current })
    else this.viewport.centre((from + to) / 2, suits ? length : needed)
  }

  private onStatus(): void {
    const loaded = ({ series }: EditorStatus): string => series.map(({ loading }) => loading === null).join()
    const arrived = loaded(this.state.status) !== loaded(this.model.status)
    const news = ({ kernel, notices }: EditorStatus): string => JSON.stringify([kernel, notices])
    const show = (): void => this.set({ status: this.model.status })
    // A count of unsaved changes, painted by itself, would take the time that the worker needs for their picture.
    if (arrived || news(this.state.status) !== news(this.model.status)) show()
    else void this.frames.idle.then(show)
    if (arrived) this.refresh()
  }

  /** A change made here is usually in the frame that is already on its way, and then needs no other. */
  private onRecord(changes: number): void {
    this.changes.heard = changes
    if (changes > this.changes.shown) this.planFrame()
  }

  private refresh(): void {
    this.outlineIsStale = true
    this.redraw()
  }

  private redraw(): void {
    this.frameIsStale = true
    this.planFrame()
  }

  private planFrame(): void {
    void this.track(this.frames.run(() => this.fetchFrame()))
  }

  private async fetchFrame(): Promise<void> {
    const { size, hidden, preview, series, status } = this.state
    if (!size || status.series[series]?.loading !== null) return
    const request = { span: this.viewport.state.zoom.span, width: columnsIn(size.width), hidden, preview }
    const withOutline = this.outlineIsStale || this.changes.heard > this.changes.shown
    if (!withOutline && !this.frameIsStale) return
    this.frameIsStale = this.outlineIsStale = false
    const [frame, outline] = await Promise.all([
      this.ask('frame', request),
      withOutline ? this.ask('outline') : this.state.outline,
    ]).catch((error) => {
      this.outlineIsStale = true
      throw error
    })
    if (withOutline) this.changes.shown = frame.changes
    if (series === this.state.series) this.set({ frame, outline })
  }
}
