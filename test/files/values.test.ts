import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { qualifiersOf, read, valuesOf, warningsOf } from './scratch'

const time = (i) => new Date(Date.UTC(2024, 0, 1, 0, i)).toISOString()
const column = (cells, separator = ',', name = 'v') =>
  `time${separator}${name}\n${cells.map((cell, i) => `${time(i)}${separator}${cell}\n`).join('')}`

describe('numbers', () => {
  test.each([
    [',', ['1234.5', '-0.25', '+7', '1.5E-3', '.5'], [1234.5, -0.25, 7, 0.0015, 0.5]],
    [';', ['1234,5', '-0,25', '7', '1,5E-3', '1,234'], [1234.5, -0.25, 7, 0.0015, 1.234]],
    [';', ['1.234,5', '1.234', '1.234.567'], [1234.5, 1234, 1234567]],
    [',', ['"1,234.5"', '"1,234"', '"1,234,567"'], [1234.5, 1234, 1234567]],
    [',', ['"0,25"', '"1,234"'], [0.25, 1.234]],
    ['\t', ['1 234,5', '1\u00a0234', '1\u202f234,50'], [1234.5, 1234, 1234.5]],
    [';', ["1'234.5", '−0.25', '１２.５', '="3.5"'], [1234.5, -0.25, 12.5, 3.5]],
    [',', ['1.234', '987'], [1.234, 987]],
  ])('separated by %j: %j', async (separator, cells, values) => {
    const record = await read(column(cells, separator))
    expect([valuesOf(record), record.warnings]).toEqual([values, []])
  })

  test('each is exactly the double that its digits name', async () => {
    const decimal = fc
      .tuple(fc.boolean(), fc.bigInt(0n, 10n ** 9n), fc.stringMatching(/^\d{1,12}$/))
      .map(([minus, whole, part]) => `${minus ? '-' : ''}${whole}.${part}`)
    const cells = fc.sample(
      fc.oneof(decimal, fc.double({ noNaN: true, noDefaultInfinity: true }).map(String)),
      { seed: 8, numRuns: 5000 },
    )
    expect(valuesOf(await read(column(cells)))).toEqual(cells.map(Number))
  })

  test.each([
    [',', ['"1,234"', '987'], '"1,234" could be 1.234 or 1234'],
    ['\t', ['1,234', '2,345'], '"1,234" could be 1.234 or 1234'],
    [';', ['1.234', '987'], '"1.234" could be 1.234 or 1234'],
  ])('a mark that could be either is an error: %j %j', async (separator, cells, message) => {
    await expect(read(column(cells, separator))).rejects.toThrow(`line 2: ${message}. Pass decimalMark`)
    const asDecimal = cells[0].includes(',') ? ',' : '.'
    expect(valuesOf(await read(column(cells, separator), { decimalMark: asDecimal }))[0]).toBe(1.234)
    expect(
      valuesOf(await read(column(cells, separator), { decimalMark: asDecimal === ',' ? '.' : ',' }))[0],
    ).toBe(1234)
  })

  test('a number far down the column, or in another, settles the mark', async () => {
    const late = await read(column([...Array(2000).fill('0'), '1,234', '0,5'], '\t'))
    expect(valuesOf(late).slice(-2)).toEqual([1.234, 0.5])
    expect(valuesOf(await read(column(['1,234\t0,5'], '\t', 'v\tw'), { column: 'v' }))).toEqual([1.234])
    expect(valuesOf(await read(column(['1,234\t0.5'], '\t', 'v\tw'), { column: 'v' }))).toEqual([1234])
  })

  test('a decimal comma among points is read and reported, not dropped from the number', async () => {
    const record = await read(column(['6.5', '6,8', '7.1'], ';'))
    expect(valuesOf(record)).toEqual([6.5, 6.8, 7.1])
    expect(record.warnings).toEqual([
      expect.stringMatching(/line 3: 1 number with a decimal comma among points/),
    ])
  })

  test('an unquoted comma in a number never gives half the number', async () => {
    await expect(read(column(['12,5', '12,75']))).rejects.toThrow(/line 2: .*"12,5" may be one number or two/)
    const record = await read(column(['998.5', '1,001.5', '999.5']))
    expect(valuesOf(record)).toEqual([998.5, NaN, 999.5])
    expect(record.warnings.join()).toMatch(/line 3: 1 row in which a comma seems to split a number/)
  })
})

