import type { AttenuatedSignalTest } from './config'
import { GOOD, isUsable, MISSING, type Readings, unusableIn } from './flags'
import { medianStep } from './median-step'
import { quietRuns } from './quiet-runs'
import { flagRollingDeviation } from './rolling-deviation'
import { flagRollingRange } from './rolling-range'
import { flagOf } from './rolling-window'

/** Distances are taken from one of the values, so the subtraction at the end loses few digits. */
function deviationOf({ y, noDataValue }: Readings, unusable: readonly number[]): number {
  const centre = y.find((value) => isUsable(value, noDataValue)) ?? 0
  const sums = new Float64Array(2)
  for (let k = 0; k <= unusable.length; k++)
    addDistances(y, k > 0 ? unusable[k - 1] + 1 : 0, unusable[k] ?? y.length, centre, sums)
  const count = y.length - unusable.length
  return Math.sqrt(count * sums[1] - sums[0] * sums[0]) / count
}

function addDistances(y: Float64Array, start: number, end: number, centre: number, sums: Float64Array): void {
  let sum = 0
  let squares = 0
  for (let i = start; i < end; i++) {
    const distance = y[i] - centre
    sum += distance
    squares += distance * distance
  }
  sums[0] += sum
  sums[1] += squares
}

function rangeOf({ y, noDataValue, blocks }: Readings): number {
  let low = Infinity
  let high = -Infinity
  for (let b = 0; b < blocks.count; b++)
    if (blocks.low[b] > -Infinity && blocks.high[b] < Infinity) {
      low = Math.min(low, blocks.low[b])
      high = Math.max(high, blocks.high[b])
    } else
      for (let i = blocks.starts[b]; i < blocks.starts[b + 1]; i++)
        if (isUsable(y[i], noDataValue)) {
          low = Math.min(low, y[i])
          high = Math.max(high, y[i])
        }
  return high - low
}

export function attenuatedSignal(readings: Readings, test: AttenuatedSignalTest): Uint8Array {
  const { x } = readings
  const { suspect_threshold: suspect, fail_threshold: fail, test_period, min_obs, min_period } = test
  const byRange = test.check_type === 'range'
  const unusable = unusableIn(readings)
  const flags = new Uint8Array(x.length)
  if (!test_period)
    flags.fill(flagOf(byRange ? rangeOf(readings) : deviationOf(readings, unusable), suspect, fail))
  else {
    const least =
      min_obs ?? (!min_period ? 1 : x.length < 2 ? Infinity : Math.floor(min_period / medianStep(x)))
    const window = { period: test_period * 1000, least, suspect, fail }
    if (byRange) flagRollingRange(readings, window, flags)
    else flagRollingDeviation(readings, window, quietRuns(readings, unusable, window), flags.fill(GOOD))
  }
  for (const i of unusable) flags[i] = MISSING
  return flags
}
