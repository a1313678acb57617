import path from 'node:path'
import { describe, expect, it } from 'vitest'
import { readTable } from '../../kernel/files'
import { cleanUnits, conamaCheck, readWq, validateWq, wqDemo } from '../../kernel/water'
import { temporaryFolder } from '../temporary-folder'

const fileOf = (text, name = 'a.csv') => path.join(temporaryFolder({ [name]: text }), name)
const read = (text, options) => readWq(fileOf(text), options)
/** One column under a site and a date. */
const column = (header, cells, options) =>
  read([`ponto;data;${header}`, ...cells.map((cell) => `A;2025-01-20;${cell}`)].join('\n'), options)

describe('names', () => {
  it('knows Portuguese and English, and leaves other columns as text', async () => {
    const table = await read(
      'Site,Date,pH,DO (mg/L),Fósforo Total,Turbidity_NTU,Observação Geral,Ferro\n007,2025-01-20,7.1,6,0.04,5,ok,0.9\n',
    )
    expect(table.rows).toEqual([
      {
        ponto: '007',
        data: new Date('2025-01-20'),
        ph: 7.1,
        od: 6,
        p_total: 0.04,
        turbidez: 5,
        observacao_geral: 'ok',
        ferro: '0.9',
      },
    ])
    expect(table.warnings).toEqual([expect.stringContaining('no part in any index or verdict: "ferro"')])
  })

  it.each([
    ['OD (%)', 'od_sat'],
    ['DO %', 'od_sat'],
    ['DBO5,20', 'dbo'],
    ['Chumbo total', 'chumbo'],
    ['TP (mg/L)', 'p_total'],
    ['SST', 'solidos_suspensos'],
    ['Nitrato (mg/L N)', 'n_nitrato'],
  ])('reads %s as %s', async (header, key) =>
    expect((await column(header, ['3'])).columns).toEqual(['ponto', 'data', key]),
  )

  it('refuses two columns that mean the same', async () => {
    await expect(column('od;DO', ['5;6'])).rejects.toThrow('column "DO" and column "od" both mean od')
    await expect(column('ph;ph', ['5;6'])).rejects.toThrow('two columns named "ph"')
    expect((await column('ph;od;ph;DO', ['5;6;5;6'])).columns).toEqual(['ponto', 'data', 'ph', 'od'])
  })
})

describe('numbers', () => {
  it('decides the decimal mark cell by cell', async () => {
    const table = await column('coliformes', [
      '6,8',
      '7.0',
      '1.234,5',
      '1,234.5',
      '1,6E+03',
      '1,6 x 10³',
      '1 600',
      '0,125',
      '',
      '-',
    ])
    expect(table.column('coliformes')).toEqual([6.8, 7, 1234.5, 1234.5, 1600, 1600, 1600, 0.125, null, null])
  })

  it('settles 1.600 from the rest of the file and says so, or asks', async () => {
    const table = await column('ph;coliformes', ['7,2;1.600'])
    expect(table.rows[0].coliformes).toBe(1600)
    expect(table.warnings.join()).toContain('line 2, column "coliformes": "1.600" could be 1.6 or 1600')
    await expect(column('coliformes', ['1.600', '20'])).rejects.toThrow(
      /line 2, column "coliformes".*Pass decimalMark/,
    )
    await expect(column('ph;coliformes', ['7,2;1.600', '7.1;20'])).rejects.toThrow('Pass decimalMark')
    expect((await column('coliformes', ['1.600'], { decimalMark: ',' })).rows[0].coliformes).toBe(1600)
    expect((await column('ph;lat', ['7,2;-12.345'])).rows[0].latitude).toBe(-12.345)
  })

  it('trusts a number that its file stores as one', async () => {
    const table = await readWq(fileOf('[{"ponto":"A","ph":"7,2","dbo":1.625}]', 'a.json'))
    expect(table.rows[0].dbo).toBe(1.625)
  })

  it.each([
    ['pH', '72', 'ph must be from 0 to 14, not 72. Was 7.2 meant?'],
    ['od', '85', 'od must be from 0 to 40 mg/L'],
    ['dbo', '-9999', 'dbo cannot be negative'],
    ['dbo', 'turvo', '"turvo" is not a number'],
    ['dbo', '2-3', '"-3" is not a unit'],
    ['dbo', '1.2.3', '"1.2.3" is not a number'],
    ['turbidez', '4 JTU', '"JTU" is not a unit'],
  ])('refuses %s of %s, naming the place', (header, cell, message) =>
    expect(column(header, ['7', cell])).rejects.toThrow(`a.csv, line 3, column "${header}": ${message}`),
  )
})

describe('dates', () => {
  const dates = async (cells, options) =>
    (await read(['data;ph', ...cells.map((cell) => `${cell};7`)].join('\n'), options))
      .column('data')
      .map((date) => date.toISOString().slice(0, 16))

  it('reads year first and day first together, and a short year last', async () => {
    expect(await dates(['2025-01-20', '21/01/2025', '05/01/25'])).toEqual([
      '2025-01-20T00:00',
      '2025-01-21T00:00',
      '2025-01-05T00:00',
    ])
    expect(await dates(['01/20/2025', '02/03/2025'])).toEqual(['2025-01-20T00:00', '2025-02-03T00:00'])
    expect(await dates(['20/01/2025 09:30'], { timeZone: 'America/Bahia' })).toEqual(['2025-01-20T12:30'])
  })

  it('skips a row that is no sample, and warns of one that may not be', async () => {
    const table = await read('ponto;data;od\n-;-;-\nA;2025-01-20;6\nA;2025-01-21;7\nMédia;;6,5\n')
    expect(table.column('od')).toEqual([6, 7, 6.5])
    expect(table.warnings).toEqual([
      expect.stringContaining('line 2: skipped 1 row'),
      expect.stringContaining('line 5: 1 row with no date'),
    ])
  })

  it('refuses a day that does not exist', () =>
    expect(dates(['20/01/2025', '31/02/2025'])).rejects.toThrow(
      'line 3, column "data": "31/02/2025" is not a date',
    ))
})

