import * as v from 'valibot'
import { findFirstGreaterOrEqual } from '../engine/binary-search'
import { CHECKED_LATER, checkOptions } from '../engine/check-options'
import { checkNumber, type Duration, within } from '../engine/operations/parameters'
import { quantile } from '../engine/quantile'
import { engineOf, type ObservationRecord } from '../engine/record'
import { usualSteps } from '../engine/summary/usual-step'
import { formatTime, type TimeInput, toEpoch } from '../engine/time'
import { isList, quoted } from '../engine/wording'
import { type AlignedInputs, alignInputs, DERIVE_OPTIONS } from './derive'
import { converter, GRAVITY } from '../engine/units'

/** Options of `waterLevel`. */
export interface WaterLevelOptions {
  /** Of the water, in kg/m³. Default: 1000. Sea water is about 1025. */
  density?: number
  /** A tape reading, `[time, level]` in metres. The whole record is shifted to agree with it. */
  reference?: readonly [time: TimeInput, level: number]
  /** The new record's name. Default: 'level'. */
  name?: string
  /** The longest time between two readings of the barometer that is interpolated across, as in `derive`. */
  maxGap?: Duration
}

const DENSITY = 'in kg/m³, from 500 to 2000'
const OPTIONS = {
  density: v.pipe(v.number(DENSITY), v.minValue(500, DENSITY), v.maxValue(2000, DENSITY)),
  reference: CHECKED_LATER,
  name: DERIVE_OPTIONS.name,
  maxGap: DERIVE_OPTIONS.maxGap,
}

/** Air pressure in pascals, from the highest lakes to the lowest shores. */
const AIR = [40_000, 112_000]

function toPascals(record: ObservationRecord, role: string): (value: number) => number {
  within(`waterLevel, ${role}:`, () => engineOf(record))
  const { unit = '' } = record
  const convert = converter(unit, 'Pa')
  if (convert) return convert
  const advice = converter(unit, 'm')
    ? `If that is pressure as a height of water, read it with unit: '${unit}H2O'.`
    : /^(psi|bar|kpa) ?\(?g\)?$/i.test(unit)
      ? 'That is a vented sensor, which has already had the air pressure taken off.'
      : "Read it with one of these as its unit: 'kPa', 'hPa', 'Pa', 'mbar', 'dbar', 'bar', 'psi', 'atm', 'mmHg', 'inHg', 'cmH2O', 'mH2O', 'ftH2O'."
  throw new RangeError(
    `waterLevel: the ${role} record ${unit ? `is in ${quoted(unit)}, which is not a unit of absolute pressure` : 'has no unit'}. ${advice}`,
  )
}

/** The depth at the time of a tape reading: between the two readings around it, or at the one next to it. */
function depthAt(
  time: number,
  { times, isUnusable }: AlignedInputs,
  depths: Float64Array,
  timeZone: string,
): number {
  const reach = 1.5 * Math.max(...usualSteps(times)(time))
  const next = findFirstGreaterOrEqual(times, time)
  const near = (times[next] === time ? [next] : [next - 1, next]).filter(
    (i) => Math.abs(times[i] - time) <= reach && !isUnusable(i),
  )
  if (near.length === 0)
    throw new RangeError(
      `waterLevel: there is no usable depth at ${formatTime(time, timeZone)}, the time of the reference. Choose a time when the sensor was in place and both records have readings that are not rejected.`,
    )
  const [a, b] = near
  return b === undefined
    ? depths[a]
    : depths[a] + ((depths[b] - depths[a]) * (time - times[a])) / (times[b] - times[a])
}

/**
 * Metres of water above an unvented sensor: (pressure − barometer) / (density × 9.80665). Each record may be in any
 * usual unit of pressure. The barometer is interpolated to the sensor's times, as in `derive`.
 * @example const level = waterLevel(pressure, barometer, { reference: ['2024-06-03 10:15', 1.42] })
 */
export function waterLevel(
  pressure: ObservationRecord,
  barometer: ObservationRecord,
  options: WaterLevelOptions = {},
): ObservationRecord {
  const [underwater, inAir] = [toPascals(pressure, 'pressure'), toPascals(barometer, 'barometer')]
  checkOptions('waterLevel', options, OPTIONS)
  const { density = 1000, reference, name = 'level', maxGap } = options
  const inputs = alignInputs({ pressure, barometer }, { name, unit: 'm', maxGap }, 'waterLevel')
  const { values, finish } = inputs
  const air = values.barometer.map(inAir)
  const depths = values.pressure.map((value, i) => (underwater(value) - air[i]) / (density * GRAVITY))
  const median = (all: Float64Array): number => quantile(all.filter(Number.isFinite).sort(), 0.5)
  const warnings: string[] = []
  if (median(air) < AIR[0] || median(air) > AIR[1])
    warnings.push(
      `The barometer reads about ${Number((median(air) / 1000).toPrecision(3))} kPa, which is no air pressure. Check its unit.`,
    )
  if (median(depths) < -0.1)
    warnings.push(
      'The sensor mostly reads less than the barometer. Check their units, and that the two are not swapped.',
    )
  let formula = `(pressure − barometer) / (${density} kg/m³ × ${GRAVITY})`
  if (reference === undefined) return finish(depths, formula, warnings)

  if (!isList(reference) || reference.length !== 2)
    throw new TypeError(`waterLevel: reference must be [time, level], not ${quoted(reference)}.`)
  const time = within('waterLevel: the time of the reference', () => toEpoch(reference[0], pressure.timeZone))
  const level = within('waterLevel: the level of the reference', () => checkNumber(reference[1]))
  const there = depthAt(time, inputs, depths, pressure.timeZone)
  formula += `, tied to ${level} m at ${formatTime(time, pressure.timeZone)}`
  return finish(
    depths.map((depth) => depth - there + level),
    formula,
    warnings,
  )
}
