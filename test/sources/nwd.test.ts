import { describe, expect, it, onTestFinished, vi } from 'vitest'
import { defaultScriptName } from '../../kernel/editor/script-name'
import { nwd } from '../../kernel/sources'
import { FLOW, HOUR, JUNE, LEVEL, LEVELS, nwdReply, T0 } from './replies'
import { failureOf, serve } from './server'

it('reads a series as a record, in UTC whatever the zone of the machine', async () => {
  vi.stubEnv('TZ', 'Asia/Tokyo')
  onTestFinished(() => void vi.unstubAllEnvs())
  const { options, requests } = await serve(LEVELS)
  const record = await nwd.read(LEVEL, { ...options, ...JUNE })
  expect(requests[0].query).toEqual({
    timezone: 'GMT',
    query: JSON.stringify([LEVEL]),
    startdate: '2024-06-01T00:00:00Z',
    enddate: '2024-06-30T00:00:00Z',
  })
  expect([[...record.dataX], [...record.dataY], [...record.quality]]).toEqual([
    [T0, T0 + HOUR],
    [21.5, 21.75],
    [0, 3],
  ])
  expect([record.name, record.unit, record.warnings]).toEqual([LEVEL, 'FT', []])
  expect(defaultScriptName(record)).toBe(`NWD_Dataquery.${LEVEL}.qc.json`)
})

it('gives several series as a long table, with nulls and short rows, and names the ids that are absent', async () => {
  const reply = nwdReply({
    [LEVEL]: [['2024-06-01T00:00:00', null, null], []],
    [FLOW]: [['2024-06-01T01:00:00', 1500]],
  })
  const { options } = await serve({ json: { ...reply.json, junk: 3 } })
  const result = await nwd.fetch([LEVEL, FLOW, 'DAM.No.Such.0.0.Id'], options)
  const rest = { location: 'DAM', quality: null, units: 'FT' }
  expect(result.table.rows).toEqual([
    { timestamp: new Date(T0), value: null, tsid: LEVEL, parameter: 'Elev-Lake', ...rest },
    { timestamp: new Date(T0 + HOUR), value: 1500, tsid: FLOW, parameter: 'Flow-In', ...rest },
  ])
  expect(result.unknownIds).toEqual(['DAM.No.Such.0.0.Id'])
  expect(result.record(FLOW.toLowerCase())).toBe(result.records[1])
  expect(() => result.record('x')).toThrow(`The result has ${LEVEL}, ${FLOW}.`)
})

it('warns of the empty reply, and does not fail', async () => {
  const { options } = await serve({ text: '\n{}' })
  const result = await nwd.fetch(LEVEL, options)
  expect([result.isEmpty, result.table.columns.length, result.unknownIds]).toEqual([true, 7, [LEVEL]])
  const record = await nwd.read(LEVEL, options)
  expect(record.dataX.length).toBe(0)
  expect(record.warnings[0]).toMatch(/unknown.*no data.*seasonal/)
})

it('reads only the series that was asked for, though the server matches parts of names', async () => {
  const { options } = await serve(
    nwdReply({ [`${LEVEL}2`]: [['2024-06-01T00:00:00', 9]], [LEVEL]: [['2024-06-01T00:00:00', 1]] }),
  )
  expect([...(await nwd.read(LEVEL.toLowerCase(), options)).dataY]).toEqual([1])
  await expect(nwd.read('DAM.Elev', options)).rejects.toThrow(/does not name one series.*RAW2/)
  const alias = await serve(LEVELS)
  expect((await nwd.read('DAM.Elev-Lake.Ave.1Hour.0.Best', alias.options)).name).toBe(LEVEL)
  const best = 'DAM.Elev-Lake.Ave.1Hour.0.Best'
  expect((await nwd.fetch(best, alias.options)).record(best).name).toBe(LEVEL)
})

it('describes without the values, and gives the raw reply whole', async () => {
  const { options } = await serve(LEVELS)
  expect((await nwd.describe(LEVEL, options)).DAM.timeseries[LEVEL]).toEqual({
    parameter: 'Elev-Lake',
    units: 'FT',
  })
  expect(await nwd.raw(LEVEL, options)).toEqual(LEVELS.json)
})

it('keeps what a server says as text when it shows a result', async () => {
  const { options } = await serve(nwdReply({ 'A.<img src=x>.B': [['2024-06-01T00:00:00', 1]] }))
  const html = (await nwd.fetch(LEVEL, options))[Symbol.for('Jupyter.display')]()['text/html']
  expect(html).toContain('img src=x')
  expect(html).not.toContain('<img')
})

