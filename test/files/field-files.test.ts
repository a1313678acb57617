// Made-up files in the less usual shapes that loggers, agencies and spreadsheets give them.
import { describe, expect, test } from 'vitest'
import { qualifiersOf, read, timesOf, valuesOf, warningsOf } from './scratch'

const UTC = { timeZone: 'UTC' }

describe('records side by side', () => {
  const rows = '2024-01-01 10:00,1.1,2024-03-01 08:00,50\n2024-01-01 10:15,1.2,2024-03-01 09:00,60\n'

  test.each(['Date,Stage,Date,Flow', 'Date,Stage,Date.1,Flow'])(
    'each has its own times: %s',
    async (header) => {
      const timesIn = async (column) => timesOf(await read(`${header}\n${rows}`, { column }))
      expect(await timesIn('Stage')).toEqual(['2024-01-01T10:00', '2024-01-01T10:15'])
      expect(await timesIn('Flow')).toEqual(['2024-03-01T08:00', '2024-03-01T09:00'])
    },
  )

  test('and its own times of day', async () => {
    const text = `Date,Time,Stage,Date,Time,Flow\n${rows.replaceAll(' ', ',')}`
    expect(timesOf(await read(text, { column: 'Flow' }))).toEqual(['2024-03-01T08:00', '2024-03-01T09:00'])
  })

  test('where the names do not settle it, the user must', async () => {
    const text = `Time A,Stage,Time B,Flow\n${rows}`
    await expect(read(text, { column: 'Flow' })).rejects.toThrow('timeColumn as one of: "Time A", "Time B"')
    expect(timesOf(await read(text, { column: 'Flow', timeColumn: 'Time B' }))[0]).toBe('2024-03-01T08:00')
  })

  test.each([
    ['date', '1/14/2024'],
    ['time of max', '2024-01-14 09:41'],
    ['local time', '2024-01-14 03:00'],
  ])('a later column called %s is not another record', async (name, cell) => {
    const text = `time UTC,a,${name},b\n2024-01-14 10:00,1,${cell},2\n`
    expect(timesOf(await read(text, { column: 'b' }))).toEqual(['2024-01-14T10:00'])
  })

  test("Aquarius' bulk export names its series, and none is taken unasked", async () => {
    const text = `#Bulk Export - Points as recorded\n,Stage.Best@1,,Stage.Best@2,
Timestamp (UTC+12:00),Value (m),Qualifiers,Value (m),Qualifiers\n2024-06-04 13:00:00,5.1,ICE,1.2,EST\n`
    await expect(read(text)).rejects.toThrow('one of: "Stage.Best@1", "Stage.Best@2"')
    const record = await read(text, { column: 'Stage.Best@2' })
    expect([valuesOf(record), record.unit, qualifiersOf(record)]).toEqual([[1.2], 'm', [['EST']]])
  })
})

test.each([
  ['a time of day on day 0', 'Date,Time,v\n2024-06-14 00:00:00,1899-12-30 13:00:00,1', '13:00'],
  ['the clock before the date', 'Time,v\n13:00:00 14/06/2024,1', '13:00'],
  ['a gauge called West', 'Time (West gauge),v\n2024-06-14 13:00,1', '13:00'],
  ['a zone spelt out', 'Date-Time (Mountain Daylight Time),v\n2024-06-14 13:00,1', '19:00'],
  ['ODM2', 'valueid,datavalue,valuedatetime,valuedatetimeutcoffset\n7,1,2024-06-14 13:00,-7', '20:00'],
  ['TOACI1', '"TOACI1","Mill","T"\n"TMSTAMP","RECNBR","v"\n"2024-06-14 13:00:00",0,1', '13:00'],
])('%s', async (_, text, clock) => {
  const record = await read(text)
  expect([timesOf(record), valuesOf(record)]).toEqual([[`2024-06-14T${clock}`], [1]])
})

test("the Z that R puts on a spreadsheet's time of day is not a zone", async () => {
  const text =
    'Date,Time,v\n2024-06-14T00:00:00Z,1899-12-31T13:00:00Z,1\n2024-06-14T00:00:00Z,1899-12-31T13:15:00Z,1'
  expect(timesOf(await read(text, { timeZone: '-07:00' }))).toEqual(['2024-06-14T20:00', '2024-06-14T20:15'])
})

test('a two-digit year comes first, though the first day is thousands of rows long', async () => {
  const stamp = (i) => new Date(Date.UTC(2024, 5, 14) + i * 60_000).toISOString().slice(2, 16)
  const rows = Array.from({ length: 1500 }, (_, i) => `${stamp(i).replace('T', ' ').replaceAll('-', '/')},1`)
  const times = timesOf(await read(`time,v\n${rows.join('\n')}`))
  expect([times[0], times.at(-1)]).toEqual(['2024-06-14T00:00', '2024-06-15T00:59'])
  expect(warningsOf(await read(`time,v\n${rows[0]}`, UTC))).toEqual([
    expect.stringContaining('read as 2014-06-24. If it is 2024-06-14'),
  ])
})

