import { roundTo, settled } from './rounding'
import type { WaterProfile } from './salts'
import { problemText, profileProblems } from './validation'

/** What a water's ions mean to a brewer. The two labels are rules of thumb. */
export interface BrewingAnalysis {
  /** ppm as CaCO3. */
  alkalinity: number
  /** Alkalinity less effective hardness, in ppm as CaCO3. It may be negative. */
  residualAlkalinity: number
  /** Null where there is no chloride. */
  sulfateChlorideRatio: number | null
  sulfateChlorideBalance: string
  /** Ca + Mg in ppm, as brewing-water-calculator has it. For hardness as a laboratory means it, see `trueHardness`. */
  totalHardness: number
  /** 2.497 Ca + 4.118 Mg, in ppm as CaCO3. */
  trueHardness: number
  /** Ca / 1.4 + Mg / 1.7: the alkalinity that they offset in a mash. */
  effectiveHardness: number
  /** The beers that suit the residual alkalinity. An asterisk means that the water wants treating. */
  colorRange: string
}

type Bands = [below: number, label: string][]

const BALANCES: Bands = [
  [0.4, 'Very Malty'],
  [0.6, 'Malty'],
  [0.8, 'Slightly Malty'],
  [1.2, 'Balanced'],
  [2, 'Slightly Bitter'],
  [3, 'Bitter'],
  [Infinity, 'Very Bitter'],
]

const COLOURS: Bands = [
  [0, '2-8 EBC (Pilsner)'],
  [50, '8-20 EBC (Pale)'],
  [100, '20-35 EBC (Amber)'],
  [150, '35-50 EBC (Brown)'],
  [200, '50-60 EBC (Porter)'],
  [250, '60-70 EBC (Stout)'],
  [Infinity, '50-70 EBC (Porter/Stout)*'],
]

const labelOf = (value: number, bands: Bands): string =>
  (bands.find(([below]) => settled(value) < below) ?? bands[bands.length - 1])[1]

/** Unchecked, because dosing can take a water past the limits set for input. */
export function analysisOf({ Ca, Mg, SO4, Cl, HCO3 }: WaterProfile): BrewingAnalysis {
  const alkalinity = (HCO3 * 50) / 61
  const effective = Ca / 1.4 + Mg / 1.7
  return {
    alkalinity: roundTo(alkalinity, 0.1),
    residualAlkalinity: roundTo(alkalinity - effective, 0.1),
    sulfateChlorideRatio: Cl > 0 ? roundTo(SO4 / Cl, 0.01) : null,
    sulfateChlorideBalance: Cl > 0 ? labelOf(SO4 / Cl, BALANCES) : 'N/A (No Chloride)',
    totalHardness: roundTo(Ca + Mg, 0.1),
    trueHardness: roundTo(2.497 * Ca + 4.118 * Mg, 0.1),
    effectiveHardness: roundTo(effective, 0.1),
    colorRange: labelOf(alkalinity - effective, COLOURS),
  }
}

/** The alkalinity, hardness and balance of any water. */
export function analyzeWater(profile: WaterProfile): BrewingAnalysis {
  const problems = profileProblems('profile', profile)
  if (problems.length > 0) throw new RangeError(`analyzeWater: ${problemText(problems)}`)
  return analysisOf(profile)
}
