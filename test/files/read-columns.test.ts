import { gzipSync } from 'node:zlib'
import { describe, expect, test } from 'vitest'
import { sourceOf } from '../../kernel/files/bytes/byte-source'
import { LayoutMemory, readColumns } from '../../kernel/files/records/read-columns'
import { date, workbook } from './workbook'

const read = (content, options, memory?) =>
  readColumns(sourceOf('site.csv', new Blob([content])), { timeZone: 'UTC', ...options }, memory)
const valuesOf = ({ series }) =>
  Object.fromEntries(series.map(({ name, data }) => [name, [...data.dataValues]]))
const TEXT = 'time,record,temp,ph,late,note\n2024-03-14 00:15,1,1.5,Ice,,x\n2024-03-14 00:00,2,2.5,7,,y\n'

describe('several columns in one pass', () => {
  test('every column that holds readings, each with its own warnings', async () => {
    const file = await read(TEXT, { columns: 'all' })
    expect(valuesOf(file)).toEqual({ temp: [2.5, 1.5], ph: [7, NaN] })
    expect(file.series.map(({ warnings }) => warnings.length)).toEqual([1, 2])
    expect(file.warnings).toEqual([
      expect.stringMatching(/^site.csv, line 2, column "ph": 1 value given as text/),
      expect.stringMatching(/^site.csv, line 3: 1 row out of order/),
    ])
  })

  test('named columns, in the order asked for', async () => {
    const { series, absent } = await read(TEXT, { columns: ['PH', 'depth', 'temp'] })
    expect([series.map(({ name }) => name), absent]).toEqual([['ph', 'temp'], ['depth']])
  })

  test('a column that a later header lacks keeps only its own rows', async () => {
    const file = await read('time,a,b\n2024-03-14,1,2\ntime,b\n2024-03-15,3\n', { columns: 'all' })
    expect(valuesOf(file)).toEqual({ a: [1], b: [2, 3] })
  })

  test('gzipped text and a workbook, from a Blob', async () => {
    const book = workbook({
      Data: [
        ['time', 'v'],
        [date(45355), 1],
      ],
    })
    expect(valuesOf(await read(gzipSync('time,v\n2024-03-14,1\n'), {}))).toEqual({ v: [1] })
    expect(valuesOf(await read(book, {}))).toEqual({ v: [1] })
  })
})

test('a remembered layout gives what a fresh look gives', async () => {
  const memory = new LayoutMemory()
  for (const rows of [
    '14/03/2024 00:00;1,5;\n14/03/2024 00:15;2;\n',
    '03/04/2024 00:00;1.5;3\n03/14/2024 00:15;2;4\n',
    '45355.5;7;8\n45355.75;7;9\n',
  ]) {
    const text = `time;a;b\n${rows}`
    expect(await read(text, { columns: 'all' }, memory)).toEqual(await read(text, { columns: 'all' }))
  }
})

test.each([
  [TEXT, 'column', ['temp', 'ph']],
  ['time,v\n03/04/2024,1\n', 'dayFirst', [true, false]],
  ['time,site,v\n2024-03-14,A,1\n2024-03-14,B,2\n', 'where', [{ site: 'A' }, { site: 'B' }]],
])('an error carries the option that would settle it, case %#', (text, option, choices) =>
  expect(read(text, {})).rejects.toMatchObject({ option, choices }),
)
