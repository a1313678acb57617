import fs from 'node:fs'
import path from 'node:path'
import fc from 'fast-check'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { applyScript, ObservationRecord, serializeHistory } from '../../kernel/engine'
import { readSeries, readTable, writeSeries } from '../../kernel/files'
import { temporaryFolder } from '../temporary-folder'
import { read } from './scratch'

const HOUR = 3_600_000

/** A record read from text, one reading an hour. */
const readings = (texts, options?) =>
  read(
    `time,v\n${texts.map((text, i) => `${new Date(1.7e12 + i * HOUR).toISOString()},${text}\n`).join('')}`,
    options,
  )

const change = (record, indices, operator, amount) =>
  record.dispatch([
    ['SELECTION', indices],
    ['CHANGE_VALUES', operator, amount],
  ])

async function written(record, options?, name = 'out.csv') {
  const file = path.join(temporaryFolder(), name)
  await writeSeries(record, file, options)
  return file
}

async function cells(record, options?, column = 1) {
  const lines = fs
    .readFileSync(await written(record, options), 'utf8')
    .trim()
    .split('\n')
  return lines.slice(1).map((line) => line.split(',')[column])
}

describe('by default', () => {
  test.each([
    ['1.10', 'ADD', 2.2, '3.3'],
    ['100.1', 'SUB', 100, '0.1'],
    ['1.1', 'MULT', 1e-15, '1.1e-15'],
    ['1.00', 'DIV', 3, '0.3333333333333333'],
    ['3e38', 'ASSIGN', 1 / 3, '0.3333333333333333'],
    ['373.9', 'ADD', 0.04857685009487, String(373.9 + 0.04857685009487)],
  ])('%s %s %s is written as %s', async (reading, operator, amount, text) => {
    const record = await readings([reading])
    await change(record, [0], operator, amount)
    expect(await cells(record)).toEqual([text])
  })

  test('sums of short decimals are written as on paper', async () => {
    const thousandths = fc.integer({ min: -9e6, max: 9e6 })
    const property = fc.asyncProperty(
      fc.array(thousandths, { minLength: 20 }),
      thousandths,
      async (all, more) => {
        const dataValues = all.map((value) => value / 1000)
        const record = new ObservationRecord({ datetimes: all.map((_, i) => i * HOUR), dataValues })
        await change(record, [...all.keys()], 'ADD', more / 1000)
        expect(await cells(record)).toEqual(all.map((value) => String((value + more) / 1000)))
      },
    )
    await fc.assert(property, { seed: 3, numRuns: 30 })
  })

  test('the record, Parquet and exact keep every bit', async () => {
    const record = await readings(['1.10'])
    await change(record, [0], 'ADD', 2.2)
    const back = async (name, options?) => (await readSeries(await written(record, options, name))).dataY[0]
    expect([await back('a.json'), await back('a.xlsx')]).toEqual([3.3, 3.3])
    expect([await back('a.parquet'), await back('a.csv', { decimals: 'exact' }), record.dataY[0]]).toEqual(
      Array(3).fill(1.1 + 2.2),
    )
    expect(await back('a.parquet', { decimals: 'raw' })).toBe(3.3)
  })

  test('float32 error is taken off in the qc-utils dialect', async () => {
    const record = await readings(['1.10'], { dialect: 'qc-utils' })
    await change(record, [0], 'ADD', 2.2)
    expect(await cells(record)).toEqual(['3.3'])
  })
})

describe("decimals: 'raw'", () => {
  const raw = { decimals: 'raw' }

  test('rounds edited and added values to what the sensor reads, though it drops its zeros', async () => {
    const record = await readings(['373.8', '374', '373.9', '-9999', '374.1'])
    await change(record, [1, 2], 'ADD', 0.04857685009487)
    await record.addPoints([[1.7e12 + 9 * HOUR, 1 / 3]])
    expect(await cells(record, raw)).toEqual(['373.8', '374.0', '373.9', '-9999', '374.1', '0.3'])
  })

  test('keeps the meaning of a change of unit', async () => {
    const record = await readings(['412', '415'])
    await change(record, [0, 1], 'DIV', 1000)
    expect(await cells(record, raw)).toEqual(['0.412', '0.415'])
  })

  test('a long stuck run, an odd long number and a finer sensor later on move nothing', async () => {
    const month = Array.from({ length: 200 }, (_, i) => (i < 60 ? (5 + i / 10).toFixed(1) : '8'))
    month[50] = '9.583579063415527'
    const finer = Array.from({ length: 500 }, (_, i) => (5 + i / 1000).toFixed(3))
    const [first, both] = [await readings(month), await readings([...month, ...finer])]
    await change(first, [52, 199], 'ADD', 1 / 3)
    await change(both, [52, 199, 600], 'ADD', 1 / 3)
    const [before, after] = [await cells(first, raw), await cells(both, raw)]
    expect([before[52], before[199], after[600]]).toEqual(['10.5', '8.3', '5.733'])
    expect(after.slice(0, 200)).toEqual(before)
  })

  test('finds the resolution of values that were never text', async () => {
    const dataValues = [10.01, 10.02, 10.1].map(Math.fround)
    const record = new ObservationRecord({ datetimes: [0, HOUR, 2 * HOUR], dataValues })
    await change(record, [2], 'ADD', 1 / 3)
    expect((await cells(record, raw))[2]).toBe('10.43')
  })
})