describe('censored values', () => {
  const cells = ['<0,01', '< LQ 0,02', '<lod', 'nd', '>2,5', '0,3']

  it.each([
    [undefined, [0.005, 0.01, null, null, 2.5, 0.3]],
    ['ld', [0.01, 0.02, null, null, 2.5, 0.3]],
    ['zero', [0, 0, 0, 0, 2.5, 0.3]],
    ['na', [null, null, null, null, null, 0.3]],
  ])('keeps qualifier and limit under %s', async (censored, values) => {
    const table = await column('p_total', cells, { censored })
    expect(table.column('p_total')).toEqual(values)
    expect(table.column('p_total_qualifier')).toEqual(['<', '<', '<', 'ND', '>', null])
    expect(table.column('p_total_limit')).toEqual([0.01, 0.02, null, null, 2.5, null])
  })

  it('takes a column of signs only where it can tell what they censor', async () => {
    const table = await column('DBO qualifier;DBO', ['<;8', ';8'])
    expect(conamaCheck(table).column('dbo_status')).toEqual(['indeterminado', 'acima_do_maximo'])
    expect(table.column('dbo_limit')).toEqual([8, null])
    await expect(column('Sinal;DBO', ['<;8'])).rejects.toThrow(
      'line 2, column "sinal": "<" seems to censor another column',
    )
  })

  it('stays censored when rows are filtered, and when units are converted', async () => {
    const table = cleanUnits(await column('p_total', ['<150', '40']), { p_total: 'µg/L' })
    expect(table.rows[0]).toMatchObject({ p_total: 0.075, p_total_qualifier: '<', p_total_limit: 0.15 })
    expect(conamaCheck(table.rows.slice(0, 1), { ambiente: 'lotico' }).rows[0].p_total_status).toBe(
      'indeterminado',
    )
  })
})

describe('units', () => {
  it('converts those in headers, unit rows and cells', async () => {
    expect((await column('P total (µg/L)', ['100', '<20'])).column('p_total')).toEqual([0.1, 0.01])
    expect((await column('p_total', ['40 ug/L', '0,04 mg/L'])).column('p_total')).toEqual([0.04, 0.04])
    expect((await read('data;p_total;temp\n;µg/L;°F\n2025-01-20;30;68\n')).rows[0]).toMatchObject({
      p_total: 0.03,
      temperatura: 20,
    })
  })

  it('refuses bare numbers beside another unit, and a unit that it cannot convert', async () => {
    await expect(column('p_total', ['40 ug/L', '30'])).rejects.toThrow(
      'line 3, column "p_total": "30" has no unit',
    )
    expect(
      (await column('p_total', ['40 ug/L', '0,03'], { units: { p_total: 'mg/L' } })).column('p_total'),
    ).toEqual([0.04, 0.03])
    await expect(column('OD (mmol/L)', ['0,2'])).rejects.toThrow(
      '"mmol/L" is not a unit that can be converted to mg/L',
    )
  })

  it.each([
    ['condutividade', 'mS/cm', 1.2, 1200],
    ['temperatura', 'K', 293.15, 20],
    ['temp_change', '°F', 9, 5],
    ['p_total', 'mg/L PO4', 3.066, 1],
    ['po4', 'µg P L⁻¹', 1000, 3.066],
    ['n_nitrato', 'mg/L as NO3', 4.427, 1],
    ['n_nitrato', 'mg N-NO3/L', 2, 2],
    ['clorofila', 'mg/m³', 3, 3],
    ['clorofila', 'ppm', 0.03, 30],
    ['coliformes', 'UFC/mL', 3, 300],
    ['secchi', 'cm', 80, 0.8],
  ])('cleanUnits converts %s from %s', (key, unit, value, expected) =>
    expect(cleanUnits([{ [key]: value }], { [key]: unit }).rows[0][key]).toBe(expected),
  )

  it('warns of turbidity in mg/L', async () => {
    const { rows, warnings } = await column('turbidez', ['4.8 mg/L'])
    expect([rows[0].turbidez, warnings]).toEqual([
      4.8,
      [expect.stringContaining('line 2, column "turbidez": the unit is not one of turbidez')],
    ])
  })

  it('never converts twice', () => {
    for (const units of [{ p_total: 'µg/L' }, { po4: 'mg/L P' }])
      expect(() => cleanUnits(cleanUnits([{ p_total: 9, po4: 1 }], units), units)).toThrow(
        'leave this one out',
      )
    expect(() => cleanUnits([{ ph: 7 }], { fosforo: 'mg/L' })).toThrow('no known measurement of that name')
  })

  it("respects a readTable table's units and text", async () => {
    const table = await readTable(fileOf('Date,Total P (ug/L)\n2025-01-20,90\n2025-01-21,<500\n'))
    expect(conamaCheck(table, { ambiente: 'lotico' }).column('p_total_status')).toEqual([
      'ok',
      'indeterminado',
    ])
  })
})

it('validateWq names every absent column', () => {
  expect(validateWq(wqDemo()).rows).toEqual(wqDemo().rows)
  expect(() => validateWq([{ pH: 7 }], { required: ['ph', 'od', 'dbo'] })).toThrow('no column "od", "dbo"')
  expect(() => validateWq(Promise.resolve())).toThrow('Put await before')
})
