import { expect, test } from 'vitest'
import { readSeries, readTable } from '../../kernel/files'
import { readWq } from '../../kernel/water'
import { describeShared, readSharedJson, sharedPath } from '../shared-data'
import { qualifiersOf, timesOf, valuesOf, verdictsOf } from './scratch'

describeShared('real logger and agency files', () => {
  const manifest = readSharedJson('data/files/manifest.json')
  const iso = (time) => new Date(time).toISOString().replace('.000', '')

  test.each(manifest.files ?? manifest)('$file', async ({ file, expected }) => {
    const path = sharedPath('data/files', file)
    const record = await readSeries(path, { column: expected.column })
    const values = [...record.dataY]
    const present = values.filter((value) => !Number.isNaN(value) && value !== -9999)
    const said = (pattern) => record.warnings.some((warning) => pattern.test(warning))
    expect({
      column: record.name,
      unit: record.unit ?? null,
      rows: values.length,
      missing: values.filter(Number.isNaN).length,
      sentinels: values.filter((value) => value === -9999).length,
      firstTime: iso(record.dataX[0]),
      lastTime: iso(record.dataX.at(-1)),
      firstValue: values[0],
      sum: present.reduce((sum, value) => sum + value, 0),
      duplicates: values.length - new Set(record.dataX).size,
      sorted: !said(/out of order/),
      statesZone: !said(/states no time zone/),
    }).toEqual({
      ...expected,
      sum: expect.closeTo(expected.sum, 4),
      statesZone: expected.timeZone !== null,
      timeZone: undefined,
      needs: undefined,
    })

    const table = await readTable(path)
    const numbers = table.numbers(expected.column).filter((value) => !Number.isNaN(value) && value !== -9999)
    expect(numbers.toSorted()).toEqual(present.toSorted())
  })

  test('a Logan River site-year, with nothing to warn of', async () => {
    const path = sharedPath('data/logan-river/MainStreet2019.csv')
    const temp = await readSeries(path, { column: 'temp', timeZone: '-07:00' })
    expect(temp.dataX.length).toBe(25_881)
    expect(iso(temp.dataX[0])).toBe('2019-01-01T07:00:00Z')
    expect(temp.dataY.filter((value) => value === 7999).length).toBeGreaterThanOrEqual(99)
    expect(temp.warnings).toEqual([])
  })
})

describeShared('real files of other loggers and agencies', () => {
  test.each(readSharedJson('data/more-files/manifest.json'))('$file', async ({ file, expected }) => {
    const record = await readSeries(sharedPath('data/more-files', file), { column: expected.column })
    const values = valuesOf(record)
    const present = values.filter((value) => !Number.isNaN(value) && value !== -9999)
    expect(present.length).toBe(expected.rows - expected.missing)
    expect(present.reduce((sum, value) => sum + value)).toBeCloseTo(expected.sum, 4)
    expect(record.unit ?? null).toBe(expected.unit)
    expect(qualifiersOf(record).filter(({ length }) => length).length).toBeGreaterThanOrEqual(
      expected.qualifiedAtLeast ?? 0,
    )
    // The rows of its other variables are left out.
    if (file.startsWith('aquameasure')) return expect(values.length).toBe(present.length)
    expect([values.length, values[0], record.dataX[0], record.dataX.at(-1)]).toEqual([
      ...[expected.rows, expected.firstValue ?? NaN],
      ...[expected.firstTime, expected.lastTime].map(Date.parse),
    ])
  })
})

describeShared('small cases', () => {
  test.each([
    'cat.arrow',
    'enum.arrow',
    'polars-lz4.arrow',
    'decimal.parquet',
    'denver.parquet',
    'f32.parquet',
    'int96.parquet',
  ])('%s', async (file) => {
    const record = await readSeries(sharedPath('cases/columnar', file))
    expect(valuesOf(record)).toEqual(Array.from({ length: 200 }, (_, row) => (1000 + row) / 100))
    expect(timesOf(record)[1]).toBe('2024-03-09T12:15')
    if (file.startsWith('denver')) expect(record.timeZone).toBe('America/Denver')
  })

  test.each<[string, Record<string, never>]>(Object.entries(readSharedJson('cases/typed/expected.json')))(
    '%s',
    async (file, expected) => {
      const record = await readSeries(sharedPath('cases/typed', file))
      expect({
        firstTime: `${timesOf(record)[0]}:00Z`,
        values: valuesOf(record).map((value) => (Number.isNaN(value) ? null : value)),
        ...{ column: record.name, unit: record.unit, warns: /read as missing/.test(record.warnings.join()) },
        rejected: verdictsOf(record).flatMap((verdict, row) => (verdict === 'rejected' ? row : [])),
      }).toMatchObject(expected)
    },
  )

  test.each([
    ['uncalculated.xlsx', (file) => readSeries(file, { column: 'metres' }), 'never calculated'],
    ['year-first.csv', readSeries, 'year, month, day'],
    ['two-clocks.csv', readSeries, 'contradict each other'],
    ['site-spelling.csv', readWq, 'differ only in case'],
    ['total-row.csv', readWq, 'looks like a total'],
  ])('%s gets its warning', async (file, read, words) =>
    expect((await read(sharedPath('cases/doubtful', file))).warnings.join()).toContain(words),
  )
})
