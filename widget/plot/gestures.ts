import type { Pointer, Shape } from '../../kernel/engine/plot'
import { editSeries, select } from '../client/actions'
import type { ViewState, Tool } from '../client/view-state'
import type { Zoom } from '../client/viewport'
import type { Combine } from '../worker/frame-types'
import { contextAt, type Geometry } from './geometry'
import { EDGE_INSET } from './paths'
import { clamp, LANE_HEIGHT, type Scale } from './scale'

export type Pixel = [x: number, y: number]

/** A press that moves less than this is a click. */
const CLICK_SLACK = 4
/** How near, in pixels, a click or the pointer must come to a point. */
const REACH = 14
/** A zoom box flatter than this zooms in time only. */
const FLAT = 24

export function pointerAt([x, y]: Pixel, { main: scale, pinned }: Geometry): Pointer {
  const { msPerPixel, valuePerPixel } = scale
  const missingAt = scale.value(scale.lane)
  return {
    time: scale.time(x),
    value: scale.value(y),
    msPerPixel,
    valuePerPixel,
    reach: REACH,
    missingAt,
    pinned,
    ...scale.levels,
  }
}

/** One press of the mouse on the plot, from down to up. It keeps the scale it began with, which is what the user aimed at. */
export class Drag {
  private readonly trail: Pixel[]
  private readonly tool: Tool
  private readonly combine: Combine
  private readonly zoom: Zoom
  private readonly scale: Scale
  /** The series of the context pane in which it began, if it began in one. */
  private readonly pane: number | undefined
  private moved = false

  constructor(
    private readonly view: ViewState,
    private readonly geometry: Geometry,
    start: Pixel,
    event: PointerEvent,
  ) {
    const { tool, combine } = view.state
    this.scale = geometry.main
    this.zoom = view.viewport.state.zoom
    const onAxis = start[1] > geometry.bottom + 6
    this.pane = view.state.frame.context[contextAt(geometry, start[1])]?.series
    const onContext = this.pane !== undefined
    // A context pane has other values, so a shape drawn there can only mean its times.
    const selecting = tool === 'lasso' || tool === 'box'
    this.tool = event.button === 1 || onAxis ? 'pan' : onContext && selecting ? 'band' : tool
    this.combine = event.altKey
      ? 'subtract'
      : event.shiftKey || event.ctrlKey || event.metaKey
        ? 'add'
        : combine
    this.trail = [start]
  }

  /** The outline of what is being drawn, as SVG path data. */
  get outline(): string {
    if (!this.moved || this.tool === 'pan') return ''
    return `M${this.corners().join('L')}Z`
  }

  move(to: Pixel): void {
    const [start] = this.trail
    const distance = ([x, y]: Pixel): number => Math.hypot(to[0] - x, to[1] - y)
    this.moved ||= distance(start) >= CLICK_SLACK
    if (!this.moved) return
    if (this.tool !== 'lasso') this.trail[1] = to
    else if (distance(this.trail.at(-1)!) >= 1) this.trail.push(to)
    if (this.tool === 'pan') this.pan(start[0] - to[0], to[1] - start[1])
  }

  end(): void {
    const { view, geometry, combine } = this
    if (!this.moved && this.pane !== undefined) editSeries(view, this.pane)
    else if (!this.moved) void select(view, 'selectNear', pointerAt(this.trail[0], geometry), combine)
    else if (this.tool === 'zoom') this.zoomIn()
    else if (this.tool !== 'pan') void select(view, 'selectShape', this.shape(), combine)
  }

  private get timeOnly(): boolean {
    const [[, y0], [, y1]] = this.trail
    const offMain = Math.min(y0, y1) > this.scale.bottom || Math.max(y0, y1) < this.scale.area.top
    return this.tool === 'band' || (this.tool === 'zoom' && (Math.abs(y1 - y0) < FLAT || offMain))
  }

  /** Kept inside the plot, so that nothing out of sight is selected. */
  private corners(): Pixel[] {
    const { area, right, bottom } = this.scale
    const inside = this.trail.map(([x, y]): Pixel => [
      clamp(x, area.left, right),
      clamp(y, area.top, bottom + LANE_HEIGHT),
    ])
    if (this.tool === 'lasso') return inside
    const [[x0, first], [x1, last]] = inside
    const [y0, y1] = this.timeOnly ? [this.geometry.top, this.geometry.bottom] : [first, last]
    return [
      [x0, y0],
      [x1, y0],
      [x1, y1],
      [x0, y1],
    ]
  }

  private shape(): Shape {
    const { scale } = this
    const corners = this.corners().map(([x, y]): [number, number] => [scale.time(x), scale.value(y)])
    const edges = {
      low: scale.value(scale.bottom - EDGE_INSET),
      high: scale.value(scale.area.top + EDGE_INSET),
    }
    const pinned = this.geometry.pinned ? edges : undefined
    if (this.tool !== 'band')
      return { kind: 'polygon', corners, floor: scale.levels.low, missingAt: scale.value(scale.lane), pinned }
    const [[a], [b]] = corners
    return { kind: 'band', from: Math.min(a, b), to: Math.max(a, b) }
  }

  private zoomIn(): void {
    const { scale } = this
    const [[x0, y0], , [x1, y1]] = this.corners()
    const span = { from: scale.time(Math.min(x0, x1)), to: scale.time(Math.max(x0, x1)) }
    const levels = { low: scale.value(Math.max(y0, y1)), high: scale.value(Math.min(y0, y1)) }
    this.view.viewport.show({
      span: Math.abs(x1 - x0) < CLICK_SLACK ? this.zoom.span : span,
      levels: this.timeOnly || !(levels.low < levels.high) ? this.zoom.levels : levels,
    })
  }

  private pan(dx: number, dy: number): void {
    const { span, msPerPixel, valuePerPixel } = this.scale
    const { levels } = this.zoom
    const [ms, rise] = [dx * msPerPixel, dy * valuePerPixel]
    const moved = { from: span.from + ms, to: span.to + ms }
    this.view.viewport.show(
      { span: moved, levels: levels && { low: levels.low + rise, high: levels.high + rise } },
      this,
    )
  }
}