it.each([
  ['an error sent with 200', { json: { error: 'Malformed query' } }, 'query', /Malformed query/],
  [
    'an error before a second document',
    { text: '\n{ "Error":"Bad \\"date\\"" }\n[]' },
    'query',
    /Bad "date"/,
  ],
  ['an error sent with 400', { status: 400, json: { error: 'No' } }, 'query', /No/],
  ['an error sent with 500', { status: 500, json: { error: 'Down' } }, 'http', /HTTP 500.*Down/],
  ["a proxy's page", { status: 404, text: '<html>' }, 'http', /HTTP 404/],
  ['a page sent with 200', { text: '<html>Log in' }, 'reply', /not JSON: "<html>Log in"/],
  ['a list', { json: [] }, 'query', /in place of an object/],
  ['an unreadable time', nwdReply({ [LEVEL]: [['soon', 1]] }), 'reply', /RADIO-RAW.*"soon" where a time/],
  ['a day that does not exist', nwdReply({ [LEVEL]: [['2024-02-30T00:00:00', 1]] }), 'reply', /a time/],
  ['an unreadable value', nwdReply({ [LEVEL]: [['2024-06-01T00:00:00', '']] }), 'reply', /a number/],
  ['local times', nwdReply({ [LEVEL]: [] }, { tz_offset: -8 }), 'reply', /not in UTC/],
])('refuses %s', async (_, reply, kind, message) => {
  const error = await failureOf(nwd.fetch(LEVEL, (await serve(reply)).options))
  expect([error.kind, error.message]).toEqual([kind, expect.stringMatching(message)])
})

describe('windows', () => {
  it.each([
    [{}, '2024-06-23T12:00:00Z', '2024-06-30T12:00:00Z'],
    [{ lookback: '90m' }, '2024-06-30T10:30:00Z', '2024-06-30T12:00:00Z'],
    [{ end: '2024-03-31', lookback: '1M' }, '2024-03-01T00:00:00Z', '2024-03-31T00:00:00Z'],
    [{ start: new Date(T0), lookback: '1y' }, '2024-06-01T00:00:00Z', '2024-06-30T12:00:00Z'],
    [
      { start: '2024-06-01', end: '2024-06-02T00:00:00+02:00', timeZone: '-07:00' },
      '2024-06-01T07:00:00Z',
      '2024-06-01T22:00:00Z',
    ],
  ])('%j', async (window, startdate, enddate) => {
    vi.setSystemTime('2024-06-30T12:00:00.500Z')
    onTestFinished(() => void vi.useRealTimers())
    const { options, requests } = await serve(LEVELS)
    const result = await nwd.fetch(LEVEL, { ...options, ...window })
    expect(requests[0].query).toMatchObject({ startdate, enddate })
    expect(result.window).toEqual({ start: new Date(startdate), end: new Date(enddate) })
  })

  it.each([
    [LEVEL, { ...JUNE, lookback: '1d' }, /at most two/],
    [LEVEL, { start: '2024-06-02', end: '2024-06-01' }, /after the end/],
    [LEVEL, { start: '2999-01-01' }, /in the future/],
    [LEVEL, { lookback: '-1d' }, /lookback must be/],
    [LEVEL, { lookback: '99999999y' }, /years 1 to 9999/],
    [LEVEL, { start: '06/01/2024' }, /start must be a time/],
    [LEVEL, { timezone: 'PST' }, /no option "timezone"/],
    [LEVEL, { retries: -1 }, /retries must be a whole number/],
    [[], {}, /needs an id/],
  ])('refuses %j with %j before any request', async (ids, given, message) => {
    const { options, requests } = await serve(LEVELS)
    await expect(nwd.fetch(ids, { ...options, ...given })).rejects.toThrow(message)
    expect(requests).toEqual([])
  })
})

it('splits an id into its parts', () => {
  expect(nwd.parseTsid(FLOW)).toEqual({
    ...{ location: 'DAM', parameter: 'Flow-In', type: 'Ave', interval: '~1Day', duration: '1Day' },
    ...{ version: 'CENWS-COMPUTED-REV', isRegular: false, source: 'CENWS-COMPUTED', isReviewed: true },
  })
  expect(nwd.parseTsid('A.Stage.Inst.15Minutes.0.Best')).toMatchObject({
    isRegular: true,
    source: null,
    isReviewed: null,
  })
  for (const bad of ['A.B', 'A..C.D.E.F', `${LEVEL}.x`]) expect(() => nwd.parseTsid(bad)).toThrow(/six parts/)
})
