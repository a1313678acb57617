import type { RateOfChangeTest } from './config'
import { FAIL, GOOD, isUsable, MISSING, type Readings, SUSPECT, UNKNOWN } from './flags'

/** Cut to whole seconds, as ioos_qc does, unless that would leave none. */
export const wholeSeconds = (ms: number): number => Math.floor(ms / 1000) || ms / 1000

export function rateOfChange({ x, y, noDataValue }: Readings, test: RateOfChangeTest): Uint8Array {
  const flags = new Uint8Array(y.length).fill(GOOD)
  const fail = test.fail_threshold ?? Infinity
  const least = Math.min(fail, test.threshold)
  // NaN at the start and after a missing value, which passes.
  let before = NaN
  let timeBefore = x[0] ?? 0
  let step = NaN
  let seconds = NaN
  for (let i = 0; i < y.length; i++) {
    const value = y[i]
    if (x[i] - timeBefore !== step) seconds = wholeSeconds((step = x[i] - timeBefore))
    timeBefore = x[i]
    if (!isUsable(value, noDataValue)) {
      flags[i] = MISSING
      before = NaN
      continue
    }
    const rate = Math.abs(value - before) / seconds
    if (rate > least) flags[i] = seconds === 0 ? UNKNOWN : rate > fail ? FAIL : SUSPECT
    before = value
  }
  return flags
}
