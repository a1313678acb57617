// Files that a slip of the hand, a spreadsheet or a join has damaged.
import { readFileSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { ObservationRecord } from '../../kernel/engine'
import { readTable, writeSeries } from '../../kernel/files'
import { inspectFile } from '../../kernel/files/inspect'
import { qualifiersOf, read, scratchFile, timesOf, valuesOf } from './scratch'
import { date, workbook } from './workbook'

const UTC = { timeZone: 'UTC' }
const lines = (...rows) => rows.join('\n')
const warned = async (content, options) => (await read(content, { ...UTC, ...options })).warnings.join('\n')

describe('dates', () => {
  const dated = (header, ...days) => lines(`${header},q`, ...days.map((day) => `${day}/2024,1`))

  test('one stray date that turns the rest round is named', async () => {
    const days = ['01/03', '02/03', '03/13', '04/03']
    expect(await warned(dated('Date', ...days))).toContain('only because of "03/13/2024" on line 4')
    expect(await warned(dated('Date (dd/mm/yyyy)', ...days))).toContain('the header says otherwise')
  })

  test('a record that runs into the 13th, or out of the 31st, is no slip', async () => {
    expect(await warned(dated('Date', '11/03', '12/03', '13/03'))).toBe('')
    expect(await warned(dated('Date', '03/31', '04/01', '04/02'))).toBe('')
  })

  test('a workbook with only its early dates converted is doubted', async () => {
    const [JANUARY_3, MARCH_20] = [45294, 45371]
    const book = (serial) =>
      workbook({
        Data: [
          ['date', 'q'],
          [date(serial), 1],
          ['13/03/2024', 2],
          ['14/03/2024', 3],
        ],
      })
    expect(await warned(book(JANUARY_3))).toContain('may have swapped their day and month')
    expect(await warned(book(MARCH_20))).not.toContain('swapped')
  })
})

describe('numbers', () => {
  const column = (...cells) => lines('date\tq', ...cells.map((cell, k) => `2024-01-0${k + 1}\t${cell}`))

  test.each([
    [['987', '1,234', '1,26', '1,300'], '"1,234" and the numbers like it'],
    [['0.987', '0.995', '1,002', '1.010'], 'line 4: 1 number read in thousands'],
    [['0,987', '0,995', '1.002', '1,010'], 'line 4: 1 number read in thousands'],
  ])('%j gets a warning', async (cells, text) => expect(await warned(column(...cells))).toContain(text))

  test.each([
    [['987.5', '1,002', '1,300.5']],
    [['10', '2,420', '8.6', '1,300']],
    [['0,987', '1,002', '1,01']],
  ])('%j gets none', async (cells) => expect(await warned(column(...cells))).toBe(''))

  test.each([
    ['nitrate,flag', '0.4,ok', '0.05,<'],
    ['nitrate,remark', '0.4,', '0.05,<'],
    ['nitrate,nitrate_qualifier,lead,lead_qualifier', '0.4,,1,<', '0.05,<,2,'],
  ])('a sign under %s is kept', async (header, first, second) => {
    const record = await read(lines(`date,${header}`, `2024-01-01,${first}`, `2024-02-01,${second}`), {
      column: 'nitrate',
    })
    expect([valuesOf(record), qualifiersOf(record)]).toEqual([
      [0.4, 0.05],
      [[], ['<']],
    ])
  })
})

describe('the autumn hour in a long table', () => {
  async function hoursOf(rows, footer = []) {
    const text = lines(
      'site,time,v',
      ...rows.map((row) => `${row.replace(' ', ',2024-11-03 ')},1`),
      ...footer,
    )
    const table = await readTable(scratchFile(text), { timeZone: 'America/Denver' })
    const hours = table
      .column('time')
      .slice(0, rows.length)
      .map((time) => time.toISOString().slice(11, 16))
    return [hours.join(' '), /does not settle/.test(table.warnings.join())]
  }
  const NIGHT = ['00:00', '01:00', '01:00', '02:00']

  test('is settled for each site in turn', async () =>
    expect(await hoursOf(['A', 'B'].flatMap((site) => NIGHT.map((time) => `${site} ${time}`)))).toEqual([
      '06:00 07:00 08:00 09:00 06:00 07:00 08:00 09:00',
      false,
    ]))

  test('is not made of sites that share a time', async () => {
    expect(await hoursOf(['A 01:15', 'B 01:15', 'C 01:15'])).toEqual(['07:15 07:15 07:15', true])
    expect(await hoursOf(['A 00:00', 'B 00:00', 'A 01:00', 'B 01:00'])).toEqual([
      '06:00 06:00 07:00 07:00',
      true,
    ])
  })

  test('is settled newest first, above a total', async () =>
    expect(
      await hoursOf(
        NIGHT.toReversed().map((time) => `A ${time}`),
        ['all,Total,4'],
      ),
    ).toEqual(['09:00 08:00 07:00 06:00', false]))
})

describe('files joined end to end', () => {
  const SWAPPED = lines(
    'time,temp,stage',
    '2024-06-01 00:00,15,1.1',
    'time,stage,temp',
    '2024-06-01 02:00,1.3,17',
  )

  test('are no table if their headers differ', () =>
    expect(readTable(scratchFile(SWAPPED), UTC)).rejects.toThrow('line 3: another header begins here'))

  test('are inspected by each header', async () =>
    expect((await inspectFile(scratchFile(SWAPPED), UTC)).report).toMatch(/temp +numbers +0 +15 +17\n/))

  test.each([
    ['# Time zone: UTC-07:00', '# Time zone: UTC-06:00'],
    ['UNIT: m', 'UNIT: ft'],
  ])('warn if %s becomes %s', async (first, second) => {
    const joined = (next) =>
      lines(first, 'time,v', '2024-06-01 00:00,1', next, 'time,v', '2024-06-01 03:00,3')
    expect(await warned(joined(second))).toContain(
      `line 4: "${second}" is not what the top of the file states`,
    )
    expect(await warned(joined(first))).not.toContain('top of the file')
  })

  test.each(['MonitoringLocationIdentifier', 'well', 'Gauge', 'analyte', 'flow_unit', 'no_data_value'])(
    'warn if %s changes',
    async (name) =>
      expect(await warned(lines(`${name},date,flow`, 'a,2024-01-01,1', 'b,2024-01-02,70'))).toContain(
        'read as one series',
      ),
  )
})

test('a column of readings called gage, or a unit in a footer, gets no such warning', async () =>
  expect(
    await warned(lines('date,gage,flow', '2024-01-01,1.2,5', '2024-01-02,1.3,6', 'Units: cfs'), {
      column: 'flow',
    }),
  ).not.toMatch(/one series|top of the file/))

describe('an audit file that pandas has saved again', () => {
  async function written(name) {
    const record = new ObservationRecord(
      { datetimes: [Date.UTC(2024, 0, 1), Date.UTC(2024, 0, 2)], dataValues: [1, 99] },
      { name: 'temp' },
    )
    await record.select.at([1]).delete()
    const file = scratchFile('', name)
    await writeSeries(record, file, { audit: true })
    return readFileSync(file, 'utf8')
  }
  const shown = (record) => [record.name, timesOf(record), valuesOf(record)]

  test('with an index', async () => {
    const text = (await written('a.csv'))
      .trim()
      .replace(/^\uFEFF/, '')
      .split('\n')
      .map((line, k) => `${k ? k - 1 : ''},${line}`)
    expect(shown(await read(lines(...text)))).toEqual(['temp', ['2024-01-01T00:00'], [1]])
  })

  test('with its times as numbers', async () => {
    const rows = JSON.parse(await written('a.json')).map((row) => ({
      ...row,
      datetime: Date.parse(row.datetime),
    }))
    expect(shown(await read(JSON.stringify(rows)))).toEqual(['temp', ['2024-01-01T00:00'], [1]])
  })
})
