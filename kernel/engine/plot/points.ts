import { findFirstGreaterOrEqual, findLastLessOrEqual } from '../binary-search'
import type { Blocks } from '../series/blocks'
import { boundsUpTo, type Runs } from '../series/runs'
import type { IndexSpan, Series } from '../series/series'

/** Points in order of time. With `blocks`, most of them need not be read. */
export interface Points {
  readonly x: Float64Array
  readonly y: Float64Array
  readonly noDataValue: number
  readonly blocks?: Blocks
  /** A step longer than this, in milliseconds, breaks a line. By default it follows from their spacing. */
  readonly gap?: number
}

export function pointsOf({ columns: { x, y }, noDataValue, blocks }: Series): Points {
  return { x, y, noDataValue, blocks }
}

/** The points from one time to another, both included. */
export function between({ x }: Points, from: number, to: number): IndexSpan {
  const start = findFirstGreaterOrEqual(x, from)
  return [start, Math.max(start, findLastLessOrEqual(x, to) + 1)]
}

/** Visits the parts of `runs` that lie in a span, in order. */
export function eachRun(
  runs: Runs,
  [start, end]: IndexSpan,
  visit: (start: number, end: number) => void,
): void {
  if (start >= end) return
  for (let r = boundsUpTo(runs, start) & ~1; r < runs.length && runs[r] < end; r += 2)
    visit(Math.max(runs[r], start), Math.min(runs[r + 1], end))
}

/** Reading this many points costs less than finding their block. */
const FEW = 32

/** Visits a stretch of points piece by piece, each with the block that holds it, or -1 if that is not known. */
export function eachPiece(
  { blocks }: Points,
  start: number,
  end: number,
  visit: (start: number, end: number, block: number) => void,
): void {
  if (start >= end) return
  if (!blocks || end - start <= FEW) return visit(start, end, -1)
  const { starts } = blocks
  for (let b = blocks.blockOf(start); starts[b] < end; b++)
    visit(Math.max(start, starts[b]), Math.min(end, starts[b + 1]), b)
}
