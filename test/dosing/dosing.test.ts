import fc from 'fast-check'
import { expect, it } from 'vitest'
import {
  analyzeWater,
  calculateWaterAdditions,
  SALTS,
  solveWaterAdditions,
  validateWaterInput,
} from '../../kernel/dosing'
import { describeShared, readSharedJson } from '../shared-data'

const water = (Ca, Mg, Na, SO4, Cl, HCO3) => ({ Ca, Mg, Na, SO4, Cl, HCO3 })
const pure = water(0, 0, 0, 0, 0, 0)
const example = {
  volumeLiters: 20,
  baseProfile: water(22, 2.7, 12, 6, 14, 50),
  targetProfile: water(48, 2.7, 12, 60, 40, 50),
}
const shown = (result) => result[Symbol.for('Jupyter.display')]()

describeShared('dosing.json', () => {
  // Through JSON, which turns -0 into 0.
  const cases = () => JSON.parse(JSON.stringify(readSharedJson('cases/dosing.json')))
  const near = (numbers) =>
    Object.fromEntries(Object.entries(numbers).map(([key, value]) => [key, expect.closeTo(value, 6)]))

  it('gives the rounded result, the optimum and the water as weighed', async () => {
    for (const { name, input, packageOutput, optimum, withRoundedDoses } of cases().cases) {
      const result = await calculateWaterAdditions(input)
      // At 0.1 L the package's water rests on a negative dose of baking soda. The optimum's is that of any other volume.
      const { calculatedProfile, deviations, brewingAnalysis } = cases().cases[0].packageOutput
      const mended = input.volumeLiters === 0.1 ? { calculatedProfile, deviations, brewingAnalysis } : {}
      expect(result, name).toMatchObject({ ...packageOutput, ...mended })
      expect(solveWaterAdditions(input), name).toMatchObject({
        grams: near(optimum.grams),
        profile: near(optimum.profile),
      })
      expect(result.withRoundedDoses.profile, name).toEqual(near(withRoundedDoses.profile))
      expect(result.withRoundedDoses.sumSquaredError, name).toBeCloseTo(withRoundedDoses.sumSquaredError, 5)
    }
  })

  it('analyses, and refuses', async () => {
    for (const { profile, packageOutput } of cases().analysisCases)
      expect(analyzeWater(profile)).toMatchObject(packageOutput)
    for (const { input, name } of cases().errorCases)
      expect((await calculateWaterAdditions(input)).success, name).toBe(false)
  })
})

it('meets the conditions for an optimum on any input', () => {
  const profile = fc
    .tuple(...[1000, 200, 500, 2000, 1000, 1000].map((max) => fc.integer({ min: 0, max })))
    .map((ppm) => water(...ppm))
  fc.assert(
    fc.property(profile, profile, (baseProfile, targetProfile) => {
      const { grams, deviations } = solveWaterAdditions({ volumeLiters: 7, baseProfile, targetProfile })
      for (const { name, yields } of SALTS) {
        const slope = Object.entries(yields).reduce((sum, [ion, mg]) => sum + mg * deviations[ion], 0)
        expect(grams[name]).toBeGreaterThanOrEqual(0)
        if (grams[name] > 0) expect(slope).toBeCloseTo(0, 5)
        else expect(slope).toBeGreaterThan(-1e-5)
      }
    }),
    { seed: 1 },
  )
})

it('reports the water that the rounded doses make, and warns when that matters', async () => {
  expect((await calculateWaterAdditions(example)).warnings).toEqual([])
  const litre = await calculateWaterAdditions({ ...example, volumeLiters: 1 })
  expect([litre.calculatedProfile.Cl, litre.withRoundedDoses.profile.Cl]).toEqual([38.7, 14])
  expect(litre.warnings.join()).toContain('Calcium Chloride (CaCl2): rounding 0.045 g to 0 g')
  const fine = await calculateWaterAdditions({ ...example, volumeLiters: 1 }, { weighingStepGrams: 0.001 })
  expect(fine.additions['Calcium Chloride (CaCl2)']).toBe(0.045)
  expect(fine.warnings).toEqual([])
})

it('warns of gypsum that will not dissolve, and of ions that cannot be removed', async () => {
  const { warnings, success } = await calculateWaterAdditions({
    volumeLiters: 10,
    baseProfile: { ...pure, Na: 30 },
    targetProfile: water(698.4, 0, 0, 1673.7, 0, 0),
  })
  expect(success).toBe(true)
  expect(warnings).toEqual([
    expect.stringContaining('3 g/L is more than the 2.1 g/L'),
    expect.stringContaining('more Na than the target'),
  ])
})

it('gives true hardness beside the plain sum, and a band its lower end', () => {
  expect(analyzeWater(water(50, 10, 0, 0, 0, 0))).toMatchObject({
    totalHardness: 60,
    trueHardness: 166,
    sulfateChlorideRatio: null,
  })
  expect(analyzeWater(water(0, 0, 0, 1.2, 3, 0)).sulfateChlorideBalance).toBe('Malty')
})

it('collects every problem, and returns the base water', async () => {
  const result = await calculateWaterAdditions({
    ...example,
    volumeLiters: '<b>',
    targetProfile: { ...pure, Mg: 201 },
  })
  expect(result.error).toBe(
    'volumeLiters must be a number from 0.1 to 1000 litres, not "<b>"; targetProfile.Mg must be a number from 0 to 200 ppm, not 201.',
  )
  expect(result).toMatchObject({
    success: false,
    totalSaltWeight: 0,
    calculatedProfile: example.baseProfile,
    deviations: pure,
  })
  expect(shown(result)['text/html']).toContain('&lt;b&gt;')
  expect(validateWaterInput(undefined)).toHaveLength(3)
  expect((await calculateWaterAdditions(null)).success).toBe(false)
  expect(() => analyzeWater({ ...pure, Cl: NaN })).toThrow('profile.Cl must be')
  await expect(calculateWaterAdditions(example, { weighingStepGrams: 0 })).rejects.toThrow(
    'weighingStepGrams must be a number from',
  )
})

it('shows a recipe', async () => {
  const text = shown(await calculateWaterAdditions(example))['text/plain']
  expect(text).toMatch(/Gypsum +CaSO4·2H2O +1.4/)
  expect(text).toMatch(/As weighed +50.6 +6.6 +14.0 +60.6 +38.7 +50.0/)
})
