import { quantileInPlace } from '../../engine/quantile'
import { sampleIn } from './sample'
import type { Readings } from './readings'

/** A leap, or a day's swing, of this many usual daily swings is not the river's. */
export const FAR = 3

/** The range of nine readings in ten, which a spike does not widen. */
export function swingOf({ y }: Readings, start: number, end: number): number {
  const values = sampleIn(y, start, end)
  return quantileInPlace(values, 0.95) - quantileInPlace(values, 0.05)
}

/** The range of all the readings, which is far quicker to find. */
export function rangeOf({ y }: Readings, start: number, end: number): number {
  let low = Infinity
  let high = -Infinity
  for (let i = start; i < end; i++) {
    if (y[i] < low) low = y[i]
    if (y[i] > high) high = y[i]
  }
  return high - low
}
