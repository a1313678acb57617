import { quoted } from '../engine/wording'
import { IONS, type WaterProfile } from './salts'

/** A volume of water, what is in it, and what should be. */
export interface WaterAdditionsInput {
  /** From 0.1 to 1000. */
  volumeLiters: number
  baseProfile: WaterProfile
  targetProfile: WaterProfile
}

const MOST_PPM: WaterProfile = { Ca: 1000, Mg: 200, Na: 500, SO4: 2000, Cl: 1000, HCO3: 1000 }

const outside = (name: string, value: unknown, least: number, most: number, unit: string): string[] =>
  typeof value === 'number' && value >= least && value <= most
    ? []
    : [`${name} must be a number from ${least} to ${most} ${unit}, not ${quoted(value)}`]

export function profileProblems(name: string, profile: unknown): string[] {
  if (typeof profile !== 'object' || profile === null)
    return [`${name} must be an object with ${IONS.join(', ')} in ppm, not ${quoted(profile)}`]
  return IONS.flatMap((ion) =>
    outside(`${name}.${ion}`, (profile as WaterProfile)[ion], 0, MOST_PPM[ion], 'ppm'),
  )
}

/** Everything that is wrong with an input, in words. The list is empty if nothing is. */
export function validateWaterInput(input: unknown): string[] {
  const { volumeLiters, baseProfile, targetProfile } = (input ?? {}) as Partial<WaterAdditionsInput>
  return [
    ...outside('volumeLiters', volumeLiters, 0.1, 1000, 'litres'),
    ...profileProblems('baseProfile', baseProfile),
    ...profileProblems('targetProfile', targetProfile),
  ]
}

export const problemText = (problems: string[]): string => `${problems.join('; ')}.`
