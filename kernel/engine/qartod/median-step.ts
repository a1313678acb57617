import { quantile } from '../quantile'
import { wholeSeconds } from './rate-of-change'

/** The step that more than half of the steps have, if there is one. It spares a sort for nearly every series. */
function commonStep(x: Float64Array): number | undefined {
  const middle = x.length >> 1
  const candidate = x[middle] - x[middle - 1]
  const enough = (x.length - 1) / 2
  for (let i = 1, count = 0; i < x.length; i++)
    if (x[i] - x[i - 1] === candidate && ++count > enough) return candidate
  return undefined
}

function sortedMedian(x: Float64Array): number {
  const steps = x
    .subarray(1)
    .map((time, i) => time - x[i])
    .sort()
  return quantile(steps, 0.5)
}

/** The median of the steps between two or more times, in seconds. */
export function medianStep(x: Float64Array): number {
  const step = commonStep(x) ?? sortedMedian(x)
  if (step === 0)
    throw new RangeError(
      'Most times are repeated, so the series has no usual step. Remove the repeats first.',
    )
  return wholeSeconds(step)
}
