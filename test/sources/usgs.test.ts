import { existsSync, readFileSync } from 'node:fs'
import path from 'node:path'
import { describe, expect, it } from 'vitest'
import { defaultScriptName } from '../../kernel/editor/script-name'
import { writeSeries } from '../../kernel/files'
import { usgs } from '../../kernel/sources'
import { temporaryFolder } from '../temporary-folder'
import { HOUR, JUNE, reading, SERIES, T0, usgsPage } from './replies'
import { serve } from './server'

const SITE = 'USGS-00000001'

it('reads values, units, approval and qualifiers, and keeps the digits', async () => {
  const rows = [
    reading(0, '8.40', { approval_status: 'Approved' }),
    reading(1, null, { qualifier: ['ICE'] }),
    reading(2, '0', { qualifier: ['NEW', 'ESTIMATED'] }),
    reading(3, 'Eqp'),
  ]
  const { options, requests } = await serve(usgsPage(rows))
  const record = await usgs.read('00000001', { ...options, ...JUNE, parameter: '00060' })
  expect(requests[0].path).toBe('/collections/continuous/items')
  expect(requests[0].query).toMatchObject({
    ...{ monitoring_location_id: SITE, parameter_code: '00060', limit: '50000' },
    time: '2024-06-01T00:00:00Z/2024-06-30T00:00:00Z',
  })
  expect([[...record.dataY], [...record.quality], record.unit]).toEqual([
    [8.4, NaN, 0, NaN],
    [3, 5, 0, 5],
    'ft^3/s',
  ])
  expect(rows.map((_, i) => record.qualifiersAt(i).join())).toEqual([
    'Approved',
    'ICE,Provisional',
    'ESTIMATED,NEW,Provisional',
    'Eqp,Provisional',
  ])
  expect(record.warnings).toEqual([expect.stringContaining('"Eqp"')])
  expect(defaultScriptName(record)).toBe('USGS.00000001_00060_a1a1a1a1.qc.json')
  const file = path.join(temporaryFolder(), 'flow.csv')
  await writeSeries(record, file)
  expect(readFileSync(file, 'utf8')).toContain(',8.40,8.40,')
})

it("never mixes a site's sensors", async () => {
  const other = 'b2'.repeat(16)
  const { options } = await serve(usgsPage([reading(0, '1'), reading(0, '2', { time_series_id: other })]))
  await expect(usgs.read(SITE, options)).rejects.toThrow(new RegExp(`${SERIES}.*${other}`))
  const { records, unknownIds } = await usgs.fetch([SITE, 'USGS-00000002'], options)
  expect(records.map((record) => [...record.dataY])).toEqual([[1], [2]])
  expect(new Set(records.map(defaultScriptName)).size).toBe(2)
  expect(unknownIds).toEqual(['USGS-00000002'])
})

it('sorts daily values, and times them at the start of the day in the zone', async () => {
  const { options, requests } = await serve(
    usgsPage([reading(0, '2', { time: '2024-06-02' }), reading(0, '1', { time: '2024-06-01' })]),
  )
  const record = await usgs.read(SERIES, { ...options, ...JUNE, daily: true, timeZone: '+10:00' })
  expect([requests[0].path, requests[0].query.time]).toEqual([
    '/collections/daily/items',
    '2024-06-01/2024-06-30',
  ])
  expect([[...record.dataX], [...record.dataY], record.warnings]).toEqual([
    [T0 - 10 * HOUR, T0 + 14 * HOUR],
    [1, 2],
    [],
  ])
})

it('warns of a parameter that a site lacks', async () => {
  const { options } = await serve(usgsPage([reading(0, '1')]))
  const { warnings } = await usgs.fetch(SITE, { ...options, ...JUNE, parameter: ['00060', '00056'] })
  expect(warnings).toEqual([expect.stringContaining(`sent nothing for ${SITE} 00056 from`)])
})

