// The binary files are those that fixtures/make.py wrote.
import fs from 'node:fs'
import path from 'node:path'
import { describe, expect, test } from 'vitest'
import { readSeries, readTable } from '../../kernel/files'
import { qualifiersOf, read, timesOf, valuesOf, verdictsOf, warningsOf } from './scratch'

const fixture = (name) => path.join(import.meta.dirname, 'fixtures', name)
const UTC = { timeZone: 'UTC' }
const TIMES = ['2024-03-14T12:00', '2024-03-14T12:15', '2024-03-14T12:30']

describe('what pandas, pyarrow and polars wrote', () => {
  test.each(fs.readdirSync(fixture('')).filter((name) => name.startsWith('series-')))('%s', async (name) => {
    const record = await readSeries(fixture(name))
    expect(valuesOf(record)).toEqual(Array.from({ length: 40 }, (_, row) => (1000 + row) / 100))
    expect([...record.dataX]).toEqual(valuesOf(record).map((_, row) => Date.UTC(2024, 2, 9, 12, 15 * row)))
    expect([record.timeZone, record.warnings]).toEqual(['America/Denver', []])
    expect((await readTable(fixture(name))).column('site')[39]).toBe('A')
  })

  test.each([
    ['D', '2024-01-01T00:00', '2024-01-02T00:00'],
    ['M', '2024-01-01T00:00', '2024-02-01T00:00'],
    ['Q', '2024-01-01T00:00', '2024-04-01T00:00'],
    ['Y', '2024-01-01T00:00', '2025-01-01T00:00'],
    ['h', '2024-01-01T00:00', '2024-01-01T01:00'],
    ['W', '2024-01-01T00:00', '2024-01-08T00:00'],
    ['Y-SEP', '2023-10-01T00:00', '2024-10-01T00:00'],
  ])('periods of %s are timed at their start', async (timeColumn, ...times) => {
    expect(timesOf(await readSeries(fixture('periods.parquet'), { timeColumn, ...UTC }))).toEqual(times)
  })
})

describe.each(['classic.nc', 'hdf.nc'])('NetCDF: %s', (name) => {
  test('packed values, their fill value, flags and zone', async () => {
    const record = await readSeries(fixture(name), { column: 'level' })
    expect([timesOf(record), valuesOf(record), record.unit, record.timeZone]).toEqual([
      TIMES,
      [1.5, NaN, -2.25],
      'm',
      '-07:00',
    ])
    expect(verdictsOf(record)).toEqual(['okay', 'missing', 'rejected'])
  })

  test('each depth is a series, and what was never written is missing', async () => {
    await expect(readSeries(fixture(name))).rejects.toThrow('"level", "temp depth=0.5", "temp depth=2".')
    expect(valuesOf(await readSeries(fixture(name), { column: 'temp depth=2' }))).toEqual([4, 4.5, NaN])
  })

  test('cut short', () =>
    expect(read(fs.readFileSync(fixture(name)).subarray(0, -20), { column: 'level' })).rejects.toThrow(
      /damaged or cut short/,
    ))
})

describe('workbooks', () => {
  test('.xls, with merged dates and a header of two rows', async () => {
    const low = await readSeries(fixture('merged.xls'), { column: 'Température Min', ...UTC })
    expect([timesOf(low), valuesOf(low), qualifiersOf(low)[2]]).toEqual([TIMES, [1.5, -2.25, NaN], ['Eis ❄']])
    expect(valuesOf(await readSeries(fixture('merged.xls'), { column: 'Max', ...UTC }))).toEqual([
      3, 1e-7, 1234567.891,
    ])
    const notes = await readTable(fixture('merged.xls'), { sheet: 'Notes' })
    expect(notes.text('note')).toEqual([1, 2, 3].map((row) => row + 'é❄'[row % 2].repeat(3000)))
  })

  test('a merged name stands in each of its rows', async () => {
    const record = await readSeries(fixture('merged.xlsx'), {
      column: 'Level (ft)',
      where: { Site: 'Weir' },
      ...UTC,
    })
    expect([valuesOf(record), record.unit, record.warnings]).toEqual([[4, 5], 'ft', []])
  })

  test('formulas that were never calculated are not zeros', async () => {
    const record = await readSeries(fixture('merged.xlsx'), {
      column: 'Level (m)',
      where: { Site: 'Mill' },
      ...UTC,
    })
    expect([valuesOf(record), record.warnings.join()]).toEqual([
      [NaN, NaN],
      expect.stringContaining('never calculated'),
    ])
  })
})

