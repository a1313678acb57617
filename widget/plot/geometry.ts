import type { Frame } from '../worker/frame-types'
import { LANE_HEIGHT, levelsAround, Scale, type Levels } from './scale'

const LEFT = 54
const RIGHT = 14
const TITLE_HEIGHT = 22
export const AXIS_HEIGHT = 36
/** The least height of a context series with its title. In a tall plot it gets a third of what the edited series does. */
export const CONTEXT_HEIGHT = 80

export interface Size {
  width: number
  height: number
}

/** Where the panes of a frame are: the edited series on top, and the context series under it. */
export interface Geometry extends Size {
  main: Scale
  context: Scale[]
}

/** How many pixel columns a plot of this width has. */
export function columnsIn(width: number): number {
  return Math.max(50, Math.round(width - LEFT - RIGHT))
}

/** The levels that fit what is in view. Raw and deleted values are left out, so a removed spike stops flattening the rest. */
function fittedLevels({ line, preview }: Frame): Levels {
  const after = preview?.line ?? line
  return levelsAround(Math.min(line.lowest, after.lowest), Math.max(line.highest, after.highest))
}

/** The pixels that the widest label of an axis needs. */
function labelRoom({ low, high }: Levels): number {
  const decimals = Math.max(0, -Math.floor(Math.log10((high - low) / 10)))
  const digits = Math.max(low.toFixed(0).length, high.toFixed(0).length) + (decimals && decimals + 1)
  return Math.min(digits, 14) * 6.5 + 10
}

export function layOut(frame: Frame, size: Size, levels: Levels = fittedLevels(frame)): Geometry {
  const contextLevels = frame.context.map(({ line }) => levelsAround(line.lowest, line.highest))
  const left = Math.ceil(Math.max(LEFT, ...[levels, ...contextLevels].map(labelRoom)))
  const width = Math.max(50, size.width - left - RIGHT)
  const share = (size.height - TITLE_HEIGHT - LANE_HEIGHT - AXIS_HEIGHT) / (frame.context.length + 3)
  const contextHeight = Math.max(CONTEXT_HEIGHT, Math.floor(share))
  const below = LANE_HEIGHT + frame.context.length * contextHeight + AXIS_HEIGHT
  const height = Math.max(60, size.height - TITLE_HEIGHT - below)
  const main = new Scale(frame.span, levels, { left, top: TITLE_HEIGHT, width, height })
  const context = contextLevels.map((pane, k) => {
    const top = main.bottom + LANE_HEIGHT + k * contextHeight + TITLE_HEIGHT
    return new Scale(frame.span, pane, { left, top, width, height: contextHeight - TITLE_HEIGHT })
  })
  return { width: size.width, height: main.bottom + below, main, context }
}
