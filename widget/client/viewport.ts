import { clamp, type Levels, type Span } from '../plot/scale'
import { Store } from './store'

/** What is in view. Without a span it is the whole record; without levels they fit the values. */
export interface Zoom {
  span?: Span
  levels?: Levels
}

interface ViewportState {
  zoom: Zoom
  behind: Zoom[]
  ahead: Zoom[]
}

const SHORTEST_SPAN = 10
const REMEMBERED = 100

/** The zoom of one view, with its history. */
export class Viewport extends Store<ViewportState> {
  private gesture?: unknown

  constructor(private readonly whole: () => Span) {
    super({ zoom: {}, behind: [], ahead: [] })
  }

  get span(): Span {
    return this.state.zoom.span ?? this.whole()
  }

  /** Calls that follow one another with the same `gesture` make one entry in the history. */
  show({ span, levels }: Zoom, gesture?: unknown): void {
    const { zoom, behind } = this.state
    const next = { span: span && this.inside(span), levels }
    if (JSON.stringify(next) === JSON.stringify(zoom)) return
    const continued = gesture !== undefined && gesture === this.gesture
    this.gesture = gesture
    this.set({ zoom: next, behind: continued ? behind : [...behind, zoom].slice(-REMEMBERED), ahead: [] })
  }

  /** Multiplies the length in view by `factor`, keeping the time at `fraction` of the width where it is. */
  scale(factor: number, fraction = 0.5, gesture?: unknown): void {
    const { from, to } = this.span
    const length = Math.max(SHORTEST_SPAN, (to - from) * factor)
    const start = from + (to - from - length) * fraction
    this.show({ ...this.state.zoom, span: { from: start, to: start + length } }, gesture)
  }

  /** Moves by a fraction of the width. */
  slide(fraction: number, gesture?: unknown): void {
    const { from, to } = this.span
    const by = (to - from) * fraction
    this.show({ ...this.state.zoom, span: { from: from + by, to: to + by } }, gesture)
  }

  /** Shows `length` ms around `middle`. */
  centre(middle: number, length: number, gesture?: unknown): void {
    this.show({ span: { from: middle - length / 2, to: middle + length / 2 } }, gesture)
  }

  back(): void {
    const { zoom, behind, ahead } = this.state
    this.gesture = undefined
    if (behind.length) this.set({ zoom: behind.at(-1), behind: behind.slice(0, -1), ahead: [zoom, ...ahead] })
  }

  forward(): void {
    const { zoom, behind, ahead } = this.state
    this.gesture = undefined
    if (ahead.length) this.set({ zoom: ahead[0], behind: [...behind, zoom], ahead: ahead.slice(1) })
  }

  private inside({ from, to }: Span): Span | undefined {
    const whole = this.whole()
    const length = Math.max(SHORTEST_SPAN, to - from)
    if (length >= whole.to - whole.from) return undefined
    const start = clamp(from, whole.from, whole.to - length)
    return { from: start, to: start + length }
  }
}
