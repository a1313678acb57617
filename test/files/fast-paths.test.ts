// The fast ways through text must give just what the plain way gives.
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { readTable } from '../../kernel/files'
import { sourceOf } from '../../kernel/files/bytes/byte-source'
import { openSheet } from '../../kernel/files/bytes/open-sheet'
import { tableWith } from '../../kernel/files/layout/table-with'
import { planOf, readPlanned } from '../../kernel/files/records/read-columns'
import { scratchFile } from './scratch'

const ODD = [
  '',
  'NaN',
  ' 7',
  '7 ',
  '-',
  '.',
  '-0.0',
  '5.',
  '.5',
  '007',
  '1e3',
  '"2.5"',
  '"a\nb"',
  '"',
  '#',
  'Ice',
  '1,5',
  '1234567890.1234567',
]
const pad = (number) => String(number).padStart(2, '0')
const TIMES = [
  (day, hour, minute) => `2024-11-0${day} ${pad(hour)}:${pad(minute)}`,
  (day, hour, minute) => `"11/0${day}/2024 ${hour % 12 || 12}:${pad(minute)}:07 ${hour < 12 ? 'AM' : 'PM'}"`,
  (day, hour, minute) => `2024-11-0${day}T${pad(hour)}:${pad(minute)}:00.25${hour < 9 ? '-06' : '-07'}:00`,
  (day, hour, minute) => `${hour === 5 ? '' : `2024-11-0${day}`};${hour}:${pad(minute)}`,
]

test('runs of plain rows', async () => {
  let taken = 0
  const read = async (text, withRuns) => {
    const options = { columns: ['a', 'b'], timeZone: 'America/Denver', dayFirst: false }
    const sheet = await openSheet(sourceOf('site.csv', Buffer.from(text)), options)
    const counted = (runs) => runs && { ...runs, take: (...run) => runs.take(...run) && ++taken > 0 }
    const scan = (visit, columns, runs) => sheet.scan(visit, columns, withRuns ? counted(runs) : undefined)
    return readPlanned(planOf(await tableWith({ ...sheet, scan }, options), options), options)
  }
  const slips = fc.array(fc.tuple(fc.nat(149), fc.nat(5), fc.constantFrom(...ODD)), { maxLength: 8 })
  const property = fc.asyncProperty(
    fc.nat(3),
    fc.constantFrom('\n', '\r\n', ';\n'),
    slips,
    async (kind, end, slips) => {
      const rows = Array.from({ length: 150 }, (_, k) => [
        String(k),
        TIMES[kind](2 + Math.floor(k / 36), Math.floor(((k % 36) * 2) / 3), (k * 40) % 60),
        ...[(Math.sin(k) * 9).toFixed(2), String(k - 70), k % 50 < 20 ? 'bad' : ''],
      ])
      for (const [row, column, text] of slips) rows[row][column] = text
      const text = [['no', kind === 3 ? 'date;time' : 'time', 'a', 'b', 'a_flag'], ...rows]
        .map((row) => row.join(';') + end)
        .join('')
      const [fast, plain] = await Promise.all(
        [true, false].map((withRuns) => read(text, withRuns).catch(String)),
      )
      expect(fast).toEqual(plain)
    },
  )
  await fc.assert(property, { seed: 21, numRuns: 80 })
  expect(taken).toBeGreaterThan(200)
})

test("a wide table's cells and texts are a narrow one's", async () => {
  const cells = ['1.50', '-3', '0.001', '120', ...ODD.filter((text) => text !== '"')]
  const read = (padding) =>
    readTable(
      scratchFile(
        [cells.map((_, k) => `c${k}`), cells, cells.map(() => '2.25')]
          .map((row, k) => `${row.join(';')}${(k ? ';1' : ';x').repeat(padding)}\n`)
          .join(''),
      ),
    )
  const [narrow, wide] = [await read(0), await read(40)]
  for (const name of narrow.columns)
    expect([wide.column(name), wide.text(name)]).toEqual([narrow.column(name), narrow.text(name)])
  expect(wide.rows).toMatchObject(narrow.rows)
  expect([wide.rows[0].c0, wide.text('c0')[0]]).toEqual([1.5, '1.50'])
})
