import type { Runs } from '../series/runs'
import { pixelColumns, type View } from './pixel-columns'
import { between, eachRun, type Points } from './points'

/** Where to draw some of the points. A mark covers the values from `low` to `high`, which are NaN if it is missing. */
export interface Marks {
  x: number[]
  low: number[]
  high: number[]
}

function mark(marks: Marks, { x, y, noDataValue }: Points, lowAt: number, highAt = lowAt): void {
  marks.x.push((x[lowAt] + x[highAt]) / 2)
  marks.low.push(y[lowAt] === noDataValue ? NaN : y[lowAt])
  marks.high.push(y[highAt] === noDataValue ? NaN : y[highAt])
}

/** A mark on the lowest, the highest and a missing point of each column. Give the view as many columns as glyphs fit. */
export function markExtremes(points: Points, runs: Runs, view: View): Marks {
  const marks: Marks = { x: [], low: [], high: [] }
  for (const column of pixelColumns(points, runs, between(points, view.from, view.to), view))
    for (const index of new Set([column.lowAt, column.highAt, column.missingAt]))
      if (index >= 0) mark(marks, points, index)
  return marks
}

/** A mark on every point if there are at most `most` in view, and otherwise one that covers each column's values. */
export function markAll(points: Points, runs: Runs, view: View, most: number): Marks {
  const marks: Marks = { x: [], low: [], high: [] }
  const span = between(points, view.from, view.to)
  if (countInView(points, runs, view) <= most)
    eachRun(runs, span, (start, end) => {
      for (let i = start; i < end; i++) mark(marks, points, i)
    })
  else
    for (const { lowAt, highAt, missingAt } of pixelColumns(points, runs, span, view)) {
      if (lowAt >= 0) mark(marks, points, lowAt, highAt)
      if (missingAt >= 0) mark(marks, points, missingAt)
    }
  return marks
}

export function countInView(points: Points, runs: Runs, { from, to }: View): number {
  let count = 0
  eachRun(runs, between(points, from, to), (start, end) => (count += end - start))
  return count
}
