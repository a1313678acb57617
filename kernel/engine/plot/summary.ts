import { engineOf, type ObservationRecord } from '../record'
import { boundsUpTo, oneRun, type Runs } from '../series/runs'
import type { Series } from '../series/series'
import { cadenceOf } from './cadence'
import { pixelColumns, type View } from './pixel-columns'
import { between, eachRun, type Points, pointsOf } from './points'

/** A line that looks like all the points in view: each pixel column's first, lowest, highest and last. */
export interface Summary {
  /** With the point on either side of the view, so that the line reaches the edges. */
  x: Float64Array
  /** NaN breaks the line, at a gap or a missing point. */
  y: Float64Array
  /** The time of a missing point, for each pixel column that has any. */
  missing: Float64Array
  /** How many points are in view, missing ones included. */
  count: number
  /** Of the finite values in view: Infinity and -Infinity if there are none. */
  lowest: number
  highest: number
  /** Whether every point in view is in the line. */
  exact: boolean
}

/** The summary of a series. Its cost depends on the width, and hardly on the number of points. */
export function summarize(series: Series, view: View): Summary {
  return summarizeRuns(pointsOf(series), oneRun(0, series.length), view)
}

/** The same for some of the points. The line breaks between runs. */
export function summarizeRuns(points: Points, runs: Runs, view: View): Summary {
  const { x, y, noDataValue } = points
  const span = between(points, view.from, view.to)
  const [start, end] = span
  const gap = points.gap ?? cadenceOf(x).gap
  const line = { x: [] as number[], y: [] as number[] }
  const missing: number[] = []
  let [lowest, highest, previous] = [Infinity, -Infinity, -1]

  const isMissing = (i: number): boolean => y[i] !== y[i] || y[i] === noDataValue
  const draw = (i: number): void => {
    if (i <= previous) return
    line.x.push(x[i])
    line.y.push(y[i])
    previous = i
    if (i < start || i >= end || !Number.isFinite(y[i])) return
    lowest = Math.min(lowest, y[i])
    highest = Math.max(highest, y[i])
  }
  /** Draws a point after a break, unless it directly follows the last one drawn. */
  const reach = (i: number): void => {
    if (previous >= 0 && (i > previous + 1 || x[i] - x[previous] > gap)) {
      line.x.push(x[previous])
      line.y.push(NaN)
    }
    draw(i)
  }
  const reachNeighbour = (i: number): void => {
    if (i >= 0 && boundsUpTo(runs, i) % 2 === 1 && !isMissing(i)) reach(i)
  }

  reachNeighbour(start - 1)
  const exact = end - start <= view.width
  if (exact)
    eachRun(runs, span, (first, stop) => {
      for (let i = first; i < stop; i++)
        if (isMissing(i)) missing.push(x[i])
        else reach(i)
    })
  else
    for (const { first, lowAt, highAt, last, missingAt } of pixelColumns(points, runs, span, view)) {
      if (missingAt >= 0) missing.push(x[missingAt])
      if (first < 0) continue
      reach(first)
      draw(Math.min(lowAt, highAt))
      draw(Math.max(lowAt, highAt))
      draw(last)
    }
  reachNeighbour(end)
  return {
    x: new Float64Array(line.x),
    y: new Float64Array(line.y),
    missing: new Float64Array(missing),
    count: end - start,
    lowest,
    highest,
    exact,
  }
}

const HOUR = 3_600_000

/** The span that shows a whole series, with a little room at each end. It is never empty. */
export function wholeSpan({ columns: { x } }: Series): { from: number; to: number } {
  if (!x.length) return { from: 0, to: 24 * HOUR }
  const [first, last] = [x[0], x[x.length - 1]]
  const room = last > first ? Math.max(10, (last - first) * 0.015) : 12 * HOUR
  return { from: first - room, to: last + room }
}

/** A whole record, summarised. */
export interface Picture {
  span: { from: number; to: number }
  line: Summary
}

export function firstPicture(record: ObservationRecord, width = 1200): Picture {
  const { series } = engineOf(record)
  const span = wholeSpan(series)
  return { span, line: summarize(series, { ...span, width }) }
}
