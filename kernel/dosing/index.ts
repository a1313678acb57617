export {
  calculateWaterAdditions,
  type DosedWater,
  solveWaterAdditions,
  type WaterAdditions,
  type WaterAdditionsOptions,
} from './additions'
export { analyzeWater, type BrewingAnalysis } from './analysis'
export { type Salt, type SaltAdditions, type SaltName, SALTS, type WaterProfile } from './salts'
export { validateWaterInput, type WaterAdditionsInput } from './validation'
