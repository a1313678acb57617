import { gzipSync } from 'node:zlib'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { ByteRow } from '../../kernel/files/bytes/byte-row'
import { textsOf } from '../../kernel/files/bytes/sheet'
import { read, timesOf, valuesOf, warningsOf } from './scratch'

const HEADER = 'time,Temp (°C)'
const ROWS = ['2024-03-14 00:00,1.5', '2024-03-14 00:15,-2.25', '2024-03-14 00:30,3']
const CLEAN = `${[HEADER, ...ROWS].join('\n')}\n`
const UTC = { timeZone: 'UTC' }
const lines = (...parts) => `${parts.flat().join('\n')}\n`

describe('gives the same series as a clean file, with no warning', () => {
  test.each([
    ['a byte-order mark', `\ufeff${CLEAN}`],
    ['UTF-16LE', Buffer.from(`\ufeff${CLEAN}`, 'utf16le')],
    ['UTF-16BE with no mark', Buffer.from(CLEAN, 'utf16le').swap16()],
    ['Windows-1252', Buffer.from(CLEAN, 'latin1')],
    ['gzip', gzipSync(CLEAN)],
    ['CR LF', CLEAN.replaceAll('\n', '\r\n')],
    ['CR', CLEAN.replaceAll('\n', '\r')],
    ['CR CR LF', CLEAN.replaceAll('\n', '\r\r\n')],
    ['no last line break', CLEAN.trimEnd()],
    ['padding with NULs and Ctrl-Z', `${CLEAN}\x1a\0\0\0\0`],
    ['semicolons and decimal commas', CLEAN.replaceAll(',', ';').replaceAll('.', ',')],
    ['a sep= line', `sep=|\n${CLEAN.replaceAll(',', '|')}`],
    ['tabs', CLEAN.replaceAll(',', '\t')],
    [
      'aligned with spaces',
      lines(
        'time               Temp[°C]',
        ROWS.map((row) => row.replace(',', '   ')),
      ),
    ],
    ['every cell quoted', CLEAN.replace(/[^,\n]+/g, '"$&"')],
    ['spaces around cells', CLEAN.replace(/[^,\n]+/g, '  "$&" ')],
    ['trailing separators', CLEAN.replaceAll('\n', ',,\n')],
    ['an empty first column', CLEAN.replace(/^(?=.)/gm, ',')],
    ['blank rows', lines('', HEADER, '', ROWS[0], ',', ' ', ROWS.slice(1), '', '')],
    [
      'titles',
      lines(
        'Time series report',
        'Site,Mill Creek',
        'Exported:,2024-04-01 09:00',
        'Time interval,15 min',
        '',
        HEADER,
        ROWS,
      ),
    ],
    ['comments with a stray quote', lines('# gauge on a 2" pipe, "north bank', '#', HEADER, ROWS)],
    ['a header in a comment', lines('# Mill Creek', `# ${HEADER}`, ROWS)],
    ['a row of units', lines('time,Temp', 'yyyy-mm-dd hh:mm,°C', ROWS)],
    ['a time column of any name', lines('Mill Creek,', 'observed,Temp (°C)', ROWS)],
    [
      "pandas' index",
      lines(
        `,${HEADER}`,
        ROWS.map((row, i) => `${i},${row}`),
      ),
    ],
    ["pandas' unnamed time index", lines(',Temp (°C)', ROWS)],
    [
      "R's row names",
      lines(
        HEADER,
        ROWS.map((row, i) => `"${i + 1}",${row}`),
      ),
    ],
    [
      'notes with commas and line breaks',
      lines(`${HEADER},note`, `${ROWS[0]},"cleaned,\n""twice"""`, `${ROWS[1]},5" down`, `${ROWS[2]},`),
    ],
    [
      'a quote that never closes',
      lines(`${HEADER},note`, `${ROWS[0]},"cleaned`, `${ROWS[1]},"ok"`, `${ROWS[2]},`),
    ],
  ])('%s', async (_, content) => {
    const record = await read(content, UTC)
    expect([timesOf(record), valuesOf(record), record.unit, record.warnings]).toEqual([
      ['2024-03-14T00:00', '2024-03-14T00:15', '2024-03-14T00:30'],
      [1.5, -2.25, 3],
      '°C',
      [],
    ])
  })

  test('no header: the first row is data', async () => {
    const record = await read(lines(ROWS), UTC)
    expect([record.name, valuesOf(record), record.warnings]).toEqual(['column 2', [1.5, -2.25, 3], []])
  })

  test('numbers as names', async () => {
    expect(
      valuesOf(
        await read(
          lines(
            'time,0.5,1.0',
            ROWS.map((row) => `${row},9`),
          ),
          { column: '1.0' },
        ),
      ),
    ).toEqual([9, 9, 9])
  })
})

