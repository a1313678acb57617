import { describe, expect, it } from 'vitest'
import { ObservationRecord } from '../../kernel/engine'
import {
  conamaCheck,
  conamaColiforms,
  conamaLimits,
  conamaReport,
  conamaSummary,
  conamaText,
  ietLamparelli,
  selectViolations,
  toRecord,
  wqDemo,
} from '../../kernel/water'

it.each([
  [{ dbo: '<5' }, {}, 'ok'],
  [{ dbo: '<6' }, {}, 'indeterminado'],
  [{ dbo: '>5' }, {}, 'acima_do_maximo'],
  [{ dbo: '>=5' }, {}, 'indeterminado'],
  [{ dbo: '>4' }, {}, 'indeterminado'],
  [{ dbo: 'ND' }, {}, 'indeterminado'],
  [{ dbo: null }, {}, 'sem_dado'],
  [{ dbo: 90 }, { classe: 4 }, 'sem_limite'],
  [{ od: '<5' }, {}, 'abaixo_do_minimo'],
  [{ od: '≤5' }, {}, 'indeterminado'],
  [{ od: '>5' }, {}, 'ok'],
  [{ od: 2 }, { classe: 4 }, 'abaixo_do_minimo'],
  [{ od: '>2' }, { classe: 4 }, 'ok'],
  [{ od: 9 }, { classe: 'especial' }, 'sem_limite'],
  [{ od: 1, salinidade: 20 }, {}, 'sem_limite'],
  [{ cor: 90 }, { classe: 1 }, 'sem_limite'],
  [{ p_total: 0.03 }, {}, 'ok'],
  [{ p_total: 0.07 }, {}, 'indeterminado'],
  [{ p_total: 0.11 }, {}, 'acima_do_maximo'],
  [{ p_total: 0.07, ambiente: 'Lêntico' }, {}, 'acima_do_maximo'],
  [{ p_total: '100 µg/L' }, { ambiente: 'lotico' }, 'ok'],
  [{ amonia: 2 }, {}, 'indeterminado'],
  [{ amonia: 2, ph: 8 }, {}, 'ok'],
  [{ amonia: 2, ph: 8.01 }, {}, 'acima_do_maximo'],
  [{ no3: 44 }, {}, 'ok'],
  [{ no3: 45 }, {}, 'acima_do_maximo'],
  [{ nt_total: 2 }, { limitarNitrogenio: true, ambiente: 'lentico' }, 'acima_do_maximo'],
  [{ nt_total: 9 }, { limitarNitrogenio: true }, 'indeterminado'],
  [{ cianobacterias: 60_000 }, { classe: 3 }, 'ok'],
  [{ cianobacterias: 60_000 }, { classe: 3, uso: 'dessedentacao' }, 'acima_do_maximo'],
  [{ mercurio: '0,3 µg/L' }, {}, 'acima_do_maximo'],
])('%j under %j is %s', (row, options, status) =>
  expect(conamaSummary([row], options).rows[0].status).toBe(status),
)

it('adds columns, with ok only where a sample settles the matter', () => {
  const table = conamaCheck([{ ph: 5.9, od: null, coliformes: 5000, nt_total: 9, p_total: 0.07 }])
  expect(table.rows[0]).toMatchObject({
    ph_ok: false,
    ph__lim_min: 6,
    ph__lim_max: 9,
    ph__delta: -0.1,
    od_ok: null,
    coliformes_ok: null,
    coliformes__motivo: 'julgado_em_serie',
    p_total_ok: null,
  })
  expect(table.columns).not.toContain('nt_total_status')
  expect(table.warnings).toEqual([expect.stringContaining('p_total is undecided in 1 sample')])
  expect(conamaCheck(table).rows).toEqual(table.rows)
  expect(conamaCheck(ietLamparelli([{ p_total: 0.07 }])).rows[0].p_total_status).toBe('indeterminado')
  expect(() => conamaCheck([{ temperatura: 20 }])).toThrow('no column that the resolution limits')
  expect(() => conamaCheck([{ ph: 7 }], { classe: 5 })).toThrow('classe must be 1, 2, 3, 4')
})

it('lists the limits of every class', () => {
  expect([...new Set(conamaLimits().column('classe'))]).toEqual(['1', '2', '3', '4', 'especial'])
  expect(conamaLimits(4).column('parametro')).toEqual(['ph', 'od', 'fenois'])
})