test.each([
  ['#,Date-Time (MDT),Ch: 1 - Temperature   (°C)', 'Temperature', '°C'],
  ['#,"Date Time, GMT -0700","Temp, (*F)"', 'Temp', '°F'],
  ['#,"Date Heure, GMT+02:00","Temp., °C (LGR S/N: 1)"', 'Temp', '°C'],
  ['Line#,Date,"Water Level (M-WL04 2:2-4), meters, Mill"', 'Water Level', 'meters'],
  ['Serial Number\n1\nIdentification\nLEVEL\nUnit\nm\n,Date,LEVEL', 'level', 'm'],
])('a logger names its channel: %s', async (header, column, unit) => {
  const record = await read(`${header}\n1,2024-06-14 13:00,1.5\n`, { column })
  expect([valuesOf(record), record.unit]).toEqual([[1.5], unit])
})

describe('Campbell', () => {
  const table = (unit, row) => `"TOA5","Mill"\n"TIMESTAMP","Lvl"\n"TS","${unit}"\n"","Smp"\n${row}\n`

  test('a unit that changes between joined files is reported', async () => {
    const joined = (unit) => read(table('feet', '2024-03-14,3.28') + table(unit, '2024-03-15,1'), UTC)
    expect(warningsOf(await joined('m')).join()).toContain('line 8: the unit changes from "feet" to "m"')
    expect(warningsOf(await joined('feet')).join()).not.toContain('unit changes')
  })

  test.each([7999, -7999, -6999])('%d, the end of its range, gets a word', async (value) => {
    const record = await read(table('m', `2024-03-14,${value}`), UTC)
    expect(warningsOf(record)).toEqual([expect.stringContaining(`pass noDataValue: ${value}`)])
  })
})

describe('USGS', () => {
  const rdb = (...lines) => lines.join('\n').replaceAll('|', '\t')

  test('a sample keeps its zone and its remark', async () => {
    const record = await read(
      rdb(
        'agency_cd|sample_dt|sample_tm|sample_start_time_datum_cd|remark_cd|result_va',
        'USGS|2020-03-14|10:30|MDT|<|0.04',
      ),
    )
    expect([timesOf(record), qualifiersOf(record)]).toEqual([['2020-03-14T16:30'], [['<']]])
  })

  test('a peak has its time where that is known, and its codes', async () => {
    const record = await read(
      rdb(
        'agency_cd|peak_dt|peak_tm|peak_va|peak_cd',
        'USGS|1990-03-14||40|2,5',
        'USGS|1991-03-14|13:30|30|',
      ),
      UTC,
    )
    expect(timesOf(record)).toEqual(['1990-03-14T00:00', '1991-03-14T13:30'])
    expect(qualifiersOf(record)).toEqual([['2', '5'], []])
    expect(warningsOf(record)).toEqual(['site.csv, line 2: 1 date with no time of day, read as midnight.'])
  })

  test("a second site's rows need that site's column", async () => {
    const site = (n) => [`agency_cd|site_no|datetime|${n}_00060`, `USGS|0${n}|2024-01-01|5`]
    await expect(read(rdb(...site(1), ...site(2)), { where: { site_no: '02' } })).rejects.toThrow(
      'under a later header that has no column "1_00060"',
    )
  })

  test.each([
    [
      'dataRetrieval',
      '"","agency_cd","Date","X_00060","X_00060_cd"\n"1","USGS",2024-01-01,5,"A e"',
      undefined,
    ],
    [
      'the Water Data API',
      `x,y,monitoring_location_id,time,value,unit_of_measure,qualifier\n-111,41,USGS-01,2024-01-01,5,ft^3/s,"['A', 'e']"`,
      'ft^3/s',
    ],
  ])('a CSV from %s', async (_, text, unit) => {
    const record = await read(text)
    expect([valuesOf(record), qualifiersOf(record), record.unit]).toEqual([[5], [['A', 'e']], unit])
  })
})

test('a long table of several characteristics is not passed off as one', async () => {
  const text = 'date,CharacteristicName,result\n2024-01-01,Nitrate,0.3\n2024-01-01,pH,7.1\n'
  await expect(read(text)).rejects.toThrow('where: { "CharacteristicName": "Nitrate" }')
})

test.each([
  ['an index', ',datetime,temp,temp_raw,quality,qualifiers,unit\n0,2024-01-01,5,6,3,A|e,m'],
  ['another order and case', 'UNIT,QUALIFIERS,QUALITY,TEMP_RAW,TEMP,DATETIME\nm,A|e,3,6,5,2024-01-01'],
])('our own export, saved again with %s, keeps its notes', async (_, text) => {
  const record = await read(text)
  expect([valuesOf(record), [...record.quality], qualifiersOf(record), record.unit]).toEqual([
    [5],
    [3],
    [['A', 'e']],
    'm',
  ])
})

test.each(['', '\n'])("Python's JSON, with its bare NaN", async (gap) => {
  const rows = ['NaN', '-Infinity', '2'].map((value, i) => `{"time": "2024-01-0${i + 1}", "NaN v": ${value}}`)
  const record = await read(`[${gap}${rows.join(`,${gap}`)}${gap}]`)
  expect([record.name, valuesOf(record), qualifiersOf(record)]).toEqual([
    'NaN v',
    [NaN, NaN, 2],
    [[], ['-Infinity'], []],
  ])
})

test.each([
  ['#,"Date Time, GMT-05:00"\n1,2024-01-01 10:00', 'has no column of numbers'],
  ['ResultTime,Result,ResultQualifiers\n', 'has a header but no rows of data'],
])('%j holds no series', (text, message) => expect(read(text)).rejects.toThrow(message))
