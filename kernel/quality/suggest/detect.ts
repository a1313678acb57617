import { throwIfInterrupted } from '../../engine/host'
import type { Series } from '../../engine/series/series'
import { errorCodes } from './detectors/error-code'
import { noiseBursts } from './detectors/noise'
import { outOfRange } from './detectors/out-of-range'
import { outOfWater } from './detectors/out-of-water'
import { spikes } from './detectors/spike'
import { steps } from './detectors/step'
import { stuckValues } from './detectors/stuck'
import { type Fault, KINDS, type Criteria, THRESHOLDS, type Thresholds } from './fault'
import { breaksOf } from './jumps'
import { quantityOf, type WaterParameter } from './parameters'
import { readingsOf, without } from './readings'

export interface DetectOptions {
  parameter?: WaterParameter
  unit?: string
  thresholds?: Thresholds
}

/** Faults with no more points than this between them are one fault: so few readings are nothing to interpolate from. */
const BETWEEN = 2
/** With fewer readings than this, nothing is usual. */
const FEWEST_READINGS = 12

const sizeOf = ({ first, last }: Fault): number => last - first + 1
/** Noise and spikes are what the other faults look like at their edges. */
const isSymptom = ({ kind }: Fault): boolean => kind === 'noise' || kind === 'spike'

/** Whether `a` should name a fault that `b` is part of too. */
function outranks(a: Fault, b: Fault): boolean {
  if (!isSymptom(a) && !isSymptom(b) && Math.max(sizeOf(a), sizeOf(b)) > 2 * Math.min(sizeOf(a), sizeOf(b)))
    return sizeOf(a) > sizeOf(b)
  return a.kind === b.kind ? a.strength > b.strength : KINDS.indexOf(a.kind) < KINDS.indexOf(b.kind)
}

/** An error code is exact, so the readings between two of them are as good as any. */
const reach = (a: Fault, b: Fault): number =>
  a.kind === 'error code' && b.kind === 'error code' ? 0 : BETWEEN

/** Joins parts that overlap or nearly do, and puts them in order. */
function joined(parts: Fault[]): Fault[] {
  const faults: {
    chief: Fault
    first: number
    last: number
    strength: number
    vague?: boolean
    between: number
  }[] = []
  for (const next of parts.sort((a, b) => a.first - b.first)) {
    const { first, last, strength, vague } = next
    const open = faults.at(-1)
    if (!open || first - open.last > reach(open.chief, next) + 1)
      faults.push({ chief: next, first, last, strength, vague, between: 0 })
    else {
      if (outranks(next, open.chief)) open.chief = next
      open.between += Math.max(0, first - open.last - 1)
      open.last = Math.max(open.last, last)
      open.vague ||= vague
      open.strength = Math.max(open.strength, strength)
    }
  }
  return faults.map(({ chief, between, ...extent }) => {
    const fault = { ...chief, ...extent }
    // Many readings that nothing was found wrong with are not to be replaced along with the rest.
    fault.vague ||= between > Math.max(2 * BETWEEN, sizeOf(fault) / 4)
    return fault
  })
}

/** Adds the steps that are not the edge of another fault. Both lists are in order. */
function withSteps(faults: Fault[], found: Fault[]): Fault[] {
  let f = 0
  const apart = found.filter(({ first, last }) => {
    while (f < faults.length && faults[f].last < first - 1) f++
    return f === faults.length || faults[f].first > last + 1
  })
  return [...faults, ...apart].sort((a, b) => a.first - b.first)
}

/** Every fault of a series, in order of time, and the criteria by which it was judged. */
export function detect(
  series: Series,
  { parameter, unit = '', thresholds = THRESHOLDS }: DetectOptions,
): { faults: Fault[]; criteria: Criteria } {
  let readings = readingsOf(series.columns.x, series.columns.y, series.noDataValue)
  const found: Fault[][] = []
  // What is plainly no measurement is set aside, so that it neither hides a fault nor seems to be the start of one.
  const setAside = (faults: Fault[]): void => {
    throwIfInterrupted()
    found.push(faults)
    readings = without(readings, faults)
  }
  setAside(errorCodes(readings))
  const amount = (value: number): string => `${Number(value.toPrecision(4))}${unit && ` ${unit}`}`
  const criteria: Criteria = { quantity: quantityOf(parameter, unit, readings.median), thresholds, amount }
  setAside(outOfRange(readings, criteria))
  if (readings.length >= FEWEST_READINGS) setAside(stuckValues(readings, criteria))
  if (readings.length < FEWEST_READINGS) return { faults: joined(found.flat()), criteria }

  const breaks = breaksOf(readings, criteria)
  for (const detector of [spikes, outOfWater, noiseBursts]) {
    throwIfInterrupted()
    found.push(detector(readings, breaks, criteria))
  }
  return { faults: withSteps(joined(found.flat()), steps(readings, breaks, criteria)), criteria }
}
