/** The runs themselves: as lines while they are few, and as a density once lines would be slow and large. */
import { quantile } from '../engine/quantile'
import type { Cells, Line, Numbers, Range } from '../figures/charts/chart'
import { ink } from '../figures/output-types'
import { ascending, extent } from '../figures/statistics'
import { type Ensemble, valuesAt } from './ensemble'

/** In all the lines of a figure. Plotly's SVG redraws this many in a fraction of a second. */
const MOST_POINTS = 30_000
const MOST_LINES = 500
/** A line keeps at least about a point for each pixel across. */
const FEWEST_POINTS = 600
const [COLUMNS, ROWS] = [400, 160]

/** At most about `most` points of a line: the lowest, the highest and a missing one of each stretch, so no spike or gap hides. */
export function thinned(x: Numbers, y: Numbers, most: number): { x: Numbers; y: Numbers } {
  if (x.length <= most) return { x, y }
  const stretch = Math.ceil((2 * x.length) / most)
  const kept = new Set([0, x.length - 1])
  for (let start = 0; start < x.length; start += stretch) {
    let [low, high, missing] = [-1, -1, -1]
    for (let i = start; i < Math.min(start + stretch, x.length); i++) {
      if (!Number.isFinite(y[i])) missing = i
      else {
        if (low < 0 || y[i] < y[low]) low = i
        if (high < 0 || y[i] > y[high]) high = i
      }
    }
    for (const i of [low, high, missing]) if (i >= 0) kept.add(i)
  }
  const indices = [...kept].sort((a, b) => a - b)
  return { x: indices.map((i) => x[i]), y: indices.map((i) => y[i]) }
}

export const suitsLines = ({ x, runs }: Ensemble): boolean =>
  runs.length <= MOST_LINES && runs.length * Math.min(x.length, FEWEST_POINTS) <= MOST_POINTS

export function runLines({ x, runs }: Ensemble): Line[] {
  const most = Math.max(FEWEST_POINTS, Math.min(4000, MOST_POINTS / runs.length))
  // A handful of runs would be lost at the opacity that suits hundreds.
  const colour = ink(Number(Math.max(0.1, Math.min(0.5, 3 / runs.length)).toFixed(2)))
  return runs.map((run) => ({ kind: 'line', ...thinned(x, run, most), colour, width: 1, name: 'Runs' }))
}

/** The share of the runs in each cell. Every value is counted; a column narrower than a step is interpolated. */
export function runDensity(ensemble: Ensemble): Cells {
  const { x, runs } = ensemble
  const xRange: Range = [x[0], x[x.length - 1]]
  const [low, high] = extent(runs)
  const yRange: Range = high > low ? [low, high] : [low - 1, high + 1]
  const cellOf = (value: number, [from, to]: Range, count: number): number =>
    Math.min(count - 1, Math.floor(((value - from) / (to - from)) * count))
  const counts = new Float64Array(ROWS * COLUMNS)
  const totals = new Float64Array(COLUMNS)
  const add = (column: number, value: number): void => {
    counts[cellOf(value, yRange, ROWS) * COLUMNS + column]++
    totals[column]++
  }
  const columnOf = Int32Array.from(x, (position) => cellOf(position, xRange, COLUMNS))
  for (const run of runs)
    for (let i = 0; i < run.length; i++) if (Number.isFinite(run[i])) add(columnOf[i], run[i])
  const stepped = new Set(columnOf)
  for (const column of totals.keys())
    if (!stepped.has(column))
      for (const value of valuesAt(
        ensemble,
        xRange[0] + ((column + 0.5) / COLUMNS) * (xRange[1] - xRange[0]),
      ))
        add(column, value)
  const values = counts.map((count, cell) => (count > 0 ? (100 * count) / totals[cell % COLUMNS] : NaN))
  // Runs that start together put them all in one cell, which would leave the rest of the scale unused.
  const darkest = quantile(ascending(values.filter((share) => share > 0)), 0.98)
  const stops: Cells['scale']['stops'] = [
    [0, [0, 0, 0, 0.07]],
    [0.2, [0, 0, 0, 0.3]],
    [1, [0, 0, 0, 0.7]],
  ]
  return {
    kind: 'cells',
    xRange,
    yRange,
    columns: COLUMNS,
    values,
    scale: { title: '% of runs in a cell', range: [0, darkest], stops },
  }
}
