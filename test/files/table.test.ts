import { inspect } from 'node:util'
import { describe, expect, test } from 'vitest'
import { readTable, Table } from '../../kernel/files'
import { loadTable } from '../../kernel/files/read-table'
import { scratchFile } from './scratch'

const SAMPLES =
  'Lab results\n\nsite;sampled;P (mg/L);note\n007;14/03/2024 09:30;0,50;None\n008;15/03/2024 10:00;<0,01;\n009;lost;NA;"a;b"\nResults are provisional until reviewed.\n'

describe('readTable', () => {
  test('gives numbers, dates, text and nulls, and keeps the cells as written', async () => {
    const table = await readTable(scratchFile(SAMPLES), { timeZone: '-03:00' })
    expect(table.rows).toEqual([
      { site: '007', sampled: new Date('2024-03-14T12:30Z'), 'P (mg/L)': 0.5, note: 'None' },
      { site: '008', sampled: new Date('2024-03-15T13:00Z'), 'P (mg/L)': '<0,01', note: null },
      { site: '009', sampled: 'lost', 'P (mg/L)': null, note: 'a;b' },
    ])
    expect([table.units, table.timeZone, table.lineOf(2)]).toEqual([{ 'P (mg/L)': 'mg/L' }, '-03:00', 6])
    expect([table.numbers('p'), table.text('p')]).toEqual([
      [0.5, NaN, NaN],
      ['0,50', '<0,01', 'NA'],
    ])
    expect(table.warnings).toEqual([
      expect.stringMatching(/line 7: skipped 1 line of text/),
      expect.stringMatching(/line 6: 1 cell of "sampled" with no readable time/),
    ])
    expect(() => table.column('N')).toThrow(/no column "N".*"site", "sampled"/)
  })

  test.each([
    [
      'a,b\n1,x\n2,\n',
      [
        { a: 1, b: 'x' },
        { a: 2, b: null },
      ],
    ],
    ['name\nMill Creek\nOak Run\n', [{ name: 'Mill Creek' }, { name: 'Oak Run' }]],
    ['flow\n1.5\n2.5\n', [{ flow: 1.5 }, { flow: 2.5 }]],
    [
      'a b\n1 2\n3 4\n',
      [
        { a: 1, b: 2 },
        { a: 3, b: 4 },
      ],
    ],
    [
      '1,2\n3,4\n',
      [
        { 'column 1': 1, 'column 2': 2 },
        { 'column 1': 3, 'column 2': 4 },
      ],
    ],
    [
      'site,ph\nA,7\nB,\n',
      [
        { site: 'A', ph: 7 },
        { site: 'B', ph: null },
      ],
    ],
    [
      'site,kind\nA,river\nB,lake\n',
      [
        { site: 'A', kind: 'river' },
        { site: 'B', kind: 'lake' },
      ],
    ],
    [
      'Survey,\nsite,ph\nA,7\nB,8\n',
      [
        { site: 'A', ph: 7 },
        { site: 'B', ph: 8 },
      ],
    ],
    ['site,ph\n', []],
    [
      'site,2024-03-14\nA,1\nB,2\n',
      [
        { site: 'A', '2024-03-14': 1 },
        { site: 'B', '2024-03-14': 2 },
      ],
    ],
    [
      'day,ph\n1,7\n2,8\n',
      [
        { day: 1, ph: 7 },
        { day: 2, ph: 8 },
      ],
    ],
    [
      'site,visit,ph\nA,,7\nB,pending,\nC,2024-03-14,8\n',
      [
        { site: 'A', visit: null, ph: 7 },
        { site: 'B', visit: 'pending', ph: null },
        { site: 'C', visit: new Date('2024-03-14'), ph: 8 },
      ],
    ],
  ])('needs no times: %j', async (text, rows) =>
    expect((await readTable(scratchFile(text))).rows).toEqual(rows),
  )

  test('joins a column of times to its column of dates', async () => {
    const table = await readTable(scratchFile('Date,Time,v\n2024-03-14,13:45,1\n2024-03-15,,2\n'))
    expect(table.rows).toEqual([
      { Date: new Date('2024-03-14T13:45Z'), Time: '13:45', v: 1 },
      { Date: new Date('2024-03-15'), Time: null, v: 2 },
    ])
  })

  test('refuses what is ambiguous, unless the caller will read the text itself', async () => {
    const file = scratchFile('date,v\n03/04/2024,"1,234"\n')
    await expect(readTable(file)).rejects.toThrow(/Pass dayFirst/)
    await expect(readTable(file, { dayFirst: true })).rejects.toThrow(/Pass decimalMark/)
    expect((await loadTable(file, { asText: true })).rows).toEqual([{ date: '03/04/2024', v: '1,234' }])
  })

  test('a column may have any name', async () => {
    const [row] = await readTable(scratchFile('__proto__,constructor\n1,2\n'))
    expect(Object.entries(row)).toEqual([
      ['__proto__', 1],
      ['constructor', 2],
    ])
  })
})

describe('Table', () => {
  const bundleOf = (table) => table[Symbol.for('Jupyter.display')]()

  test('is made from rows, and passes on its columns, units and zone', () => {
    const table = new Table([{ a: 1 }, { b: 'x' }], { units: { a: 'm' }, timeZone: '-07:00' })
    expect(JSON.stringify(table)).toBe('[{"a":1,"b":null},{"a":null,"b":"x"}]')
    expect(new Table([], table)).toMatchObject({
      length: 0,
      columns: ['a', 'b'],
      units: { a: 'm' },
      timeZone: '-07:00',
    })
    expect(() => new Table('rows')).toThrow(/needs an array of rows/)
  })

  test('shows its ends and its size, with times in its zone', () => {
    const rows = Array.from({ length: 1000 }, (_, i) => ({ time: new Date(i * 3_600_000), depth: i * 0.1 }))
    const lines = inspect(new Table(rows, { units: { depth: 'm' }, timeZone: '-07:00' })).split('\n')
    expect(lines.length).toBe(15)
    expect([lines[0], lines[4], lines.at(-1)]).toEqual([
      'time              depth (m)',
      '1969-12-31 20:00        0.3',
      '1,000 rows × 2 columns; times in -07:00',
    ])
  })

  test("shows a file's text as text", () => {
    const bundle = bundleOf(new Table([{ '<b>': '<img src=x>\u001b[2J' }]))
    expect(bundle['text/html']).not.toMatch(/<img|<b>/)
    expect(bundle['text/html']).toContain('&lt;img src=x&gt;')
    expect(bundle['text/plain']).not.toContain('\u001b')
  })
})
