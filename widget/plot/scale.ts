/** A span of time, in epoch milliseconds. */
export interface Span {
  from: number
  to: number
}

/** A span of values. */
export interface Levels {
  low: number
  high: number
}

/** A rectangle in pixels, from the top left corner of the plot's element. */
export interface Area {
  left: number
  top: number
  width: number
  height: number
}

/** The height of the lane under the plot in which missing points are drawn, and can be selected. */
export const LANE_HEIGHT = 14

/** Converts between data and pixels for one pane of the plot. */
export class Scale {
  constructor(
    readonly span: Span,
    readonly levels: Levels,
    readonly area: Area,
  ) {}

  get right(): number {
    return this.area.left + this.area.width
  }

  get bottom(): number {
    return this.area.top + this.area.height
  }

  /** The pixel row of missing points. */
  get lane(): number {
    return this.bottom + LANE_HEIGHT / 2
  }

  get msPerPixel(): number {
    return (this.span.to - this.span.from) / this.area.width
  }

  get valuePerPixel(): number {
    return (this.levels.high - this.levels.low) / this.area.height
  }

  x(time: number): number {
    return this.area.left + (time - this.span.from) / this.msPerPixel
  }

  /** NaN, which stands for missing, falls in the lane. */
  y(value: number): number {
    return Number.isNaN(value) ? this.lane : this.bottom - (value - this.levels.low) / this.valuePerPixel
  }

  time(x: number): number {
    return this.span.from + (x - this.area.left) * this.msPerPixel
  }

  value(y: number): number {
    return this.levels.low + (this.bottom - y) * this.valuePerPixel
  }
}

/** Levels that show `lowest` to `highest` with some air, and are never empty. */
export function levelsAround(lowest: number, highest: number): Levels {
  if (!(lowest <= highest)) return { low: 0, high: 1 }
  const size = Math.max(Math.abs(lowest), Math.abs(highest))
  const air = highest - lowest > size * 1e-12 ? (highest - lowest) * 0.07 : size * 0.05 || 1
  return { low: lowest - air, high: highest + air }
}

export function clamp(value: number, least: number, most: number): number {
  return Math.min(most, Math.max(least, value))
}

export const spanAround = (spans: readonly Span[]): Span => ({
  from: Math.min(...spans.map(({ from }) => from)),
  to: Math.max(...spans.map(({ to }) => to)),
})
