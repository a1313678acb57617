import { describe, expect, test } from 'vitest'
import { titleOf } from '../../kernel/figures/record-picture'
import { readTable } from '../../kernel/files'
import { read, scratchFile, timesOf, valuesOf, warningsOf } from './scratch'
import { clock, date, workbook } from './workbook'

const UTC = { timeZone: 'UTC' }
const lines = (...rows) => `${rows.join('\n')}\n`

describe('a date written once a day', () => {
  const HEADER = 'Date,Time,Stage'
  const TIMES = ['2024-06-01T08:00', '2024-06-01T09:00', '2024-06-02T07:00', '2024-06-02T09:00']
  const TEXT = lines(HEADER, '2024-06-01,08:00,1', ',09:00,2', '2024-06-02,07:00,3', ',09:00,4')

  test.each([
    ['text', TEXT],
    [
      'a workbook',
      workbook({
        Stage: [
          HEADER.split(','),
          [date(45444), clock(8 / 24), 1],
          [null, clock(9 / 24), 2],
          [date(45445), clock(7 / 24), 3],
          [null, clock(9 / 24), 4],
        ],
      }),
    ],
  ])('serves the rows below it, in %s', async (_, content) => {
    const record = await read(content, UTC)
    expect([timesOf(record), valuesOf(record)]).toEqual([TIMES, [1, 2, 3, 4]])
    expect(warningsOf(record)).toEqual([
      expect.stringContaining('3, 5: 2 rows with no date, given the date above'),
    ])
  })

  test('serves a table too', async () => {
    const table = await readTable(scratchFile(TEXT), UTC)
    expect(table.column('Date')).toEqual(TIMES.map((time) => new Date(`${time}Z`)))
  })

  test('serves whole days of readings under a title', async () => {
    const rows = Array.from({ length: 96 * 15 }, (_, i) => {
      const time = new Date(Date.UTC(2024, 5, 1) + i * 900_000).toISOString()
      return `${i % 96 ? '' : time.slice(0, 10)},${time.slice(11, 16)},${i}`
    })
    const record = await read(lines('Mill Creek', HEADER, ...rows), UTC)
    expect([...record.dataX]).toEqual(rows.map((_, i) => Date.UTC(2024, 5, 1) + i * 900_000))
  })

  test('does not reach past midnight, nor to a total', async () => {
    const rows = [
      '2024-06-01,23:00,1',
      ',01:00,2',
      ',23:30,3',
      '2024-06-03,08:00,4',
      ',,10',
      'Mean,,2',
      ',09:00,5',
    ]
    const record = await read(lines(HEADER, ...rows), UTC)
    expect(valuesOf(record)).toEqual([1, 4])
    expect(warningsOf(record)).toEqual([expect.stringContaining('lines 3-4, 6-8: skipped 5 rows')])
  })

  test('may stand in the row of another site', async () => {
    const rows = ['2024-06-01,08:00,B,1', '2024-06-02,10:00,A,2', ',09:00,B,3']
    const record = await read(lines('Date,Time,Site,Stage', ...rows), { ...UTC, where: { site: 'B' } })
    expect(timesOf(record)).toEqual(['2024-06-01T08:00', '2024-06-02T09:00'])
  })
})

test('rows that `where` leaves out for an empty cell are reported', async () => {
  const text = lines('Site,Date,Stage', 'A,2024-06-01,1', ',2024-06-02,2', 'B,2024-06-01,3', ',,')
  expect(warningsOf(await read(text, { ...UTC, where: { site: 'A' } }))).toEqual([
    expect.stringContaining('line 3: left out 1 row with a value and nothing in "Site"'),
  ])
})

describe('months', () => {
  test.each([
    ['Date', '2023-12', '2024-01'],
    ['Month', '12/2023', '1/2024'],
    ['Period', 'Dec 2023', 'January-2024'],
  ])('%s: %s', async (name, first, second) => {
    const record = await read(lines(`${name},Flow`, `${first},1.5`, `${second},2`), UTC)
    expect(timesOf(record)).toEqual(['2023-12-01T00:00', '2024-01-01T00:00'])
    expect(warningsOf(record)).toEqual([expect.stringContaining('timed at their first day')])
  })

  test('are not a date that was cut short, the number of a sample, or a water year', async () => {
    expect(valuesOf(await read(lines('Date,Flow', '2024-01-05,1', '2024-01,2', '2024-01-07,3')))).toEqual([
      1, 3,
    ])
    const table = await readTable(scratchFile(lines('Sample,Flow', '2024-01,1', '2024-02,2')))
    expect(table.column('Sample')).toEqual(['2024-01', '2024-02'])
    await expect(read(lines('Year,Flow', '2010-11,1', '2011-12,2'))).rejects.toThrow('is not a date')
  })
})