describe('coliforms', () => {
  const series = (counts, monthOf = (k) => 6 + 2 * k) =>
    conamaColiforms(
      counts.map((coliformes, k) => ({ coliformes, data: new Date(Date.UTC(2024, monthOf(k), 15)) })),
    ).column('veredito')

  it('judges each twelve months', () => {
    expect(series([1, 1, 1, 1, 1000, 9000, 9000, 9000, 1, 1, 1, 1, 1])).toEqual([
      'conforme',
      'nao_conforme',
      'insuficiente',
    ])
    expect(series([1, 1, 1, 1, '>500', 9000])).toEqual(['indeterminado'])
  })

  it('wants the year covered', () => {
    expect(series([1, 1, 1, 1, 1, 1], (k) => k)).toEqual(['insuficiente'])
    expect(series([1, 1, 1, 1, 1, 1], (k) => (k < 5 ? k : 11))).toEqual(['insuficiente'])
  })
})

it('reports and words violations, without rounding a limit or a small value away', () => {
  const rows = [{ ponto: 'A', turbidez: 1234.5, mercurio: 0.0004, od: 6, dbo: '<8' }]
  expect(conamaReport(rows, { pretty: true }).rows).toMatchObject([
    { parametro: 'mercurio', valor: '0,0004', lim_max: '0,0002', delta: '+0,0002' },
    { parametro: 'turbidez', valor: '1.235', delta: '+1.135' },
  ])
  expect(conamaReport(rows, { onlyViolations: false }).rows[0]).toMatchObject({
    parametro: 'dbo',
    valor_qualifier: '<',
    valor: 8,
  })
  expect(conamaText(rows, { language: 'en', onlyViolations: true })).toEqual([
    'CONAMA 357/2005, class 2: 1 sample',
    '- Turbidity (NTU): 1/1 outside the limit; worst value 1,234.5 (A), limit ≤ 100, delta +1,135.',
    '- Mercury (mg/L): 1/1 outside the limit; worst value 0.0004 (A), limit ≤ 0.0002, delta +0.0002.',
    '- BOD (mg/L): 0/1 outside the limit; 1 undecided.',
  ])
  expect(conamaText(rows, { classe: 'especial', onlyViolations: true })[1]).toContain(
    'Nenhum limite numérico se aplica',
  )
})

describe('the bridge to QC', () => {
  const record = (dataValues, options) =>
    new ObservationRecord({ datetimes: dataValues.map((_, k) => k), dataValues }, options)
  const dated = (key, cells) =>
    cells.map((cell, k) => ({ ponto: 'A', data: `0${k + 1}/02/2025`, [key]: cell }))

  it('makes a record of one site, and keeps the limit in its history', async () => {
    expect(() => toRecord(wqDemo(), 'od')).toThrow('Pass ponto as one of: "P1", "P2", "P3", "P4"')
    const oxygen = toRecord(dated('od', [6, 4.9, null, 5]), 'od')
    expect([oxygen.name, oxygen.unit, oxygen.beginTime]).toEqual(['A od', 'mg/L', new Date('2025-02-01')])
    expect(await selectViolations(oxygen).mark('questionable')).toBe(1)
    expect(oxygen.history[0]).toMatchObject({ method: 'VALUE_THRESHOLD', selected: [1] })
  })

  it('judges a censored point by its limit, not its stand-in', async () => {
    const bod = toRecord(dated('dbo', ['<20', '>5', 6, 5]), 'dbo')
    expect(bod.qualifiersAt(0)).toEqual(['<20'])
    expect(await selectViolations(bod).indices()).toEqual([1, 2])
  })

  it('respects units, strict limits and pH', async () => {
    const phosphorus = record([100, 101, -9999], { name: 'Total P', unit: 'µg/L' })
    expect(await selectViolations(phosphorus, { ambiente: 'lotico' }).indices()).toEqual([1])
    expect(await selectViolations(record([2, 2.1], { name: 'do' }), { classe: 4 }).indices()).toEqual([0])
    const ammonia = record([1.5, 1.5, 1.5], { name: 'amonia' })
    expect(await selectViolations(ammonia, { ph: record([7, 8.2, NaN]) }).indices()).toEqual([1])
    expect(() => selectViolations(ammonia)).toThrow('depends on pH')
    expect(() => selectViolations(phosphorus)).toThrow('depends on the setting')
    expect(() => selectViolations(record([80], { name: 'do', unit: '%' }))).toThrow(
      'od_sat has no numeric limit',
    )
  })
})
