import { findFirstGreaterOrEqual } from '../binary-search'
import { boundsUpTo, NO_RUNS, type Runs, subtract, union } from '../series/runs'
import type { IndexSpan } from '../series/series'
import { eachPiece, eachRun, type Points } from './points'

/** A span of time in epoch milliseconds, drawn `width` pixel columns wide. */
export interface View {
  readonly from: number
  readonly to: number
  readonly width: number
  /** What was found when the same thing was last drawn. */
  readonly memo?: ColumnMemo
}

/** What falls in one pixel column, as indices. Those of values are -1 if every point is missing. */
export class PixelColumn {
  first = -1
  last = -1
  lowAt = -1
  highAt = -1
  /** A missing point, or -1. */
  missingAt = -1
  private low = Infinity
  private high = -Infinity

  constructor(private readonly points: Points) {}

  /** Takes in points that come after those it has. */
  add(start: number, end: number, block: number): void {
    const { y, noDataValue, blocks } = this.points
    const whole = block >= 0 && start === blocks!.starts[block] && end === blocks!.starts[block + 1]
    const missing = whole ? blocks!.missing[block] : NaN
    if (missing === end - start) this.missingAt = start
    else if (missing === 0 || (missing > 0 && this.missingAt >= 0)) {
      let [first, last] = [start, end - 1]
      while (missing && (y[first] !== y[first] || y[first] === noDataValue)) first++
      while (missing && (y[last] !== y[last] || y[last] === noDataValue)) last--
      if (this.first < 0) this.begin(first)
      this.last = last
      this.compare(blocks!.low[block], start + blocks!.lowAt[block])
      this.compare(blocks!.high[block], start + blocks!.highAt[block])
    } else
      for (let i = start; i < end; i++) {
        const value = y[i]
        if (value !== value || value === noDataValue) this.missingAt = i
        else {
          if (this.first < 0) this.begin(i)
          this.last = i
          this.compare(value, i)
        }
      }
  }

  private begin(index: number): void {
    this.first = this.lowAt = this.highAt = index
    this.low = this.high = this.points.y[index]
  }

  private compare(value: number, index: number): void {
    if (value < this.low) {
      this.low = value
      this.lowAt = index
    } else if (value > this.high) {
      this.high = value
      this.highAt = index
    }
  }
}

/** One drawing's pixel columns, kept so that after an edit of values only those that it touched are read again. */
export class ColumnMemo {
  /** Each column's points, by its place in the view. */
  columns: { end: number; column: PixelColumn }[] = []
  private inputs: unknown[] = []
  private runs = NO_RUNS
  private rewritten = NO_RUNS

  /** Notes that these points have new values. A change of times needs no note, since it replaces the array. */
  forget(runs: Runs): void {
    this.rewritten = union(this.rewritten, runs)
  }

  /** Moves on to a new drawing, and returns the points in which it may differ from the last. */
  renew({ x }: Points, runs: Runs, { from, to, width }: View): Runs {
    const inputs = [x, from, to, width]
    if (inputs.some((input, k) => input !== this.inputs[k])) this.columns = []
    const stale = union(this.rewritten, union(subtract(runs, this.runs), subtract(this.runs, runs)))
    Object.assign(this, { inputs, runs, rewritten: NO_RUNS })
    return stale
  }
}

/** The pixel columns that hold any of `runs` within `span`, which must be the points in view. */
export function pixelColumns(points: Points, runs: Runs, span: IndexSpan, view: View): PixelColumn[] {
  const { from, to, width, memo } = view
  const stale = memo?.renew(points, runs, view) ?? NO_RUNS
  const known = memo?.columns ?? []
  const columns: PixelColumn[] = []
  let start = span[0]
  for (let c = 1; c <= width && start < span[1]; c++) {
    const end =
      known[c]?.end ??
      (c + 1 > width ? span[1] : findFirstGreaterOrEqual(points.x, from + ((to - from) * c) / width))
    if (end <= start) continue
    const passed = boundsUpTo(stale, start)
    if (!known[c] || passed % 2 === 1 || stale[passed] < end) {
      const column = new PixelColumn(points)
      const add = column.add.bind(column)
      eachRun(runs, [start, end], (a, b) => eachPiece(points, a, b, add))
      known[c] = { end, column }
    }
    const { column } = known[c]
    if (column.first >= 0 || column.missingAt >= 0) columns.push(column)
    start = end
  }
  return columns
}