it('finds a snapshot whether its one parameter was text or a list', async () => {
  const { options } = await serve(usgsPage([reading(0, '1')]))
  const given = { ...options, ...JUNE, snapshot: path.join(temporaryFolder(), 'flow.json') }
  await usgs.fetch(SITE, { ...given, parameter: ['00060'] })
  expect((await usgs.fetch(SITE, { ...given, parameter: '00060' })).fromSnapshot).toBe(true)
})

it('splits a long window, and takes the shared end once', async () => {
  const { options } = await serve(({ query }) => {
    const ends = query.time.split('/')
    const isTooLong = Date.parse(ends[1]) - Date.parse(ends[0]) > 1100 * 24 * HOUR
    return isTooLong ? { status: 400 } : usgsPage(ends.map((time) => reading(0, '1', { time })))
  })
  const record = await usgs.read(SITE, { ...options, start: '2015-01-01', end: '2024-01-01' })
  expect([record.dataX.length, record.beginTime, record.endTime]).toEqual([
    5,
    new Date('2015-01-01'),
    new Date('2024-01-01'),
  ])
})

describe('paging', () => {
  const page = (hours, next?) =>
    usgsPage(
      hours.map((hour) => reading(hour, String(hour))),
      next && `/items?${next}`,
    )
  const repeating = (_, number) => page([0, 1], `cursor=${number}`)

  it.each([
    ['no link', [page([0, 1], 'cursor=a'), page([2])], 2, 3, 0],
    ['no features', [page([0, 1], 'cursor=a'), page([], 'cursor=b')], 2, 2, 0],
    ['an offset after a cursor', [page([0, 1], 'cursor=a'), page([2, 3], 'offset=2')], 2, 4, 0],
    ['an offset after the only page', [page([0, 1], 'offset=2'), page([1], 'cursor=a')], 2, 2, 0],
    ['the end of pages by offset', [page([0], 'offset=1'), page([1], 'offset=2'), page([2])], 3, 3, 0],
  ])('stops at %s', async (_, pages, ...expected) => {
    const { options, requests } = await serve(pages)
    const record = await usgs.read(SITE, options)
    expect([requests.length, record.dataX.length, record.warnings.length]).toEqual(expected)
  })

  it.each([
    ['a link seen before', [page([0], 'cursor=a'), page([1], 'cursor=b'), page([2], 'cursor=a')], 3],
    ['new links to old rows', [repeating], 2],
  ])('fails at %s, and saves no snapshot of the part', async (_, pages, count) => {
    const { options, requests } = await serve(pages)
    const snapshot = path.join(temporaryFolder(), 'flow.json')
    await expect(usgs.read(SITE, { ...options, snapshot })).rejects.toThrow('cannot be read whole')
    expect([requests.length, existsSync(snapshot)]).toEqual([count, false])
  })

  it('fails as a whole when a page fails', async () => {
    const { options } = await serve([
      page([0], 'cursor=a'),
      { status: 400, json: { description: 'Bad cursor' } },
    ])
    await expect(usgs.read(SITE, options)).rejects.toThrow('Bad cursor')
  })
})

it("lists a site's series, and marks those that read cannot take", async () => {
  const series = [
    { id: SERIES, data_type: 'Continuous values' },
    { id: 'b2'.repeat(16), data_type: 'Daily values' },
    { id: 'c3'.repeat(16), data_type: 'Peaks' },
    { id: '00000000-0000-4000-8000-00000000000a', data_type: 'Field measurements' },
  ]
  const { options, requests } = await serve(usgsPage(series))
  expect(await usgs.describe(SITE, options)).toEqual(
    series.map((one, k) => ({ ...one, readable: ['continuous', 'daily', false, false][k] })),
  )
  expect(requests[0].path).toBe('/collections/combined-metadata/items')
})

it('refuses a lost leading zero, and a change of unit', async () => {
  const { options } = await serve(usgsPage([reading(0, '1'), reading(1, '1', { unit_of_measure: 'm^3/s' })]))
  await expect(usgs.read('1646500', options)).rejects.toThrow('leading zero')
  await expect(usgs.read(SITE, { ...options, parameter: 60 })).rejects.toThrow('five digits')
  await expect(usgs.read(SITE, options)).rejects.toThrow('"m^3/s" where the unit "ft^3/s"')
})
