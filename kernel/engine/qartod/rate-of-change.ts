import type { RateOfChangeTest } from './config'
import { FAIL, GOOD, isUsable, MISSING, type Readings, SUSPECT, UNKNOWN, unusableIn } from './flags'

/** Cut to whole seconds, as ioos_qc does, unless that would leave none. */
export const wholeSeconds = (ms: number): number => Math.floor(ms / 1000) || ms / 1000

/** The next index from `start` at which the step is not `step`, or the change is not within `safe`. */
function nextToTest(x: Float64Array, y: Float64Array, start: number, step: number, safe: number): number {
  let i = start
  while (i < y.length && Math.abs(y[i] - y[i - 1]) <= safe && x[i] - x[i - 1] === step) i++
  return i
}

/** The first point passes, and so does one after a missing value. A change in no time is not evaluated. */
export function rateOfChange(readings: Readings, test: RateOfChangeTest): Uint8Array {
  const { x, y, noDataValue } = readings
  const flags = new Uint8Array(y.length).fill(GOOD)
  const fail = test.fail_threshold ?? Infinity
  const least = Math.min(fail, test.threshold)
  for (let i = 1; i < y.length;) {
    const step = x[i] - x[i - 1]
    const seconds = wholeSeconds(step)
    const rate = Math.abs(y[i] - y[i - 1]) / seconds
    if (rate > least && isUsable(y[i - 1], noDataValue))
      flags[i] = seconds === 0 ? UNKNOWN : rate > fail ? FAIL : SUSPECT
    // A change that is nearer the limit than rounding could matter is left to the division above.
    i = nextToTest(x, y, i + 1, step, least * seconds * (1 - 1e-12))
  }
  for (const i of unusableIn(readings)) flags[i] = MISSING
  return flags
}
