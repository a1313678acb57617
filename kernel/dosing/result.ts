import type { BrewingAnalysis } from './analysis'
import type { SaltAdditions, WaterProfile } from './salts'

/** Doses and the water that they make, unrounded. */
export interface DosedWater {
  grams: SaltAdditions
  profile: WaterProfile
  /** Obtained less target, in ppm. */
  deviations: WaterProfile
  /** What is minimised, in ppm². */
  sumSquaredError: number
}

/** The doses, and what they make. As a cell's last value it shows itself as a recipe. */
export interface WaterAdditions {
  /** False for bad input only. A target that salts cannot reach is still a success. */
  success: boolean
  error?: string
  /** Rounded to the weighing step. */
  additions: SaltAdditions
  /** The water that the unrounded doses would make. What you can weigh makes `withRoundedDoses`. */
  calculatedProfile: WaterProfile
  /** `calculatedProfile` less the target. */
  deviations: WaterProfile
  totalSaltWeight: number
  /** Of `calculatedProfile`. */
  brewingAnalysis: BrewingAnalysis
  /** The water that `additions` really makes. */
  withRoundedDoses: DosedWater & { brewingAnalysis: BrewingAnalysis }
  /** Doses that will not dissolve or are too small to weigh, and ions that no salt can lower. */
  warnings: string[]
}