describe('reports by line', () => {
  test.each([
    [
      'a footer',
      [HEADER, ROWS, 'Mean,0.75', 'Provisional data.'],
      /lines 5-6: skipped 2 rows with no readable time, such as "Mean,0.75"/,
    ],
    ['a garbled first row', [HEADER, '2024-0,7', ROWS], /line 2: skipped 1 row with no readable time/],
    [
      'words in the second row',
      [HEADER, ROWS[0], 'ERROR,sensor fault', ROWS.slice(1)],
      /line 3: skipped 1 row/,
    ],
    [
      'words that mention time',
      [HEADER, ROWS[0], 'Time changed,by operator', ROWS.slice(1)],
      /line 3: skipped 1 row/,
    ],
    ['a comment', [HEADER, ROWS[0], '#2024-03-14 00:10,99', ROWS.slice(1)], /line 3: skipped 1/],
    ['the header again', [HEADER, ROWS[0], HEADER, ROWS.slice(1)], /line 3: skipped 1 repeat of the header/],
    ['rows out of order', [HEADER, ROWS[1], '', ROWS[2], ROWS[0]], /line 5: 1 row out of order/],
    [
      'extra cells',
      [HEADER, ROWS[0], `${ROWS[1]},checked`, ROWS[2]],
      /line 3: 1 row with more cells than the header/,
    ],
  ])('%s', async (_, parts, warning) => {
    const record = await read(lines(...parts), UTC)
    expect([valuesOf(record), record.warnings]).toEqual([[1.5, -2.25, 3], [expect.stringMatching(warning)]])
  })

  test('repeated times, which are all kept in their order', async () => {
    const record = await read(lines(HEADER, ROWS, '2024-03-14 00:15,9'), UTC)
    expect(valuesOf(record)).toEqual([1.5, -2.25, 9, 3])
    expect(warningsOf(record)[1]).toMatch(
      /^site.csv, lines 3, 5: 2 rows with a repeated time whose values conflict/,
    )
    const copied = await read(lines(HEADER, ROWS, '2024-03-14 00:15,-2.25'), UTC)
    expect(warningsOf(copied)[1]).toMatch(/^site.csv, line 5: 1 row with a repeated time and no new value/)
  })

  test('a file cut off in a row', async () => {
    const record = await read(`time,a,b\n${ROWS[0]},1\n2024-03-14 00:15,1.`, { column: 'a', ...UTC })
    expect(record.warnings).toEqual([expect.stringMatching(/line 3: the file ends in the middle of a row/)])
  })

  test('rows swallowed by a pair of stray quotes', async () => {
    const record = await read(
      lines(`${HEADER},note`, `${ROWS[0]},"lowered`, `${ROWS[1]},`, `${ROWS[2]},by 5"`),
      UTC,
    )
    expect(record.warnings).toEqual([expect.stringMatching(/line 2: .*stray quotation mark/)])
  })

  test('a later header in another zone', async () => {
    const part = (zone, clock) => [`"Date Time, GMT${zone}",v`, `2024-03-14 ${clock},1`]
    const record = await read(lines(part('-08:00', '00:00'), part('-07:00', '02:00')))
    expect(timesOf(record)).toEqual(['2024-03-14T08:00', '2024-03-14T09:00'])
    expect(record.warnings).toEqual([expect.stringMatching(/line 3: a new header begins here/)])
  })

  test('a later header that moves the column, or drops it', async () => {
    const text = lines(
      'time,a,b',
      '2024-03-14 00:00,1,10',
      'time,b,c,a',
      '2024-03-14 01:00,20,0,2',
      'time,b',
      '2024-03-14 02:00,30',
      '2024-03-14 03:00,40',
    )
    expect(valuesOf(await read(text, { column: 'b' }))).toEqual([10, 20, 30, 40])
    const record = await read(text, { column: 'a' })
    expect(valuesOf(record)).toEqual([1, 2])
    expect(record.warnings.join()).toMatch(
      /lines 6-7: skipped 2 rows under a later header that has no column "a"/,
    )
  })
})

test('rows are split alike wherever a chunk ends', () => {
  const cell = fc.string({ unit: fc.constantFrom('a', '1', 'é', ',', '"', '\n', '\r\n', ' '), maxLength: 5 })
  const table = fc.array(fc.array(cell, { minLength: 2, maxLength: 4 }), { minLength: 1, maxLength: 5 })
  const property = fc.property(table, fc.constantFrom('\n', '\r\n', '\r'), fc.nat(), (cells, end, cut) => {
    const quoted = (text) => (/[",\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text)
    const bytes = Buffer.from(cells.map((row) => row.map(quoted).join(',') + end).join(''))
    const found = []
    const row = new ByteRow('x', ',')
    const visit = () => void found.push(textsOf(row))
    const rest = row.visitAll(bytes.subarray(0, cut % (bytes.length + 1)), false, visit)
    row.visitAll(bytes.subarray(rest), true, visit)
    expect(found).toEqual(cells.map((texts) => texts.map((text) => text.trim())))
  })
  fc.assert(property, { seed: 8, numRuns: 1000 })
})

test.each([
  ['UTF-8', (text) => text],
  ['UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
])('a %s file of several chunks keeps every row and its line number', async (_, encode) => {
  const start = Date.UTC(2024, 0)
  const rows = Array.from(
    { length: 40_000 },
    (_, i) => `${new Date(start + i * 61_000).toISOString()},${i / 8},"é ${i}"`,
  )
  const record = await read(encode(lines('time,v,note', rows, 'end')))
  expect(record.dataX.length).toBe(rows.length)
  expect(record.dataX.every((time, i) => time === start + i * 61_000 && record.dataY[i] === i / 8)).toBe(true)
  expect(record.warnings).toEqual([expect.stringMatching(/line 40002: skipped 1 row/)])
})
