import { throwIfInterrupted } from '../../engine/host'
import type { Series } from '../../engine/series/series'
import { errorCodes } from './detectors/error-code'
import { noiseBursts } from './detectors/noise'
import { outOfRange } from './detectors/out-of-range'
import { outOfWater } from './detectors/out-of-water'
import { spikes } from './detectors/spike'
import { steps } from './detectors/step'
import { stuckValues } from './detectors/stuck'
import { type Finding, KINDS, type Setting, THRESHOLDS, type Thresholds } from './finding'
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

const sizeOf = ({ first, last }: Finding): number => last - first + 1
/** Noise and spikes are what the other faults look like at their edges. */
const isSymptom = ({ kind }: Finding): boolean => kind === 'noise' || kind === 'spike'

/** Whether `a` should name a fault that `b` is part of too. */
function outranks(a: Finding, b: Finding): boolean {
  if (!isSymptom(a) && !isSymptom(b) && Math.max(sizeOf(a), sizeOf(b)) > 2 * Math.min(sizeOf(a), sizeOf(b)))
    return sizeOf(a) > sizeOf(b)
  return a.kind === b.kind ? a.strength > b.strength : KINDS.indexOf(a.kind) < KINDS.indexOf(b.kind)
}

/** An error code is exact, so the readings between two of them are as good as any. */
const reach = (a: Finding, b: Finding): number =>
  a.kind === 'error code' && b.kind === 'error code' ? 0 : BETWEEN

/** Joins findings that overlap or nearly do, and puts them in order. */
function joined(findings: Finding[]): Finding[] {
  const faults: {
    chief: Finding
    first: number
    last: number
    strength: number
    vague?: boolean
    between: number
  }[] = []
  for (const next of findings.sort((a, b) => a.first - b.first)) {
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
function withSteps(faults: Finding[], found: Finding[]): Finding[] {
  let f = 0
  const apart = found.filter(({ first, last }) => {
    while (f < faults.length && faults[f].last < first - 1) f++
    return f === faults.length || faults[f].first > last + 1
  })
  return [...faults, ...apart].sort((a, b) => a.first - b.first)
}

/** Every fault of a series, in order of time, and the setting in which it was judged. */
export function detect(
  series: Series,
  { parameter, unit = '', thresholds = THRESHOLDS }: DetectOptions,
): { findings: Finding[]; setting: Setting } {
  let readings = readingsOf(series.columns.x, series.columns.y, series.noDataValue)
  const found: Finding[][] = []
  // What is plainly no measurement is set aside, so that it neither hides a fault nor seems to be the start of one.
  const setAside = (findings: Finding[]): void => {
    throwIfInterrupted()
    found.push(findings)
    readings = without(readings, findings)
  }
  setAside(errorCodes(readings))
  const amount = (value: number): string => `${Number(value.toPrecision(4))}${unit && ` ${unit}`}`
  const setting: Setting = { quantity: quantityOf(parameter, unit, readings.median), thresholds, amount }
  setAside(outOfRange(readings, setting))
  if (readings.length >= FEWEST_READINGS) setAside(stuckValues(readings, setting))
  if (readings.length < FEWEST_READINGS) return { findings: joined(found.flat()), setting }

  const breaks = breaksOf(readings, setting)
  for (const detector of [spikes, outOfWater, noiseBursts]) {
    throwIfInterrupted()
    found.push(detector(readings, breaks, setting))
  }
  return { findings: withSteps(joined(found.flat()), steps(readings, breaks, setting)), setting }
}
