import { NEW_DATA, type Notice } from '../../kernel/session/messages'
import type { FormPart } from '../forms/form-part'
import { columnsIn, type Size } from '../plot/geometry'
import { type Span, spanAround } from '../plot/scale'
import { titleOfSeries, STILL_LOADING } from '../wording'
import type { Combine, Draft, Frame } from '../worker/frame-types'
import type { HistoryRow } from '../worker/history-rows'
import type { Outline } from '../worker/outline'
import type { Answer, Question, QueryName, WorkerApi } from '../worker/queries'
import type { ReplicaStatus } from '../worker/replica'
import { readLine } from './buffers'
import type { EditorClient, EditorStatus } from './editor-client'
import { LatestOnly } from './latest-only'
import { keepVisit, lastVisit, type News, newsIn, noteVisit } from './opening'
import { Store } from './store'
import { Viewport } from './viewport'

/** The form under the plot, with what has been typed in it. */
export interface OpenForm {
  purpose: 'filter' | 'edit' | 'amend'
  title: string
  /** One for a new step. An amendment has the edit, and the filter before it. */
  parts: FormPart[]
  note: string
  /** The step being amended, and its parts as they were. */
  amends?: { row: HistoryRow; parts: FormPart[] }
  /** The selected points' values or times, as the form first listed them. */
  listed?: unknown[]
  /** The other series to make the edit in, if the form chooses them itself. */
  others?: number[]
  /** Whether the rule is to act on data that comes later, too. */
  alsoFuture?: boolean
  /** The same for as long as this form is open. */
  opening: object
}

/** `outline` is a new object whenever the record or the selection has changed. */
export type PanelProps = { view: ViewState; outline: Outline }

export type Tool = 'lasso' | 'box' | 'band' | 'pan' | 'zoom'

export interface ViewFields {
  /** The index of the series being edited. */
  series: number
  /** Indices of the context series that are not drawn. */
  hidden: number[]
  /** Whether the axis fits the usual values, and leaves outliers at its edge. */
  pinOutliers: boolean
  /** What was new when the editor opened. */
  news?: News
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

const SHOWN_AT_FIRST = 6

/** The kernel's picture of the series, shown while its points are on their way to the worker. */
function firstFrame({ opening: { series, picture } }: EditorClient): Frame {
  const [{ span }, line] = [picture, readLine(picture)]
  const labels = { title: titleOfSeries(series[0], 0), zone: series[0].timeZone }
  return {
    revision: 'first',
    changes: 0,
    span,
    whole: span,
    ...labels,
    line,
    overview: line,
    series: 0,
    approvals: [],
    context: [],
    layers: {},
  }
}

/** One view's state, and its line to the worker. The selection is the worker's, so views of one record share it. */
export class ViewState extends Store<ViewFields> {
  readonly viewport: Viewport = new Viewport(() => this.state.frame.whole)
  private readonly askWorker: WorkerApi['ask']
  private readonly unsubscribe: () => void
  private readonly frames = new LatestOnly((error) => this.fail(error))
  private opened = false
  private requests = 0
  private messages = 0
  private frameIsStale = true
  private outlineIsStale = true
  /** How many of the worker's changes both frame and outline show. */
  private changesShown = 0

  constructor(readonly client: EditorClient) {
    super({
      series: 0,
      hidden: [...client.state.series.keys()].slice(SHOWN_AT_FIRST),
      pinOutliers: Boolean(client.opening.station),
      tool: 'lasso',
      combine: 'replace',
      frame: firstFrame(client),
      panel: 'history',
      shortcutsOpen: false,
      working: false,
    })
    this.askWorker = client.attach()
    this.unsubscribe = client.subscribe((before) => this.followClient(before))
    this.viewport.subscribe(() => this.redraw())
  }

  /** Of the series being edited. */
  get status(): ReplicaStatus {
    return this.client.state.series[this.state.series]
  }

  get zone(): string {
    return this.status.timeZone
  }

  get isStation(): boolean {
    return Boolean(this.client.opening.station)
  }

  /** The indices of the series that "all variables" means: a station's own, and not a neighbour shown beside them. */
  get variables(): number[] {
    return [...this.client.state.series.keys()].slice(0, this.client.opening.station?.size)
  }

  /** A station that opens on what is new has said so already, and needs the room for its panes. */
  get notices(): Notice[] {
    const showsNews = this.isStation && (!this.opened || this.state.news !== undefined)
    return this.client.notices.filter(({ id }) => !(showsNews && id === NEW_DATA))
  }

  /** The indices of the series that have a pane. */
  get shown(): number[] {
    const { series, hidden } = this.state
    return [...this.client.state.series.keys()].filter((k) => k === series || !hidden.includes(k))
  }

