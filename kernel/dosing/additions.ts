import * as v from 'valibot'
import { showing } from '../engine/script/showing'
import { checkOptions } from '../engine/check-options'
import { additionsBundle } from './additions-view'
import { analysisOf } from './analysis'
import { nonNegativeLeastSquares } from './least-squares'
import type { DosedWater, WaterAdditions } from './result'
import { roundTo, settled } from './rounding'
import { byIon, bySalt, IONS, mix, type SaltAdditions, SALTS, type WaterProfile } from './salts'
import { problemText, validateWaterInput, type WaterAdditionsInput } from './validation'

/** Options of `calculateWaterAdditions`. */
export interface WaterAdditionsOptions {
  /** The smallest step of your scale, to which each dose is rounded. Default: 0.1. */
  weighingStepGrams?: number
}

const OPTIONS = {
  weighingStepGrams: v.message(v.pipe(v.number(), v.minValue(1e-6), v.finite()), 'a number from 0.000001 up'),
}

function dosed(
  { baseProfile, targetProfile, volumeLiters }: WaterAdditionsInput,
  grams: SaltAdditions,
): DosedWater {
  const profile = mix(baseProfile, grams, volumeLiters)
  const deviations = byIon((ion) => profile[ion] - targetProfile[ion])
  return {
    grams,
    profile,
    deviations,
    sumSquaredError: IONS.reduce((sum, ion) => sum + deviations[ion] ** 2, 0),
  }
}

/** The exact optimum, with nothing rounded. Unlike `calculateWaterAdditions`, it throws on bad input. */
export function solveWaterAdditions(input: WaterAdditionsInput): DosedWater {
  const problems = validateWaterInput(input)
  if (problems.length > 0) throw new RangeError(`solveWaterAdditions: ${problemText(problems)}`)
  const perLitre = nonNegativeLeastSquares(
    SALTS.map(({ yields }) => IONS.map((ion) => yields[ion] ?? 0)),
    IONS.map((ion) => input.targetProfile[ion] - input.baseProfile[ion]),
  )
  return dosed(
    input,
    bySalt((_, k) => perLitre[k] * input.volumeLiters),
  )
}

function warningsOf(input: WaterAdditionsInput, exact: SaltAdditions, weighed: SaltAdditions): string[] {
  const { volumeLiters, baseProfile, targetProfile } = input
  const short = (value: number): number => Number(value.toPrecision(3))
  const warnings = SALTS.flatMap(({ name, solubility, yields }) => {
    const perLitre = settled(weighed[name] / volumeLiters)
    if (perLitre > solubility)
      return `${name}: ${short(perLitre)} g/L is more than the ${solubility} g/L that dissolves, so the water will have less ${Object.keys(yields).join(' and ')} than shown.`
    const error = (Math.abs(weighed[name] - exact[name]) / volumeLiters) * Math.max(...Object.values(yields))
    return error > 5
      ? `${name}: rounding ${short(exact[name])} g to ${weighed[name]} g moves an ion by ${Math.round(error)} ppm. Use a finer scale (weighingStepGrams), or a larger volume.`
      : []
  })
  const excess = IONS.filter((ion) => baseProfile[ion] > targetProfile[ion])
  if (excess.length > 0)
    warnings.push(
      `The base water has more ${excess.join(', ')} than the target, and salts cannot remove ions. Dilute it first.`,
    )
  return warnings
}

const tenths = (profile: WaterProfile): WaterProfile => byIon((ion) => roundTo(profile[ion], 0.1))

function resultOf(
  exact: DosedWater,
  weighed: DosedWater,
  warnings: string[],
): Omit<WaterAdditions, 'success'> {
  return {
    additions: { ...weighed.grams },
    calculatedProfile: tenths(exact.profile),
    deviations: tenths(exact.deviations),
    totalSaltWeight: settled(Object.values(weighed.grams).reduce((a, b) => a + b)),
    brewingAnalysis: analysisOf(tenths(exact.profile)),
    withRoundedDoses: { ...weighed, brewingAnalysis: analysisOf(weighed.profile) },
    warnings,
  }
}

/** No doses, and the base water as far as it was given. */
function failure(input: Partial<WaterAdditionsInput> | undefined, problems: string[]): WaterAdditions {
  const profile = byIon((ion) => (Number.isFinite(input?.baseProfile?.[ion]) ? input!.baseProfile![ion] : 0))
  const untouched = { grams: bySalt(() => 0), profile, deviations: byIon(() => 0), sumSquaredError: 0 }
  return {
    success: false,
    error: problemText(problems),
    ...resultOf(untouched, untouched, []),
    calculatedProfile: { ...profile },
  }
}

/**
 * The grams of five salts that bring a water nearest to a target, by exact non-negative least squares on the six
 * ions. Bad input gives `success: false` and an `error`, as in brewing-water-calculator.
 * @example await calculateWaterAdditions({ volumeLiters: 20, baseProfile, targetProfile })
 */
export async function calculateWaterAdditions(
  input: WaterAdditionsInput,
  options: WaterAdditionsOptions = {},
): Promise<WaterAdditions> {
  checkOptions('calculateWaterAdditions', options, OPTIONS)
  const problems = validateWaterInput(input)
  if (problems.length > 0) return showing(failure(input, problems), additionsBundle)
  const exact = solveWaterAdditions(input)
  const weighed = dosed(
    input,
    bySalt(({ name }) => roundTo(exact.grams[name], options.weighingStepGrams ?? 0.1)),
  )
  const result = { success: true, ...resultOf(exact, weighed, warningsOf(input, exact.grams, weighed.grams)) }
  const asked = {
    volumeLiters: input.volumeLiters,
    baseProfile: { ...input.baseProfile },
    targetProfile: { ...input.targetProfile },
  }
  return showing(result, () => additionsBundle(result, asked))
}