test.each([
  ['Date,Time', ['2024-06-01,10:00-10:15', '2024-06-01,10:15-10:30'], '10:15', /read as spans/],
  ['Time', ['2024-06-01 10:00-10:15', '2024-06-01 10:15-10:30'], '10:15', /read as spans/],
  ['Date,Time', ['2024-06-01,9.00', '2024-06-01,9.50'], '09:50', /"9.50" were read as hours and minutes/],
  ['Date,Time', ['2024-06-01,9', '2024-06-01,9.3'], '09:18', /"9.3" were read as decimal hours/],
  ['Date,Time', ['2024-05-31,1030 hrs', '2024-06-01,0930 hrs'], '00:00', /midnight, without "Time"/],
  ['Date,By,Visited', ['2024-05-31,x,10:30', '2024-06-01,x,9:30'], '00:00', /\["Date", "Visited"\]/],
])('a doubtful time of day is reported: %s %s', async (header, rows, last, warning) => {
  const record = await read(lines(`${header},Flow`, ...rows.map((row) => `${row},1.5`)), UTC)
  expect([timesOf(record)[1], warningsOf(record)]).toEqual([
    `2024-06-01T${last}`,
    [expect.stringMatching(warning)],
  ])
})

test('a time in seconds is how long something took, not a time of day', async () => {
  const text = lines('Date,Time (s),Volume', '2024-06-01,12,5', '2024-06-02,14,5')
  expect(timesOf(await read(text, { column: 'Volume' }))).toEqual(['2024-06-01T00:00', '2024-06-02T00:00'])
})

test('a column of AM and PM completes the times of a workbook', async () => {
  const rows = [
    ['Time', 'AM/PM', 'Flow'],
    [date(45444 + 1.5 / 24), 'PM', 1],
  ]
  expect(timesOf(await read(workbook({ Flow: rows }), UTC))).toEqual(['2024-06-01T13:30'])
})

test("a change in a result's unit is reported", async () => {
  const text = lines('Date,Value,Result Unit', '2024-01-01,1,mg/L', '2024-01-02,2000,ug/L')
  expect(warningsOf(await read(text, UTC))).toEqual([expect.stringContaining('holds "mg/L", "ug/L"')])
})

test.each([
  ['Stage [m]', undefined, 'Stage [m]'],
  ['Depth m', undefined, 'Depth m'],
  ['"Temp, °F (LGR S/N: 1)"', undefined, 'Temp, °F (LGR S/N: 1)'],
  ['Stream', 'm', 'Stream (m)'],
  ['Stage [m]', 'ft', 'Stage [m] (ft)'],
])('the title of %s gives its unit once', async (name, unit, title) => {
  expect(titleOf(await read(lines(`Date,${name}`, '2024-01-01,1'), { unit }))).toBe(title)
})

describe('a zone in a name', () => {
  const file = (name) => lines(`${name},Flow`, '2024-06-01 10:00,1')

  test.each(['Time UTC–07:00', 'time_utc_minus_7', 'Time (Etc/GMT+7)'])(
    '%s is seven hours west',
    async (name) => {
      const record = await read(file(name))
      expect([timesOf(record), record.warnings]).toEqual([['2024-06-01T17:00'], []])
    },
  )

  test.each(['Date.Time..GMT.07.00', 'date_time_gmt_07_00', 'Time UTC 7', 'Date (est.)'])(
    '%s does not say which, so timeZone does',
    async (name) => {
      expect(warningsOf(await read(file(name)))).toEqual([expect.stringContaining('Pass timeZone')])
      expect(timesOf(await read(file(name), { timeZone: '-07:00' }))).toEqual(['2024-06-01T17:00'])
    },
  )

  test.each(['Date.Time..GMT.00.00', 'TimeUTC.1'])('%s is UTC', async (name) => {
    expect(timesOf(await read(file(name), { timeZone: '-07:00' }))).toEqual(['2024-06-01T10:00'])
  })
})

test('an offset that may count minutes is not taken for hours without a word', async () => {
  const file = (offset) => lines('Time,utc_offset,Flow', `2024-06-01 10:00,${offset},1`)
  expect(warningsOf(await read(file(-300)))).toEqual([expect.stringContaining('"-300" was read as -03:00')])
  await expect(read(file(-420))).rejects.toThrow('no time could be read')
})

describe('a value is not taken from its neighbour', () => {
  const SPACED = lines(
    'Date        Stage  Flow  Note',
    '2024-01-01   1.00  20.0',
    '2024-01-02         30.0',
    '2024-01-03         35.0  ice',
    '2024-01-04   1.20  25.0  ok',
    '2024-01-05',
    '2024-01-06   1.30    NA',
  )

  test.each([
    ['Stage', [1, NaN, NaN, 1.2, NaN, 1.3]],
    ['Flow', [20, NaN, NaN, 25, NaN, NaN]],
  ])('between spaces: %s', async (column, values) => {
    const record = await read(SPACED, { ...UTC, column })
    expect([valuesOf(record), warningsOf(record)]).toEqual([
      values,
      [expect.stringContaining('lines 3-4: 2 rows whose cells do not line up')],
    ])
  })

  test('in a table, which says so', async () => {
    const { warnings } = await readTable(scratchFile(SPACED), UTC)
    expect(warnings).toEqual([
      expect.stringContaining('lines 3-4: 2 rows whose cells may be under the wrong'),
    ])
  })

  test('after a comma in a remark', async () => {
    const rows = ['2024-01-01,ok,1.5,2.5', '2024-01-02,wet, muddy,3.5,4.5', '2024-01-03,ok,1.5,2.6']
    const record = await read(lines('Date,Note,Stage,Flow', ...rows), { ...UTC, column: 'Flow' })
    expect(valuesOf(record)).toEqual([2.5, NaN, 2.6])
  })
})
