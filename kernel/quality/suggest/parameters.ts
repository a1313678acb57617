/** What physics says about each parameter, in whichever unit the record has. */

import type { ObservationRecord } from '../../engine/record'

/** What the sensor measures. */
export type WaterParameter = 'temperature' | 'conductance' | 'ph' | 'oxygen' | 'turbidity' | 'stage'

/** A record, the name by which the others know it, and what it measures. */
export interface Variable {
  readonly name: string
  readonly record: ObservationRecord
  readonly parameter?: WaterParameter
}

export interface Quantity {
  /** No natural water reads outside these. */
  readonly limits?: readonly [low: number, high: number]
  /** Its sensor fouls and drifts, so that a step is likely to be a cleaning. */
  readonly fouls: boolean
  /** Runoff sends it up within a reading or two, and it falls back more slowly. */
  readonly pulses?: boolean
  /** Sediment passes in clouds, so readings scatter by up to this share of their level. */
  readonly scatter?: number
  /** It is light scattered back, in NTU or the like, so anything that passes the window reads high. */
  readonly optical?: boolean
  /** It reads next to nothing in air. */
  readonly zeroInAir?: boolean
  /** Air swings this much in a day, and water seldom does. */
  readonly airSwing?: number
}

function temperature(unit: string, median: number): Quantity {
  const celsius = /^(°|º|deg\w*)?[ _]?c(elsius)?$|℃/i.test(unit)
  if (median > 200 && !celsius) return { limits: [268, 323], fouls: false, airSwing: 10 }
  if (/^(°|º|deg\w*)?[ _]?f(ahrenheit)?$|℉/i.test(unit) || (!celsius && median >= 32))
    // Without a unit, this could still be a hot spring in °C.
    return { limits: [/f|℉/i.test(unit) ? 23 : -5, 122], fouls: false, airSwing: 18 }
  return { limits: [-5, 50], fouls: false, airSwing: 10 }
}

/** Blooms reach about 35 mg/L, which is 500% of saturation, or 1,100 µmol/L. An anoxic sensor reads a little below zero. */
function oxygen(unit: string, median: number): Quantity {
  const isMass = /mg|ppm/i.test(unit) || (unit === '' && median > 2 && median < 20)
  return { limits: isMass ? [-0.5, 35] : unit.includes('%') ? [-5, 500] : [-15, 1100], fouls: true }
}

const QUANTITIES: Record<WaterParameter, (unit: string, median: number) => Quantity> = {
  temperature,
  conductance: () => ({ limits: [0, Infinity], fouls: true, pulses: true, zeroInAir: true }),
  ph: (unit) => ({ limits: /mv/i.test(unit) ? undefined : [0, 14], fouls: true }),
  oxygen,
  // Clear water reads below zero on a sensor that was zeroed in less clear water, but by no more than its accuracy.
  turbidity: () => ({ limits: [-2, Infinity], fouls: true, pulses: true, scatter: 0.5, optical: true }),
  // Its datum is arbitrary, so no level is impossible.
  stage: () => ({ fouls: false, pulses: true }),
}

export const PARAMETERS = Object.keys(QUANTITIES) as WaterParameter[]

/** `median` is the record's, and stands in for a unit that is not stated. */
export function quantityOf(parameter: WaterParameter | undefined, unit: string, median: number): Quantity {
  return parameter ? QUANTITIES[parameter](unit.trim(), median) : { fouls: true, pulses: true }
}

/** As sondes, loggers and agencies head their columns. The numbers are USGS parameter codes. */
const NAMES: Record<WaterParameter, RegExp> = {
  temperature: /^(w(ater)? ?)?te?mp(erature)?(?![a-z])|\b00010\b/,
  conductance:
    /^((sp(ecific)?|actual|electrical|nlf) ?)?cond(uct(ance|ivity)?)?(?![a-z])|^(ec|spc)(?![a-z])|\b00095\b/,
  ph: /^ph(?![a-z])|\b00400\b/,
  oxygen: /^(measured )?([or]?do|d\.o\.|(dissolved ?)?oxygen)(?![a-z])|\b0030[01]\b/,
  turbidity: /^(turb(idity|med)?|fnu|ntu)(?![a-z])|\b63680\b/,
  stage: /^(stage|gau?ge ?height|(water ?)?(level|depth))(?![a-z])|\b00065\b/,
}
/** "Temp_air", "pH mV" and "Turb_flag" are not what they begin with. */
const OTHER = /\b(air|soil|panel|int|internal|logger|batt(ery)?|mv|orp|torr|flags?|qual|qc|std|sd)(?![a-z])/

const wordsOf = (name: string): string => name.toLowerCase().replaceAll('_', ' ')

/** The parameter that a column's name suggests. It is only ever a default that the user can see and change. */
export const parameterNamed = (name: string): WaterParameter | undefined =>
  OTHER.test(wordsOf(name)) ? undefined : PARAMETERS.find((parameter) => NAMES[parameter].test(wordsOf(name)))

/** Whether a column's name is that of a flow, which shows a storm as stage does. */
export const isFlowNamed = (name: string): boolean =>
  /^(discharge|(stream ?)?flow)\b|\b00060\b/.test(wordsOf(name))
