import type { Marks, Summary } from '../../kernel/engine/plot'
import { clamp, type Scale } from './scale'

// Each kind of mark is one SVG path, however many points it has: nodes are what make SVG slow.

/** Path data drawn from a point. Dots are strokes of no length with round caps. */
export const GLYPHS = {
  dot: 'h0',
  diamond: 'm0-4l4 4-4 4-4-4z',
  plus: 'm-4 0h8m-4-4v8',
  cross: 'm-3-3l6 6m0-6l-6 6',
  ring: 'm-3.5 0a3.5 3.5 0 1 0 7 0a3.5 3.5 0 1 0-7 0',
  tick: 'm0-4v8',
  above: 'm0-3l3.5 6h-7z',
  below: 'm0 3l3.5-6h-7z',
}

/** Glyphs nearer than this, in pixels, would merge into a blot, so the later one is left out. */
const GLYPH_ROOM = 10

/** Far enough outside any plot to keep a line's slope, near enough for the browser to draw it. */
const FAR = 1e6
const pixel = (position: number): number => Math.round(clamp(position, -FAR, FAR) * 10) / 10

/** A line through points, broken at each NaN. */
export function linePath({ x, y }: Pick<Summary, 'x' | 'y'>, scale: Scale): string {
  let path = ''
  for (let i = 0; i < x.length; i++) {
    if (Number.isNaN(y[i])) continue
    const starts = i === 0 || Number.isNaN(y[i - 1])
    path += `${starts ? 'M' : 'L'}${pixel(scale.x(x[i]))} ${pixel(scale.y(y[i]))}${starts ? 'h0' : ''}`
  }
  return path
}

export interface MarkStyle {
  glyph: string
  /** Join the lowest and highest of a crowded column. */
  joined?: boolean
  /** Draw a point above or below the plot at its edge, rather than not at all. */
  pinned?: boolean
}

export function marksPath(
  { x, low, high }: Marks,
  scale: Scale,
  { glyph, joined, pinned }: MarkStyle,
): string {
  const { top } = scale.area
  const drawn: [number, number][] = []
  let path = ''
  for (let i = 0; i < x.length; i++) {
    const at = pixel(scale.x(x[i]))
    const [upper, lower] = [scale.y(high[i]), scale.y(low[i])]
    const missing = Number.isNaN(low[i])
    if (!missing && !pinned && (lower < top || upper > scale.bottom)) continue
    const [from, to] = [upper, lower].map((y) => (missing ? y : pixel(clamp(y, top, scale.bottom))))
    if (joined) path += `M${at} ${from}V${to}`
    else if (drawn.slice(-4).every(([x, y]) => Math.hypot(at - x, from - y) >= GLYPH_ROOM)) {
      drawn.push([at, from])
      path += `M${at} ${from}${glyph}`
    }
  }
  return path
}

/** Dots on every point if there is room, and otherwise on those that no line reaches. */
export function dotsPath({ x, y, exact, count }: Summary, scale: Scale): string {
  const roomy = exact && count <= scale.area.width / 4
  let path = ''
  for (let i = 0; i < x.length; i++) {
    const shown = x[i] >= scale.span.from && x[i] <= scale.span.to
    if (!shown || !(y[i] >= scale.levels.low && y[i] <= scale.levels.high)) continue
    const alone = Number.isNaN(y[i - 1] ?? NaN) && Number.isNaN(y[i + 1] ?? NaN)
    if (roomy || alone) path += `M${pixel(scale.x(x[i]))} ${pixel(scale.y(y[i]))}h0`
  }
  return path
}

export function missingPath({ missing }: Summary, scale: Scale): string {
  return Array.from(missing, (time) => `M${pixel(scale.x(time))} ${scale.lane}${GLYPHS.tick}`).join('')
}

/** How far inside a pane's edge, in pixels, a value beyond it is marked. */
export const EDGE_INSET = 3

/** An arrowhead at the edge wherever a line goes beyond it. */
export function outliersPath({ x, y }: Summary, scale: Scale): string {
  const { span, levels, area } = scale
  const last = { above: -Infinity, below: -Infinity }
  let path = ''
  for (let i = 0; i < x.length; i++) {
    const side = y[i] > levels.high ? 'above' : y[i] < levels.low ? 'below' : undefined
    const at = pixel(scale.x(x[i]))
    if (!side || x[i] < span.from || x[i] > span.to || at - last[side] < GLYPH_ROOM) continue
    last[side] = at
    path += `M${at} ${side === 'above' ? area.top + EDGE_INSET : scale.bottom - EDGE_INSET}${GLYPHS[side]}`
  }
  return path
}
