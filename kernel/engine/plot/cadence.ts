import { quantile } from '../quantile'

/** How many steps between points are looked at. */
const SAMPLES = 1000

/** The spacing of a series, in milliseconds. */
export interface Cadence {
  /** The median step, or 0 if no two times differ. */
  step: number
  /** A step longer than this breaks the line. */
  gap: number
}

export function cadenceOf(x: Float64Array): Cadence {
  const count = Math.min(SAMPLES, x.length - 1)
  const steps: number[] = []
  for (let k = 0; k < count; k++) {
    const i = Math.floor((k * (x.length - 1)) / count)
    if (x[i + 1] > x[i]) steps.push(x[i + 1] - x[i])
  }
  if (!steps.length) return { step: 0, gap: Infinity }
  const step = quantile(Float64Array.from(steps).sort(), 0.5, 'lower')
  // A logger that misses one reading has a gap. Grab samples come when they come, and need a far longer pause.
  const regular = steps.filter((other) => Math.abs(other - step) <= step / 10).length >= steps.length / 2
  return { step, gap: step * (regular ? 1.5 : 5) }
}
