import type { Summary } from '../../kernel/engine/plot'
import type { Frame } from '../worker/frame-types'
import { usualLevels } from './outliers'
import { clamp, LANE_HEIGHT, levelsAround, Scale, type Levels } from './scale'

const LEFT = 54
const RIGHT = 14
const TITLE_HEIGHT = 22
export const AXIS_HEIGHT = 36
const CONTEXT_TITLE_HEIGHT = 18
/** The least height of a context series with its title. In a tall plot it gets a third of what the edited series does. */
const CONTEXT_HEIGHT = 60

export interface Size {
  width: number
  height: number
}

/** Where the panes of a frame are. They keep the order of their series, and the one being edited is the tallest. */
export interface Geometry extends Size {
  main: Scale
  context: Scale[]
  /** The top of the first pane, and the time axis under the last. */
  top: number
  bottom: number
  /** Whether the edited series has its outliers at its edge, as the others always have. */
  pinned: boolean
}

/** How many pixel columns a plot of this width has. */
export function columnsIn(width: number): number {
  return Math.max(50, Math.round(width - LEFT - RIGHT))
}

/** The levels that fit a line's values in view. Raw and deleted ones are left out, so a removed spike stops flattening the rest. */
export function fittedLevels(line: Summary, pinned: boolean, preview?: Summary): Levels {
  const { low = -Infinity, high = Infinity } = pinned ? usualLevels(line.y) : {}
  // A preview is followed some way beyond the usual values, but not out to the outliers.
  const fitted = ({ lowest, highest }: Summary, room: number): number[] =>
    lowest <= highest ? [lowest, highest].map((value) => clamp(value, low - room, high + room)) : []
  const ends = [...fitted(line, 0), ...(preview ? fitted(preview, high - low) : [])]
  return levelsAround(Math.min(...ends), Math.max(...ends))
}

/** The pixels that the widest label of an axis needs. */
function labelRoom({ low, high }: Levels): number {
  const decimals = Math.max(0, -Math.floor(Math.log10((high - low) / 10)))
  const digits = Math.max(low.toFixed(0).length, high.toFixed(0).length) + (decimals && decimals + 1)
  return Math.min(digits, 14) * 6.5 + 10
}

/** Without `levels` the edited series' axis fits its values, or with `pinOutliers` its usual ones. */
export function layOut(frame: Frame, size: Size, levels?: Levels, pinOutliers = false): Geometry {
  const pinned = pinOutliers && !levels
  levels ??= fittedLevels(frame.line, pinned, frame.preview?.line)
  const contextLevels = frame.context.map(({ line }) => fittedLevels(line, true))
  const left = Math.ceil(Math.max(LEFT, ...[levels, ...contextLevels].map(labelRoom)))
  const width = Math.max(50, size.width - left - RIGHT)
  const room = size.height - TITLE_HEIGHT - LANE_HEIGHT - AXIS_HEIGHT
  const each = Math.max(CONTEXT_HEIGHT, Math.floor(room / (frame.context.length + 3)))
  const height = Math.max(60, room - frame.context.length * each)
  const above = frame.context.filter(({ series }) => series < frame.series).length
  const main = new Scale(frame.span, levels, { left, top: above * each + TITLE_HEIGHT, width, height })
  const mainRoom = TITLE_HEIGHT + height + LANE_HEIGHT
  const context = contextLevels.map((pane, k) => {
    const top = k * each + (k < above ? 0 : mainRoom) + CONTEXT_TITLE_HEIGHT
    return new Scale(frame.span, pane, { left, top, width, height: each - CONTEXT_TITLE_HEIGHT })
  })
  const [top, bottom] = [(above > 0 ? context[0] : main).area.top, mainRoom + context.length * each]
  return { width: size.width, height: bottom + AXIS_HEIGHT, main, context, top, bottom, pinned }
}

/** The place among the context panes of the one at a pixel row, its title included, or -1. */
export const contextAt = ({ context }: Geometry, y: number): number =>
  context.findIndex(({ area, bottom }) => y >= area.top - CONTEXT_TITLE_HEIGHT + 4 && y <= bottom)
