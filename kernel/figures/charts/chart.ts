/** A chart, described once and drawn twice: by Plotly, and as a static picture. All its text is plain. */
import { extent } from '../statistics'

/** NaN breaks a line, and leaves a cell empty. */
export type Numbers = ArrayLike<number>
export type Range = [from: number, to: number]

export interface Axis {
  title?: string
  range?: Range
  /** Makes it an axis of epoch milliseconds. */
  timeZone?: string
  /** Makes it an axis of names, at 0, 1, 2 and so on. */
  categories?: string[]
}

interface Styled {
  colour: string
  /** Marks of one name share one entry in the legend. */
  name?: string
  /** For each point, the lines that pointing at it shows. With `true`, its coordinates. */
  hover?: string[][] | true
}

export interface Line extends Styled {
  kind: 'line'
  x: Numbers
  y: Numbers
  width: number
  dashed?: boolean
}

export interface PointsMark extends Styled {
  kind: 'points'
  x: Numbers
  y: Numbers
  hollow?: boolean[]
}

export interface Band extends Styled {
  kind: 'band'
  x: Numbers
  low: Numbers
  high: Numbers
}

export interface Bars extends Styled {
  kind: 'bars'
  x: Numbers
  y: Numbers
  width: number
}

export interface Box extends Styled {
  kind: 'box'
  x: number
  /** The lower whisker, the three quartiles and the upper whisker. */
  levels: [number, number, number, number, number]
}

/** Red, green and blue from 0 to 255, and opacity from 0 to 1. */
export type Rgba = [number, number, number, number]

/** Equal cells that fill a rectangle, listed row by row from the bottom left. */
export interface Cells {
  kind: 'cells'
  xRange: Range
  yRange: Range
  columns: number
  values: Numbers
  /** `stops` run from 0 to 1 across `range`. */
  scale: { title: string; range: Range; stops: [at: number, colour: Rgba][] }
  hover?: string[][]
}

export type Mark = Line | PointsMark | Band | Bars | Box | Cells

export interface Panel {
  title?: string
  y: Axis
  marks: Mark[]
}

/** Panels are stacked, and share the horizontal axis. */
export interface Chart {
  title: string
  /** A line under the title, for what a reader must know to read it rightly. */
  note?: string
  x: Axis
  panels: Panel[]
  /** Of each panel, in pixels. */
  panelHeight?: number
}

/** Distinct on light and on dark, and to most colour-blind readers. */
const PALETTE = ['#1f83c9', '#e69f00', '#009e73', '#cc79a7', '#d55e00', '#56b4e9', '#8d6bd1', '#8c8c8c']

export const groupColour = (index: number): string => PALETTE[index % PALETTE.length]

/** From dark violet to yellow, evenly in lightness. */
export const RAMP: Cells['scale']['stops'] = [
  [0, [68, 40, 120, 1]],
  [0.5, [33, 145, 140, 1]],
  [1, [250, 225, 40, 1]],
]

export const cssColour = (colour: Rgba): string => `rgba(${colour.join(',')})`

export function colourAt(stops: Cells['scale']['stops'], fraction: number): Rgba {
  const at = Math.max(0, Math.min(1, fraction))
  const next = Math.max(
    1,
    stops.findIndex(([position]) => position >= at),
  )
  const [[from, low], [to, high]] = [stops[next - 1], stops[next]]
  const mixed = low.map((part, k) => part + ((high[k] - part) * (at - from)) / (to - from))
  return mixed.map((part, k) => Number(part.toFixed(k < 3 ? 0 : 3))) as Rgba
}

export const panelHeightOf = ({ panelHeight, panels }: Chart): number =>
  panelHeight ?? (panels.length > 1 ? 130 : 320)

function positionsOf(mark: Mark, side: 'x' | 'y'): Numbers[] {
  if (mark.kind === 'cells') return [side === 'x' ? mark.xRange : mark.yRange]
  if (mark.kind === 'box') return [side === 'x' ? [mark.x] : mark.levels]
  if (side === 'x') return [mark.x]
  return mark.kind === 'band' ? [mark.low, mark.high] : [mark.y]
}

/** The range that an axis was given, or else one that holds the marks with a little room. */
export function rangeOf(axis: Axis, marks: Mark[], side: 'x' | 'y'): Range {
  if (axis.range) return axis.range
  if (axis.categories) return [-0.5, axis.categories.length - 0.5]
  const [low, high] = extent(marks.flatMap((mark) => positionsOf(mark, side)))
  if (low > high) return [0, 1]
  const room =
    (high - low) * (side === 'x' ? 0.02 : 0.07) || (axis.timeZone ? 86_400_000 : Math.abs(high) * 0.1 || 1)
  return [low - room, high + room]
}

/** At most `most` of an axis's names, evenly chosen, and short enough to stand beside it. */
export function categoryTicks(categories: string[], most: number): { at: number; label: string }[] {
  const every = Math.ceil(categories.length / most)
  return categories.flatMap((name, at) =>
    at % every === 0 ? { at, label: name.length > 24 ? `${name.slice(0, 23)}…` : name } : [],
  )
}