test('a number of decimals rounds every value, but no raw value and no no-data value', async () => {
  const record = await readings(['1.005', '-2.675', '-0.001', '7', '-999.999'], { noDataValue: -999.999 })
  expect(await cells(record, { decimals: 2 })).toEqual(['1.01', '-2.68', '0.00', '7.00', '-999.999'])
  expect(await cells(record, { decimals: 2 }, 2)).toEqual(['1.005', '-2.675', '-0.001', '7', '-999.999'])
  for (const decimals of [-1, 1.5, 16, 'sensor'])
    await expect(written(record, { decimals })).rejects.toThrow(
      /decimals must be a whole number from 0 to 15/,
    )
})

test.each(['csv', 'json', 'parquet', 'arrow', 'xlsx'])('verdicts and blanks, as %s', async (format) => {
  const record = await readings(['1', '2', '3', '4', '-9999'])
  for (const [k, verdict] of ['okay', 'questionable', 'rejected'].entries())
    await record.select.at([k + 1]).mark(verdict)
  const file = await written(record, { verdict: true, qartod: true, blank: true }, `out.${format}`)
  const table = await readTable(file)
  expect(['v', 'v_raw', 'verdict', 'qartod'].map((name) => [...table.column(name)])).toEqual([
    [1, 2, 3, null, null],
    [1, 2, 3, 4, -9999],
    ['unscreened', 'okay', 'questionable', 'rejected', 'missing'],
    [2, 1, 3, 4, 9],
  ])
  expect([...(await readSeries(file)).quality]).toEqual([...record.quality])
})

test('a record with a failed step is written with a warning, or with strict not at all', async () => {
  const [seen, revised] = [await readings(['1', '50', '3']), await readings(['1', '60', '3'])]
  await seen.select.at([0]).add(1)
  await seen.select.at([1]).delete()
  await applyScript(revised, serializeHistory(seen))
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {})
  onTestFinished(() => warn.mockRestore())
  await written(seen, { strict: true })
  const file = await written(revised)
  expect(warn.mock.calls).toEqual([[expect.stringMatching(/out.csv was written, but.*\n +Step 2 \(Delete/)]])
  fs.rmSync(file)
  await expect(writeSeries(revised, file, { strict: true })).rejects.toThrow(
    /not written.*\n +Step 2 \(Delete/,
  )
  expect(fs.readdirSync(path.dirname(file))).toEqual([])
})

describe('a workbook', () => {
  test('tells the two passes of a repeated hour apart, and is the same bytes each time', async () => {
    const datetimes = ['06:30', '08:10', '09:30'].map((clock) => Date.parse(`2024-11-03T${clock}Z`))
    const record = new ObservationRecord({ datetimes, dataValues: [1, 2, 3] }, { timeZone: 'America/Denver' })
    const [file, again] = [await written(record, {}, 'a.xlsx'), await written(record, {}, 'a.xlsx')]
    const back = await readSeries(file)
    expect([[...back.dataX], back.timeZone, back.warnings]).toEqual([datetimes, 'America/Denver', []])
    expect(fs.readFileSync(file)).toEqual(fs.readFileSync(again))
  })

  test('is refused for more rows than a sheet holds', async () => {
    const datetimes = Float64Array.from({ length: 2 ** 20 }, (_, i) => i * 1000)
    const record = new ObservationRecord({ datetimes, dataValues: datetimes })
    await expect(written(record, {}, 'a.xlsx')).rejects.toThrow(/holds 1,048,575 rows.*CSV or Parquet/)
  })
})
