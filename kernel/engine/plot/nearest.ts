import type { Runs } from '../series/runs'
import { between, eachPiece, eachRun, type Points } from './points'

/** Where the pointer is, with what is needed to measure distances as the eye does. */
export interface Pointer {
  time: number
  value: number
  msPerPixel: number
  valuePerPixel: number
  /** How far from it, in pixels, a point may be. */
  reach: number
  /** The values in sight. */
  low: number
  high: number
  /** The value at which missing points are drawn. */
  missingAt: number
  /** Whether values out of sight are marked at the edge. */
  pinned?: boolean
}

/**
 * The point of `runs` nearest to the pointer, and its distance in pixels. Points out of sight are passed over, or if
 * `pinned`, count as lying on the edge that they are beyond.
 */
export function nearestPoint(
  points: Points,
  runs: Runs,
  pointer: Pointer,
  pinned = pointer.pinned,
): { index: number; distance: number } | undefined {
  const { x, y, noDataValue, blocks } = points
  const { time, value, msPerPixel, valuePerPixel, reach, low, high, missingAt } = pointer
  const inSight = (level: number): number => Math.min(high, Math.max(low, level))
  let index = -1
  let least = reach ** 2
  const visit = (start: number, end: number, block: number): void => {
    if (block >= 0 && blocks!.missing[block] === 0) {
      const apart = Math.max(0, inSight(blocks!.low[block]) - value, value - inSight(blocks!.high[block]))
      if ((apart / valuePerPixel) ** 2 >= least) return
    }
    for (let i = start; i < end; i++) {
      const missing = y[i] !== y[i] || y[i] === noDataValue
      if (!missing && !pinned && (y[i] < low || y[i] > high)) continue
      const level = missing ? missingAt : inSight(y[i])
      const square = ((x[i] - time) / msPerPixel) ** 2 + ((level - value) / valuePerPixel) ** 2
      if (square < least) [index, least] = [i, square]
    }
  }
  const span = between(points, time - reach * msPerPixel, time + reach * msPerPixel)
  eachRun(runs, span, (start, end) => eachPiece(points, start, end, visit))
  return index < 0 ? undefined : { index, distance: Math.sqrt(least) }
}
