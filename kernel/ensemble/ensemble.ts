import { findLastLessOrEqual } from '../engine/binary-search'
import { formatCount } from '../engine/wording'

/** Runs on shared, ascending positions. Anything in a run that is not a finite number is missing. */
export interface Ensemble {
  x: ArrayLike<number>
  runs: ArrayLike<number>[]
  /** Set if the positions are times. */
  timeZone?: string
  xLabel?: string
  yLabel?: string
  warnings: string[]
}

/** A run with ascending positions of its own. */
export interface Run {
  x: ArrayLike<number>
  y: ArrayLike<number>
}

/** 800 MB of doubles. */
const MOST_ALIGNED_VALUES = 1e8

const between = (y: ArrayLike<number>, step: number, fraction: number): number =>
  fraction === 0 ? y[step] : y[step] + fraction * (y[step + 1] - y[step])

/** The step at or before a position inside `x`, and how far it is on to the next. */
function locate(x: ArrayLike<number>, position: number): [step: number, fraction: number] {
  const step = findLastLessOrEqual(x, position)
  return [step, x[step] === position ? 0 : (position - x[step]) / (x[step + 1] - x[step])]
}

/** The values of the runs that have one at a position, interpolated if it lies between two steps. */
export function valuesAt({ x, runs }: Ensemble, position: number): Float64Array {
  const [step, fraction] = locate(x, position)
  const values = new Float64Array(runs.length)
  let count = 0
  for (const run of runs) {
    const value = between(run, step, fraction)
    if (Number.isFinite(value)) values[count++] = value
  }
  return values.subarray(0, count)
}

/** Puts runs on all their positions together. A run is never carried past its own ends, nor across a missing value. */
export function aligned(runs: Run[]): Ensemble {
  const first = runs[0].x
  const same = ({ x }: Run): boolean =>
    x.length === first.length && Array.prototype.every.call(x, (position, i) => position === first[i])
  if (runs.every(same)) return { x: first, runs: runs.map(({ y }) => y), warnings: [] }
  const positions = new Set<number>()
  for (const run of runs) {
    for (let i = 0; i < run.x.length; i++) positions.add(run.x[i])
    if (positions.size * runs.length > MOST_ALIGNED_VALUES)
      throw new RangeError(
        `plotEnsemble: the ${formatCount(runs.length)} runs have too many different times between them. Put them on the same times first.`,
      )
  }
  const x = Float64Array.from(positions).sort()
  const onAll = (run: Run): Float64Array =>
    x.map((at) =>
      at >= run.x[0] && at <= run.x[run.x.length - 1] ? between(run.y, ...locate(run.x, at)) : NaN,
    )
  const warning =
    "The runs do not all have the same times, so each was interpolated to the others' times within its own span."
  return { x, runs: runs.map(onAll), warnings: [warning] }
}