  /** Shows or hides a series' pane. A station opens the same way next time. */
  toggleShown(series: number): void {
    const { hidden } = this.state
    const next = hidden.includes(series) ? hidden.filter((k) => k !== series) : [...hidden, series]
    this.change({ hidden: next })
    if (this.isStation) keepVisit(this.client.state.series[series].path, { hidden: next.includes(series) })
  }

  close(): void {
    this.unsubscribe()
    this.frames.cancel()
    this.client.detach()
  }

  /** Asks the worker about the series being edited. */
  ask<Name extends QueryName>(name: Name, ...args: Question<Name>): Promise<Answer<Name>> {
    return this.askWorker(this.state.series, name, args) as Promise<Answer<Name>>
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
    this.client.set({ actions: this.client.state.actions + 1 })
    // Otherwise the kernel, the server and JupyterLab's toolbar all work on an edit while the user is waiting to see it.
    void this.client.outbox.holdFor(this.frames.idle)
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

  showMessage(text: string): void {
    this.set({ message: { text, failed: false } })
  }

  /** Shows it with the next picture, unless there is something newer to say by then. */
  async showWhenDrawn(text: string): Promise<void> {
    const mine = ++this.messages
    await this.frames.idle
    if (mine === this.messages && !this.state.message) this.showMessage(text)
  }

  fail(error: unknown): void {
    this.set({ message: { text: error instanceof Error ? error.message : String(error), failed: true } })
  }

  /** Changes state that the picture depends on. */
  change(change: Partial<Pick<ViewFields, 'hidden' | 'size' | 'preview'>>): void {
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

  private followClient(before: EditorStatus): void {
    const now = this.client.state
    const loaded = ({ series }: EditorStatus): string => series.map(({ loading }) => loading === null).join()
    const doubted = ({ series }: EditorStatus): string =>
      series[this.state.series].doubts.map(({ message }) => message).join()
    if (loaded(before) !== loaded(now) || before.actions !== now.actions) this.refresh()
    else if (doubted(before) !== doubted(now)) this.redraw()
    // A change made here is usually in the frame that is already on its way, and then needs no other.
    else if (now.changes > Math.max(before.changes, this.changesShown)) this.planFrame()
    // A count of unsaved changes, painted by itself, would take the time that the worker needs for their picture.
    if (before.series === now.series && before.actions === now.actions) this.set({})
    else void this.frames.idle.then(() => this.set({}))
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
    // New data may start to load after a frame was asked for. Another frame follows when it has come.
    const unlessLoading = (error: Error): void => {
      if (error.message !== STILL_LOADING) throw error
    }
    void this.track(this.frames.run(() => this.fetchFrame().catch(unlessLoading)))
  }

  /** Goes to what is new, once the series that decide it have come. Resolves to whether they have. */
  private async open(): Promise<boolean> {
    const { isStation, viewport } = this
    const series = this.client.state.series.slice(0, isStation ? undefined : 1)
    if (series.some(({ loading }) => loading !== null)) return false
    const extents = await this.ask('extents', series.length)
    this.opened = true
    const seenUntil = (k: number): number | undefined =>
      isStation ? noteVisit(series[k].path, extents[k].end) : undefined
    const news = newsIn(
      extents.slice(0, this.variables.length).map((extent, k) => ({ ...extent, seenUntil: seenUntil(k) })),
      this.zone,
    )
    if (isStation) {
      const hidden = series.flatMap(({ path }, k) =>
        (lastVisit(path).hidden ?? this.state.hidden.includes(k)) ? k : [],
      )
      const whole = spanAround(extents.map(({ whole }) => whole))
      const first = series.findIndex((_, k) => !hidden.includes(k))
      this.set({
        hidden,
        series: this.state.series || Math.max(0, first),
        frame: { ...this.state.frame, whole },
      })
    }
    this.set({ news })
    if (news && !viewport.state.zoom.span) {
      viewport.show({ span: news.span })
      this.showMessage(news.sentence)
    }
    return true
  }

  private async fetchFrame(): Promise<void> {
    if (!this.state.size || this.status.loading !== null || !(this.opened || (await this.open()))) return
    const { size, hidden, preview, series } = this.state
    const request = {
      span: this.viewport.state.zoom.span,
      width: columnsIn(size.width),
      hidden,
      preview,
      spansAll: this.isStation,
    }
    const withOutline = this.outlineIsStale || this.client.state.changes > this.changesShown
    if (!withOutline && !this.frameIsStale) return
    this.frameIsStale = this.outlineIsStale = false
    const [frame, outline] = await Promise.all([
      this.ask('frame', request),
      withOutline ? this.ask('outline') : this.state.outline,
    ]).catch((error) => {
      this.outlineIsStale = true
      throw error
    })
    if (withOutline) this.changesShown = frame.changes
    if (series === this.state.series) this.set({ frame, outline })
  }
}
