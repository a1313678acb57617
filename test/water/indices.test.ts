import { describe, expect, it } from 'vitest'
import { ietCarlson, ietLamparelli, iqa, nsfwqi } from '../../kernel/water'

const sample = {
  od_sat: 82,
  coliformes: 10,
  ph: 6.8,
  dbo: 3,
  nt_total: 0.3,
  p_total: 0.05,
  turbidez: 20,
  solidos_totais: 100,
}
const one = (changes, options) => iqa([{ ...sample, ...changes }], options).rows[0]

describe('names', () => {
  it('takes two columns of one parameter if they agree, in whatever unit', () => {
    const alone = nsfwqi([{ od: 7, ph: 7, p_total: 0.04 }], { naRm: true }).rows
    const twice = [{ od: 7, do: '7,0', ph: 7, p_total: 0.04, 'TP (µg/L)': 40 }]
    expect(nsfwqi(twice, { naRm: true }).rows).toEqual(alone)
    for (const other of [6, null, '>7'])
      expect(() => nsfwqi([{ od: 7, do: other, ph: 7 }], { naRm: true })).toThrow(
        'both mean od, and they differ',
      )
  })

  it('takes sst as the name of the weight of solids', () =>
    expect(nsfwqi([sample], { pesos: { ph: 1, sst: 2 } }).rows).toEqual(
      nsfwqi([sample], { pesos: { ph: 1, solidos_totais: 2 } }).rows,
    ))
})

describe('IQA', () => {
  it("gives von Sperling's worked example", () =>
    expect(one()).toMatchObject({
      IQA: expect.closeTo(81, 0),
      IQA_classe: 'Ótima',
      IQA_estimativa: false,
      IQA_metodo: 'CETESB',
    }))

  it('takes exact equivalents silently, and marks anything else as an estimate', () => {
    const exact = one({
      solidos_totais: null,
      tds: 70,
      solidos_suspensos: 30,
      coliformes: null,
      e_coli: 8,
      nt_total: null,
      ntk: 0.1,
      n_nitrato: 0.15,
      n_nitrito: 0.05,
    })
    expect(exact).toMatchObject({ IQA: expect.closeTo(one().IQA, 9), IQA_estimativa: false })
    expect(one({ solidos_totais: null, tds: 100 })).toMatchObject({
      IQA_estimativa: true,
      IQA_nota: 'tds for solidos_totais',
    })
    expect(one({ dbo: '<6' })).toMatchObject({
      IQA: one().IQA,
      IQA_estimativa: true,
      IQA_nota: 'dbo <6 as 3',
    })
    expect(iqa([{ ...sample, coliformes: '>1600' }]).warnings.join()).toContain(
      'IQA is an estimate in 1 of 1 rows',
    )
  })

  it('refuses a missing value by row and column, or rescales the weights', () => {
    expect(() => iqa([sample, { ...sample, dbo: null }])).toThrow(
      'iqa: row 2, column "dbo": the value is missing',
    )
    expect(() => one({ dbo: 'ND' })).toThrow('ND gives no number to score')
    expect(() => iqa([{ od: 5 }])).toThrow('needs the column od_sat, or od with temperatura')
    const { IQA, q_dbo } = one({}, { scores: true })
    expect(one({ dbo: null }, { naRm: true })).toMatchObject({
      IQA: expect.closeTo((IQA / q_dbo ** 0.1) ** (1 / 0.9), 9),
      IQA_nota: 'no dbo',
    })
    expect(iqa([{ ph: null }], { naRm: true }).rows[0].IQA).toBeNull()
  })

  it('uses temperature and altitude for saturation, and says when it assumed sea level', () => {
    const row = { ...sample, od_sat: null, od: 6.5, temperatura: 25 }
    expect(iqa([row]).warnings.join()).toContain('sea level')
    const high = iqa([row], { altitude: 760, scores: true })
    expect([high.rows[0].q_od, high.warnings]).toEqual([expect.closeTo(89.93, 2), []])
  })

  it('takes weights that need not sum to 1', () => {
    const { IQA, q_ph, q_dbo } = one({}, { pesos: { pH: 2, dbo: 2 }, scores: true })
    expect(IQA).toBeCloseTo(Math.sqrt(q_ph * q_dbo), 9)
    expect(() => one({}, { pesos: { sal: 1 } })).toThrow('pesos has "sal"')
  })
})

it('NSF converts P to PO4 and N to NO3, and says that its curves are approximate', () => {
  const [row] = nsfwqi([{ p_total: 1 / 3.066, n_nitrato: 10 / 4.427, fc: 100 }], { naRm: true })
  expect(row).toMatchObject({
    NSFWQI: expect.closeTo((40 * 0.1 + 51 * 0.1 + 44 * 0.16) / 0.36, 9),
    NSFWQI_classe: 'Bad',
    NSFWQI_estimativa: true,
  })
  expect(row.NSFWQI_metodo).toContain('approximate')
  expect(() => nsfwqi([sample])).toThrow('needs the column temp_change')
})

describe('trophic state', () => {
  it("takes tp in each index's own unit, and p_total in mg/L", () => {
    expect(ietCarlson({ tp: [24, 48], secchi: [2, null] }).numbers('IET')).toEqual([
      expect.closeTo(50, 1),
      expect.closeTo(60, 1),
    ])
    expect(ietCarlson([{ p_total: 0.024 }]).rows[0].TSI_TP).toBeCloseTo(50, 1)
    expect(ietLamparelli({ tp: 0.137, ambiente: 'rio' }).rows[0].IET_Lamp).toBeCloseTo(59.5, 1)
    expect(ietLamparelli({ tp: 137, ambiente: 'rio' }).warnings.join()).toContain('takes tp in mg/L')
    expect(ietCarlson({ tp: 0.024 }).warnings.join()).toContain('takes tp in µg/L')
  })

  it("leaves Secchi depth out of Lamparelli's mean, and follows each row's setting", () => {
    const { rows } = ietLamparelli([
      { p_total: 0.4, sd: 1, ambiente: 'lótico' },
      { p_total: 0.4, ambiente: 'Reservatório' },
    ])
    expect(rows).toMatchObject([
      { IET_Lamp: expect.closeTo(65.06, 2), IET_Secchi: 60, ambiente: 'lótico' },
      { IET_Lamp: expect.closeTo(70.77, 2), IET_Lamp_classe: 'Hipereutrófico' },
    ])
  })

  it('keeps zero from the logarithm', () => {
    expect(() => ietCarlson({ clorofila: [1, 0] })).toThrow(
      'row 2, column "clorofila": the index takes a logarithm',
    )
    const [row] = ietCarlson([{ secchi: 1, clorofila: 0, clorofila_qualifier: '<', clorofila_limit: 1 }])
    expect(row).toMatchObject({
      TSI_Chla: null,
      IET: 60,
      IET_estimativa: true,
      IET_nota: 'clorofila <1 left out',
    })
    expect(() => ietCarlson({ tp: [1, 2], secchi: [1] })).toThrow('equally long')
  })
})
