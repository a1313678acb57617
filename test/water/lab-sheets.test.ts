import path from 'node:path'
import { describe, expect, it } from 'vitest'
import { ObservationRecord } from '../../kernel/engine'
import * as wq from '../../kernel/water'
import { temporaryFolder } from '../temporary-folder'

const read = (text, options) => wq.readWq(path.join(temporaryFolder({ 'a.csv': text }), 'a.csv'), options)
const statuses = (table) => wq.conamaSummary(table).rows.map(({ status }) => status)
const has = (text) => expect.arrayContaining([expect.stringContaining(text)])

describe('sites are never pooled in silence', () => {
  /** Six visits to five sites, of which the last always fails. */
  const year = (header, named = () => true) =>
    [...'ABCDE']
      .flatMap((site) =>
        [1, 3, 5, 7, 9, 11].map(
          (month) => `${named(month) ? site : ''};15/${month}/2025;${site === 'E' ? 50000 : 100}`,
        ),
      )
      .reduce((text, row) => `${text}\n${row}`, `${header};Data;Coliformes`)
  const verdicts = (table) => wq.conamaColiforms(table).rows.map(({ veredito }) => veredito)
  const RIGHT = [...Array(4).fill('conforme'), 'nao_conforme']

  it.each(['Ponto de amostragem', 'Ponto amostral', 'Estação de coleta'])('under %s', async (header) =>
    expect(verdicts(await read(year(header)))).toEqual(RIGHT),
  )

  it('under a name that is not known', async () => {
    const table = await read(year('Local'))
    for (const result of [wq.conamaColiforms(table), wq.trendWq(table, { parametros: ['coliformes'] })])
      expect(result.warnings).toEqual(has('taken as one site. If "local" does'))
    expect(verdicts(await read(year('Local'), { siteColumn: 'local' }))).toEqual(RIGHT)
  })

  it('when the site is written once for a block of rows', async () => {
    const table = await read(year('Ponto', (month) => month === 1))
    expect(table.warnings).toEqual(has('line 3, column "Ponto": 25 rows with no site'))
    for (const call of [wq.conamaColiforms, wq.conamaText, wq.trendWq, (t) => wq.toRecord(t, 'coliformes')])
      expect(() => call(table)).toThrow('row 2 (line 3 of the file), column "ponto": it is empty')
  })
})

describe('dates', () => {
  it('says which date turned the file month first', async () => {
    const text = 'ponto;data;od\nA;10/01/2025;6\nA;10/03/2025;6\nA;10/13/2025;6\n'
    expect((await read(text)).warnings).toEqual(has('month first, because of "10/13/2025"'))
    expect((await read(text, { dayFirst: false })).warnings).toEqual([])
  })

  it('takes the date of sampling, or asks which that is', async () => {
    const sheet = (first, second) => `Ponto;${first};${second};OD\nP1;20/02/2025;15/01/2025;6\n`
    const sampled = { data: new Date('2025-01-15') }
    expect((await read(sheet('Data de recebimento', 'Data de amostragem'))).rows).toMatchObject([sampled])
    await expect(read(sheet('Recebida', 'Coletada'))).rejects.toThrow(/timeColumn.*"Recebida".*"Coletada"/)
    expect((await read(sheet('Data', 'Coletada'), { timeColumn: 'Coletada' })).rows).toMatchObject([
      { ...sampled, data_original: '20/02/2025' },
    ])
  })
})

describe('censored values', () => {
  it.each(['<', '<=', '<LQ', 'ND'])('%s in a column of its own is never a measurement', async (sign) => {
    const sheet = (header) => read(`ponto;data;${header};DBO\nP1;15/01/2025;${sign};10\n`)
    await expect(sheet('Sinal DBO')).rejects.toThrow('seems to censor another column')
    expect(statuses(await sheet('dbo_qualifier'))).toEqual(['indeterminado'])
  })

  it('a substance that is not known and was never found is listed', async () =>
    expect((await read('ponto;data;Aldrin;DBO\nP1;15/01/2025;<LQ;1\n')).warnings).toEqual(has('"aldrin"')))

  it.each(['ld', 'ld2', 'zero', 'na'])("a salinity's stand-in decides nothing, under %s", async (censored) =>
    expect(statuses(await read('ponto;od;salinidade\nA;2;<2\nA;2;>0,5\nA;2;0,6\n', { censored }))).toEqual([
      'abaixo_do_minimo',
      'sem_limite',
      'sem_limite',
    ]),
  )

  it('the text owns to samples that it did not judge', () =>
    expect([
      ...wq.conamaText([{ od: 7 }, { od: 0.5, salinidade: 0.6 }], { onlyViolations: true, language: 'en' }),
    ]).toContain('- Not judged, for a salinity above 0.5‰: 1 sample.'))

  it('a point that is corrected beyond its limit is judged by its value', async () => {
    const record = wq.toRecord([{ ponto: 'Ponte velha', data: '2025-01-15', dbo: '<2' }], 'dbo')
    await record.select.at([0]).set(20)
    expect(await wq.selectViolations(record).indices()).toEqual([0])
  })
})

describe('units', () => {
  const cell = async (header, options) =>
    Object.values((await read(`ponto;data;${header}\nA;2025-01-20;12\n`, options)).rows[0])[2]

  it.each([
    ['Chumbo total (mg/L Pb)', 12],
    ['Chumbo (µg Pb/L)', 0.012],
    ['Lítio (mg Li/L)', 12],
    ['Sulfato (mg/L SO4)', 12],
    ['Condutividade (mS/cm a 25°C)', 12_000],
    ['Nitrato (como N) (mg/L)', 12],
    ['Nitrato (mg/L) (como NO3)', 12 / 4.427],
    ['Temperatura (?C)', 12],
    ['IQA', 12],
    ['OD (mg•L-1)', 12],
  ])('reads 12 under %s', async (header, value) => expect(await cell(header)).toBeCloseTo(value, 9))

  it.each(['?', '\uFFFD', '\uF06D', '□'])('%j for µ is not dropped, and units settles it', async (sign) => {
    await expect(cell(`Chumbo (${sign}g/L)`)).rejects.toThrow(/is not a unit.*units: \{ chumbo/)
    expect(await cell(`Chumbo (${sign}g/L)`, { units: { chumbo: 'µg/L' } })).toBe(0.012)
  })

  it('says when units stands in for what the file states', async () =>
    expect((await read('ponto;p_total (µmol/L)\nA;4\n', { units: { p_total: 'mg/L' } })).warnings).toEqual(
      has('"µmol/L" is not a known unit'),
    ))

  it('leaves an index of classes as text', async () =>
    expect((await read('ponto;od;IQA\nA;4;Boa\n')).rows).toMatchObject([{ IQA: 'Boa' }]))

  it("refuses another substance's symbol", () =>
    expect(cell('Sulfato (mg/L S)')).rejects.toThrow('is not a unit'))
})

it.each(['Nitrate plus nitrite', 'Unionized ammonia'])(
  'a record named %s is not judged by its last word',
  (name) =>
    expect(() =>
      wq.selectViolations(new ObservationRecord({ datetimes: [0], dataValues: [3] }, { name, unit: 'mg/L' })),
    ).toThrow('is not a known parameter'),
)
