import { throwIfInterrupted } from '../../engine/host'
import { errorCodes } from './detectors/error-code'
import { levelShifts } from './detectors/level-shift'
import { noiseBursts } from './detectors/noise'
import { outOfRange } from './detectors/out-of-range'
import { outOfWater } from './detectors/out-of-water'
import { spikes } from './detectors/spike'
import { steps } from './detectors/step'
import { stuckValues } from './detectors/stuck'
import { turbiditySpikes } from './detectors/turbidity-spike'
import { type Criteria, FAINT, type Fault, type Thresholds } from './fault'
import { breaksOf } from './jumps'
import { quantityOf, type WaterParameter } from './parameters'
import { type Readings, readingsOf, type Values, without } from './readings'
import { swingOf } from './swing'

export interface DetectOptions {
  parameter?: WaterParameter
  unit?: string
  thresholds: Thresholds
}

/** What was seen in a series. It holds none of the points, so it is cheap to keep. */
export interface Detection {
  /** What each detector saw. They may overlap, and some are too faint to report by themselves. */
  readonly parts: readonly Fault[]
  readonly criteria: Criteria
  /** Of the readings that are left when all that is plainly no measurement is set aside. */
  readonly scales: Pick<Readings, 'low' | 'high' | 'resolution'>
}

/** With fewer readings than this, nothing is usual. */
export const FEWEST_READINGS = 12

const amountIn =
  (unit: string) =>
  (value: number): string =>
    `${Number(value.toPrecision(4))}${unit && ` ${unit}`}`

/** Runs every detector on one series, with no regard to any other. */
export function detect(
  values: Values,
  { parameter, unit = '', thresholds }: DetectOptions,
): { detection: Detection; readings: Readings } {
  let readings = readingsOf(values)
  const found: Fault[][] = []
  // What is plainly no measurement is set aside, so that it neither hides a fault nor seems to be the start of one.
  const setAside = (faults: Fault[]): void => {
    throwIfInterrupted()
    found.push(faults)
    readings = without(readings, faults)
  }
  setAside(errorCodes(readings))
  const criteria: Criteria = {
    quantity: quantityOf(parameter, unit, readings.median),
    thresholds,
    amount: amountIn(unit),
  }
  const result = (): ReturnType<typeof detect> => {
    const { low, high, resolution } = readings
    return { detection: { parts: found.flat(), criteria, scales: { low, high, resolution } }, readings }
  }
  setAside(outOfRange(readings, criteria))
  if (readings.length >= FEWEST_READINGS) setAside(turbiditySpikes(readings, criteria))
  if (readings.length >= FEWEST_READINGS) setAside(stuckValues(readings, criteria))
  if (readings.length < FEWEST_READINGS) return result()

  const breaks = breaksOf(readings, criteria)
  // In very calm water, such as a well's, a break can be far beyond the usual and still too small to matter.
  const notable = thresholds.size * swingOf(readings, 0, readings.length)
  const weighed = (fault: Fault): Fault => {
    const share = Math.abs(fault.rise ?? Infinity) / notable
    return share < 1 ? { ...fault, strength: fault.strength * share } : fault
  }
  for (const detector of [spikes, outOfWater, noiseBursts, steps, levelShifts]) {
    throwIfInterrupted()
    found.push(
      detector(readings, breaks, criteria)
        .map(weighed)
        .filter(({ strength }) => strength >= FAINT),
    )
  }
  return result()
}
