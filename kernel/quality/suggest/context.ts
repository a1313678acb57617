/** What the other variables of a site say about one of them. */
import { findFirstGreaterOrEqual, findLastLessOrEqual } from '../../engine/binary-search'
import type { TimeSpan } from '../../engine/series/series'
import { HOUR } from './days'
import type { Detection } from './detect'
import { FAINT, type Fault, isOutage } from './fault'
import type { WaterParameter } from './parameters'
import type { Values } from './readings'
import { medianOf } from './sample'

/** A time in which a sensor was in air, gave no measurement, or only repeated its last one. */
export interface Outage {
  readonly start: number
  readonly end: number
  readonly cause: 'air' | 'failed' | 'held'
}

/** All that one variable has to tell the others, as plain data. */
export interface Witness {
  readonly name: string
  readonly parameter?: WaterParameter
  readonly outages: readonly Outage[]
  /** The times at which its sensor seems to have been handled. */
  readonly disturbed: readonly number[]
  /** In order of time. */
  readonly storms: readonly TimeSpan[]
  /** The times of the field visits from which it was corrected. */
  readonly visits: readonly number[]
}

/** A storm makes no break this strong, but in what runoff brings or dilutes. */
const TOO_SHARP = 3

/** A visit to a site takes about this long. */
const VISIT = HOUR

/** Leaves out the leaps and zigzags that came with a storm, and the faint ones unless the sonde was being handled. */
export function weighedInContext(
  { x }: Values,
  { parts, criteria: { quantity } }: Detection,
  witnesses: readonly Witness[],
  visits: Float64Array,
): Fault[] {
  const disturbed = Float64Array.from([...visits, ...witnesses.flatMap((other) => other.disturbed)]).sort()
  const meets = (times: Float64Array, { first, last }: Fault): boolean =>
    times[findFirstGreaterOrEqual(times, x[first] - VISIT)] <= x[last] + VISIT
  const gauges = witnesses.map(({ storms }) => ({
    storms,
    starts: Float64Array.from(storms, ([start]) => start),
  }))
  const inStorm = (time: number): boolean =>
    gauges.some(({ storms, starts }) => time <= storms[findLastLessOrEqual(starts, time)]?.[1])

  const isStorms = (fault: Fault): boolean => {
    const { kind, first, last, rise, strength } = fault
    if (rise === undefined || !inStorm(x[Math.min(first + 1, last)]) || meets(visits, fault)) return false
    // No storm clears the water, or is over in one reading. Only its mud comes in clouds as brief.
    if (quantity.optical && rise < 0) return false
    if (kind === 'spike' && first === last) return Boolean(quantity.optical) && strength < TOO_SHARP
    return quantity.pulses || strength < TOO_SHARP
  }
  return parts.flatMap((fault) => {
    if (isStorms(fault)) return []
    if (fault.strength >= 1) return fault
    return !quantity.optical && meets(disturbed, fault) ? { ...fault, strength: fault.strength / FAINT } : []
  })
}

/** These are worked out with the sonde's temperature. */
const COMPENSATED: readonly (WaterParameter | undefined)[] = ['conductance', 'oxygen', 'ph']
/** Another sensor's word is fair evidence, but less than a fault that shows. */
const BORROWED = 2
/** A sensor that was held ends with a leap of more than this many of its steps. */
const CATCHES_UP = 2.5
/** What this variable's own readings show of a point: nothing, some fault, or an outage. */
const [SOUND, SEEN, OUT] = [0, 1, 2]

/** The spans in which other sensors show that this one cannot have measured the water. */
export function borrowedFaults(
  { x, y, isMissing }: Values,
  { parts, scales: { low, high, resolution }, criteria }: Detection,
  parameter: WaterParameter | undefined,
  witnesses: readonly Witness[],
): Fault[] {
  const own = new Uint8Array(witnesses.length > 0 ? y.length : 0)
  for (const { first, last } of parts) own.fill(SEEN, first, last + 1)
  for (const { first, last } of parts.filter(isOutage)) own.fill(OUT, first, last + 1)

  const faultOf = (
    { name, parameter: theirs }: Witness,
    { start, end, cause }: Outage,
  ): Fault | undefined => {
    let [first, last] = [findFirstGreaterOrEqual(x, start), findLastLessOrEqual(x, end)]
    while (first <= last && isMissing(y[first])) first++
    while (first <= last && isMissing(y[last])) last--
    if (first > last || !own.subarray(first, last + 1).includes(SOUND)) return undefined
    const fault = { first, last, strength: BORROWED, borrowed: true }
    if (cause === 'held') {
      const holds = last > first && y.subarray(first, last + 1).every((value) => value === y[first - 1])
      if (!holds || !(Math.abs(y[last + 1] - y[last]) > CATCHES_UP * resolution)) return undefined
      return {
        ...fault,
        kind: 'stuck',
        reason: `Stuck at ${criteria.amount(y[first])}, while ${name} was stuck too`,
      }
    }
    // Unless it shows in these readings too, at both ends or in a third of them, they may be right, and are only doubted.
    const within = own.subarray(first, last + 1)
    const showsAt = (i: number): boolean =>
      own.subarray(Math.max(0, i - 1), i + 2).some((mark) => mark !== SOUND)
    const vague =
      !(showsAt(first) && showsAt(last)) &&
      within.filter((mark) => mark === SOUND).length > (2 * within.length) / 3
    // A mere doubt must not take the place of the fix for an outage. It is raised once that is mended.
    if (vague && within.includes(OUT)) return undefined
    if (cause === 'failed') {
      if (theirs !== 'temperature' || !COMPENSATED.includes(parameter)) return undefined
      return {
        ...fault,
        kind: 'bad temperature',
        vague,
        reason: `Depends on the temperature, and ${name} had failed`,
      }
    }
    // Stage often has a sensor of its own, and what is not known may not be in the water at all.
    const isLow = (): boolean =>
      medianOf(first, last + 1, (i) => (isMissing(y[i]) ? NaN : y[i])) <= low + (high - low) / 10
    if (vague && (parameter === undefined || (parameter === 'stage' && !isLow()))) return undefined
    return { ...fault, kind: 'out of water', vague, reason: `Out of the water, as ${name} shows` }
  }
  // A second sensor of the same parameter is on another sonde.
  return witnesses
    .filter((other) => !parameter || other.parameter !== parameter)
    .flatMap((witness) => witness.outages.flatMap((outage) => faultOf(witness, outage) ?? []))
}