describe('what is not a number', () => {
  test('text becomes a missing point with a qualifier', async () => {
    const record = await read(
      column(['1', 'Ice', 'Ice', '<0.5', '', 'NA', '"NAN"', 'INF', '0x10', '1e999', '-9999']),
    )
    expect(valuesOf(record)).toEqual([1, ...Array(9).fill(NaN), -9999])
    expect(qualifiersOf(record).map(String)).toEqual([
      '',
      'Ice',
      'Ice',
      '<0.5',
      '',
      '',
      '',
      'INF',
      '0x10',
      '1e999',
      '',
    ])
    expect(warningsOf(record)).toEqual([
      'site.csv, lines 3-5, 9-11: 6 values given as text, such as "Ice", read as missing with the text as a qualifier.',
    ])
  })

  test('a column with no number at all is refused or remarked on', async () => {
    await expect(read(column(['12 cm', '13 cm']))).rejects.toThrow(/line 2: "12 cm" is not a number/)
    expect((await read(column(['Ice', 'Ice']))).warnings.join()).toMatch(/"v" holds no numbers/)
  })

  test('a run of nines is pointed out until it is named as no-data', async () => {
    const text = column(['1', '-999', '2'])
    expect((await read(text)).warnings).toEqual([expect.stringMatching(/pass noDataValue: -999\./)])
    expect(await read(text, { noDataValue: -999 })).toMatchObject({ noDataValue: -999, warnings: [] })
    expect(await read(`# NoDataValue: -999\n${text}`)).toMatchObject({ noDataValue: -999, warnings: [] })
  })
})

describe('choosing the column', () => {
  const text = column(['7,1,2,3,ok'], ',', 'RECORD,Water Temp (°C),SpCond µS/cm,pH,note')

  test('several columns of values are an error that lists them', async () => {
    await expect(read(text)).rejects.toThrow(
      'Pass column as one of: "Water Temp (°C)", "SpCond µS/cm", "pH".',
    )
    await expect(read(text, { column: 'turbidity' })).rejects.toThrow(
      /has no column "turbidity". Pass column as one of: .*"pH"/,
    )
    await expect(read(text, { column: 'time' })).rejects.toThrow(/holds the times/)
  })

  test.each([
    ['water_temp', 1, '°C'],
    [' WATER  TEMP (°c)', 1, '°C'],
    ['SpCond uS/cm', 2, 'µS/cm'],
    ['ph', 3, undefined],
  ])('%j finds its column and unit', async (name, value, unit) => {
    const record = await read(text, { column: name })
    expect([valuesOf(record), record.unit]).toEqual([[value], unit])
  })

  test('two columns of one name must be told apart', async () => {
    const twice = column(['1,2'], ',', 'temp,temp')
    await expect(read(twice, { column: 'temp' })).rejects.toThrow('"temp #1", "temp #2"')
    expect(valuesOf(await read(twice, { column: 'temp #2' }))).toEqual([2])
  })

  test.each(['Temp (raw)', 'Depth(2)', 'Sensor A', 'Flow in', 'Temp Min'])('%j has no unit', async (name) => {
    expect((await read(column(['1'], ',', name))).unit).toBeUndefined()
  })

  test('a long table of several series needs where', async () => {
    const long = `time,site,value,unit\n${time(0)},A,1,cfs\n${time(0)},B,2,cms\n${time(1)},A,3,cfs\n`
    await expect(read(long)).rejects.toThrow(
      'holds several series: "site" holds "A", "B". To read one, pass where: { "site": "A" }.',
    )
    const a = await read(long, { where: { site: 'A' } })
    expect([valuesOf(a), a.unit, a.warnings]).toEqual([[1, 3], 'cfs', []])
    expect(a.source.column).not.toBe((await read(long, { where: { site: 'B' } })).source.column)
    await expect(read(long, { where: { site: 'C' } })).rejects.toThrow(
      'no row has "C" in "site", which holds "A", "B"',
    )
  })
})