describe('documents', () => {
  const values = (code, site, ...readings) =>
    `<timeSeries><sourceInfo><siteCode>${site}</siteCode></sourceInfo><variable><variableCode>${code}</variableCode><variableName>Gage height, ft</variableName><timeScale><unit><unitAbbreviation>min</unitAbbreviation></unit></timeScale><unit><unitCode>ft</unitCode></unit><noDataValue>-999999.0</noDataValue></variable><values>${readings.map((value, k) => `<value qualifiers="P e" dateTime="2024-03-14T05:${k ? 15 : '00'}:00" timeOffset="-07:00">${value}</value>`).join('')}</values></timeSeries>`
  const first = (...series) =>
    `<?xml version="1.0"?><timeSeriesResponse>${series.join('')}</timeSeriesResponse>`
  const point = (inner) => `<w:point><w:MeasurementTVP>${inner}</w:MeasurementTVP></w:point>`
  const usgs = {
    sourceInfo: { siteCode: [{ value: '1' }] },
    variable: { variableCode: [{ value: '00065' }], unit: { unitCode: 'ft' }, noDataValue: -999999 },
    values: [
      {
        value: ['1.5', '-999999'].map((value, k) => ({ value, qualifiers: ['P'], dateTime: `${TIMES[k]}Z` })),
      },
    ],
  }

  test.each([
    ['WaterML 1', first(values('00065', '1', 1.5, -999999))],
    [
      'WaterML 2 at even steps',
      `<w:Collection xmlns:w="http://www.opengis.net/waterml/2.0"><om:observedProperty xlink:title="Stage"/><w:MeasurementTimeseries><w:baseTime>2024-03-14T13:00:00+01:00</w:baseTime><w:spacing>PT15M</w:spacing><w:defaultPointMetadata><w:uom code="ft"/></w:defaultPointMetadata>${point('<w:value>1.5</w:value>')}<w:point><w:MeasurementTVP><w:time>${TIMES[1]}Z</w:time><w:value xsi:nil="true"/></w:MeasurementTVP></w:point></w:MeasurementTimeseries></w:Collection>`,
    ],
    ['USGS JSON', JSON.stringify({ value: { timeSeries: [usgs] } })],
    [
      'GeoJSON',
      JSON.stringify({
        features: [1.5, null].map((value, k) => ({
          properties: { time: `${TIMES[k]}Z`, value, unit_of_measure: 'ft' },
        })),
      }),
    ],
    [
      "ERDDAP's JSON",
      JSON.stringify({
        table: {
          columnNames: ['time', 'h'],
          columnUnits: ['UTC', 'ft'],
          rows: [
            [`${TIMES[0]}Z`, 1.5],
            [`${TIMES[1]}Z`, null],
          ],
        },
      }),
    ],
    [
      'a web page',
      '<html><style>td{}</style><table><tr><td>Time Offset = -05:00:00<tr><th>Date Time<th>Depth&nbsp;(ft)<tr><td>2024-03-14 07:00<td><b>1.5</b><tr><td>2024-03-14 07:15<td></table>',
    ],
  ])('%s', async (_, text) => {
    const record = await read(text)
    expect([timesOf(record), valuesOf(record), record.unit]).toEqual([TIMES.slice(0, 2), [1.5, NaN], 'ft'])
  })

  test('WaterML 1 that has its zone only in dateTimeUTC, and a value under the limit', async () => {
    const marked = 'dateTimeUTC="2024-03-14T12:00:00" censorCode="lt"'
    const record = await read(first(values('1', '1', 0.1)).replace('timeOffset="-07:00"', marked))
    expect([timesOf(record), qualifiersOf(record)]).toEqual([[TIMES[0]], [['<', 'P', 'e']]])
  })

  test.each([
    ['columns', { h: { 1710417600000: 1.5, 1710418500000: 2 } }],
    ['index', { 1710417600000: { h: 1.5 }, 1710418500000: { h: 2 } }],
  ])("pandas' JSON by %s, with its times as keys", async (_, json) => {
    const record = await read(JSON.stringify(json))
    expect([timesOf(record), valuesOf(record)]).toEqual([TIMES.slice(0, 2), [1.5, 2]])
  })

  test('several series are never mixed, and each keeps its own times and qualifiers', async () => {
    const text = first(values('00065', 'A', 1, 2), values('00065', 'B', 3), values('00060', 'B', 4))
    await expect(read(text)).rejects.toThrow('"00065 A", "00065 B", "00060".')
    const record = await read(text, { column: '00065 B' })
    expect([valuesOf(record), qualifiersOf(record), warningsOf(record)]).toEqual([[3], [['P', 'e']], []])
  })

  test.each([
    ['{time: 1}', /JSON is damaged/],
    ["{'time': 1}", /JSON is damaged/],
    ['[1, 2', /JSON is damaged/],
    ['['.repeat(50_000), /JSON that is nested too deeply/],
    [
      `{"time":"2024-03-14","v":1}\n{"v":${'['.repeat(9000)}${']'.repeat(9000)}}`,
      /JSON that is nested too deeply/,
    ],
    [first(values('1', '1', 1)).slice(0, -30), /WaterML file is damaged/],
  ])('broken case %#', (text, message) => expect(read(text)).rejects.toThrow(message))
})
