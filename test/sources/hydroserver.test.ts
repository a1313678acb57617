import fc from 'fast-check'
import { describe, expect, it, onTestFinished, vi } from 'vitest'
import { defaultScriptName } from '../../kernel/editor/script-name'
import { applyScript, ObservationRecord } from '../../kernel/engine'
import { hydroserver } from '../../kernel/sources'
import { API_KEY, CLEAN, hydroServer, LOADER_KEY, LOGIN, RAW } from './hydroserver-server'
import { HOUR, T0 } from './replies'

const at = (hour) => T0 + hour * HOUR
const rows = () => [1, 99, 3, -999, 5, 6].map((value, hour) => [at(hour), value, hour === 3 ? ['ICE'] : []])

describe('reading', () => {
  it('reads the whole datastream, page by page, with its unit, no-data value and qualifiers', async () => {
    const { options, requests } = await hydroServer(rows())
    const {
      records: [record],
      table,
      window,
    } = await hydroserver.fetch(RAW, { ...options, pageSize: 2 })
    expect([requests.length, window]).toEqual([4, null])
    expect([record.name, record.unit, record.noDataValue]).toEqual(['Temperature, raw', 'degC', -999])
    expect(await record.select.missing().indices()).toEqual([3])
    expect(record.qualifiersAt(3)).toEqual(['ICE'])
    expect(table.rows[3]).toMatchObject({
      value: null,
      qualifiers: 'ICE',
      location: 'Creek',
      parameter: 'Temperature',
    })
    expect(defaultScriptName(record)).toBe(`HydroServer.${RAW}.qc.json`)
    expect([...(await hydroserver.read(RAW, { ...options, start: at(1), end: at(2) })).dataY]).toEqual([
      99, 3,
    ])
  })

  it('reads from the beginning when only the end is given', async () => {
    const { options, requests } = await hydroServer([0, 24 * 30, 24 * 60].map((hour) => [at(hour), hour, []]))
    expect([...(await hydroserver.read(RAW, { ...options, end: at(720) })).dataY]).toEqual([0, 720])
    expect(requests[1].query).not.toHaveProperty('phenomenon_time_min')
    expect([...(await hydroserver.read(RAW, { ...options, end: at(720), lookback: '7d' })).dataY]).toEqual([
      720,
    ])
  })

  it('fails if the data changes between pages, or if the pages repeat', async () => {
    const { options, state } = await hydroServer(rows())
    state.fault = ({ query }) => void (query.page === '2' && state.rows[RAW].shift())
    await expect(hydroserver.read(RAW, { ...options, pageSize: 2 })).rejects.toThrow('changed on the server')
    state.fault = ({ query }) =>
      query.page && { json: { phenomenonTime: ['2024-06-01T00:00:00Z'], result: [1] } }
    await expect(hydroserver.read(RAW, options)).rejects.toThrow('pages repeat')
  })

  it('tells a private datastream from a server without this API', async () => {
    const { options, endpoint } = await hydroServer(rows())
    await expect(hydroserver.read(RAW.replace(/a$/, 'f'), options)).rejects.toThrow('it is private')
    await expect(hydroserver.read(RAW, { endpoint: `${endpoint}/api/ogc` })).rejects.toThrow(
      'does not offer the API',
    )
    await expect(hydroserver.read('../users', options)).rejects.toThrow('UUID')
  })
})

describe('logging in', () => {
  it('is asked for by a datastream that is not visible', async () => {
    const { options, state } = await hydroServer(rows())
    state.hidden = [RAW, CLEAN]
    await expect(hydroserver.read(RAW, options)).rejects.toThrow(/not visible.*Log in/)
    expect((await hydroserver.read(RAW, { ...options, ...LOGIN })).dataX.length).toBe(6)
    for (const id of [RAW, CLEAN]) {
      const empty = await hydroserver.read(id, { ...options, ...LOGIN, start: at(50), end: at(60) })
      expect(empty.warnings).toEqual([expect.stringContaining('has no values')])
    }
  })

  it('happens once for many reads, a plan and its write, and logging out ends the token', async () => {
    const { options, state } = await hydroServer(rows())
    const given = { ...options, ...LOGIN }
    const [record] = await Promise.all(Array.from({ length: 32 }, () => hydroserver.read(RAW, given)))
    const plan = await hydroserver.planWrite(record, CLEAN, given)
    await plan.confirm(plan.code)
    expect([state.logins, state.tokens.size]).toEqual([1, 1])
    await expect(hydroserver.read(RAW, { ...given, password: 'wrong' })).rejects.toThrow('login failed')
    await hydroserver.logOut()
    expect(state.tokens.size).toBe(0)
  })

  it('happens again when the token has gone stale', async () => {
    const { options, state } = await hydroServer(rows())
    await hydroserver.read(RAW, { ...options, ...LOGIN })
    state.tokens.clear()
    expect((await hydroserver.read(RAW, { ...options, ...LOGIN })).dataX.length).toBe(6)
    expect(state.logins).toBe(2)
  })

  it('ends by itself a minute after the last call', async () => {
    const { options, state } = await hydroServer(rows())
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] })
    onTestFinished(() => void vi.useRealTimers())
    await hydroserver.read(RAW, { ...options, ...LOGIN })
    const loggedOut = new Promise((resolve) => (state.fault = ({ method }) => void resolve(method)))
    vi.advanceTimersByTime(60_000)
    expect([await loggedOut, state.tokens.size]).toEqual(['DELETE', 0])
  })
})

describe('writing', () => {
  async function edited(clean?) {
    const server = await hydroServer(rows(), clean)
    const record = await hydroserver.read(RAW, server.options)
    await record.select.above(50).interpolate({ note: 'Spike' })
    await record.select.at([1]).addQualifiers('ESTIMATED')
    await record.select.at([0, 5]).delete()
    const plan = (more?, id = CLEAN) =>
      hydroserver.planWrite(record, id, { ...server.options, ...LOGIN, ...more })
    return { ...server, record, plan }
  }
  const CORRECTED = [
    [at(1), 2, ['ESTIMATED']],
    [at(2), 3, []],
    [at(3), -999, ['ICE']],
    [at(4), 5, []],
  ]

  it('writes the series, its qualifiers and a history that replays to it, once confirmed', async () => {
    const outside = [
      [at(-1), 0, []],
      [at(6), 7, []],
    ]
    const { plan, state, writes, options } = await edited([outside[0], ...rows(), outside[1]])
    const first = await plan({ description: 'June' })
    expect(first.counts).toEqual({ added: 0, changed: 1, removed: 2, unchanged: 3, protected: 0 })
    expect(first.notes.join()).toMatch(/new qualifier codes: ESTIMATED.*4 operations/)
    expect(writes()).toEqual([])
    await first.confirm(first.code)
    expect(state.rows).toEqual({ [RAW]: rows(), [CLEAN]: [outside[0], ...CORRECTED, outside[1]] })
    expect(state.histories).toMatchObject([{ sourceDatastreamId: RAW, managedDatastreamId: CLEAN }])
    expect(state.sessions).toMatchObject([
      { status: 'committed', description: expect.stringMatching(/^June /) },
    ])

    const { operations } = state.sessions[0]
    expect(operations.map(({ order, comment }) => [order, comment])).toEqual([
      [1, undefined],
      [2, 'Spike'],
      [3, undefined],
      [4, undefined],
    ])
    const replayed = await hydroserver.read(RAW, options)
    const steps = operations.map((step) => ({ method: step.operationType, args: step.arguments }))
    const window = { startDate: new Date(at(0)).toISOString(), endDate: new Date(at(5)).toISOString() }
    await applyScript(replayed, { version: '1', createdAt: window.endDate, window, operations: steps })
    expect([...replayed.dataY]).toEqual([2, 3, -999, 5])

    const count = writes().length
    expect(await (await plan()).confirm(first.code)).toMatch(/^Nothing was written/)
    expect(writes().length).toBe(count)
  })

  it('commits nothing after a failure, and finishes when planned again', async () => {
    const { plan, state } = await edited()
    state.fault = ({ path }) =>
      path.endsWith('bulk-create') && {
        status: 422,
        json: { detail: [{ loc: ['body', 'data'], msg: 'Bad' }] },
      }
    const first = await plan()
    await expect(first.confirm(first.code)).rejects.toThrow('body.data: Bad')
    state.fault = ({ path }) => path.endsWith('bulk-create') && { status: 201, text: '' }
    const second = await plan()
    await expect(second.confirm(second.code)).rejects.toThrow('Read back, the datastream differs')
    expect(state.sessions).toMatchObject([{ status: 'in_progress' }])
    state.fault = undefined
    const third = await plan()
    expect(third.notes.join()).toContain('replaces an unfinished session')
    await third.confirm(third.code)
    expect([state.rows[CLEAN], state.sessions]).toMatchObject([CORRECTED, [{ status: 'committed' }]])
  })

  it('does not repeat a request that may have opened a session', async () => {
    const { plan, state, writes } = await edited()
    state.fault = ({ method, path }) => method === 'POST' && path.endsWith('sessions') && { status: 502 }
    const first = await plan()
    await expect(first.confirm(first.code)).rejects.toThrow('HTTP 502')
    expect(writes().filter(({ path }) => path.endsWith('sessions')).length).toBe(1)
  })

  it('writes no values if the raw data changes as the session opens', async () => {
    const { plan, state } = await edited()
    const first = await plan()
    state.fault = ({ method, path }) =>
      void (method === 'POST' && path.endsWith('sessions') && state.rows[RAW].shift())
    await expect(first.confirm(first.code)).rejects.toThrow('changed just now')
    expect([state.rows[CLEAN], state.sessions]).toEqual([[], []])
  })

  it("refuses the raw datastream, changed raw data, another's session, a key, and an old server", async () => {
    const { plan, state, writes } = await edited()
    await expect(plan({}, RAW)).rejects.toThrow('That is the raw datastream')
    await expect(plan({ email: undefined, password: undefined, apiKey: API_KEY })).rejects.toThrow(
      'only from a login',
    )
    state.histories.push({ id: RAW, sourceDatastreamId: RAW })
    state.sessions.push({ id: RAW, status: 'in_progress', createdBy: { name: 'technician' } })
    await expect(plan()).rejects.toThrow(/in progress.*technician/)
    state.rows[RAW][2][1] = 3.5
    await expect(plan()).rejects.toThrow('first near 2024-06-01 02:00')
    state.fault = ({ path }) => path.includes('quality-control') && { status: 404, text: '' }
    await expect(plan()).rejects.toThrow('history: false')
    expect(writes()).toEqual([])
  })

  it.each([
    [RAW, /raw datastream has times with microseconds.*history: false/],
    [CLEAN, /microseconds.*another datastream/],
  ])('warns of microseconds in %s, and writes nothing that they would make wrong', async (id, refusal) => {
    const { plan, state, options } = await edited()
    const last = '2024-06-01T05:00:00.000500Z'
    state.fault = ({ path, query }) =>
      path.endsWith(`${id}/observations`) &&
      // A window that ends on the whole millisecond leaves the point out.
      query.phenomenon_time_max !== '2024-06-01T05:00:00Z' && {
        json: { phenomenonTime: [last], result: [6] },
        headers: { 'x-total-count': 1, 'x-total-pages': 1 },
      }
    expect((await hydroserver.read(id, options)).warnings).toEqual([expect.stringContaining('microseconds')])
    await expect(plan()).rejects.toThrow(refusal)
  })

  it('says when it overwrites the named source, blanks a value, or goes beyond the raw data', async () => {
    const { options } = await hydroServer(rows())
    const record = new ObservationRecord({ datetimes: [at(4), at(5)], dataValues: [NaN, 6] })
    await record.addPoints([[at(6), 7]])
    const plan = await hydroserver.planWrite(record, RAW, {
      ...options,
      ...LOGIN,
      source: RAW,
      history: false,
    })
    expect(plan.notes.join()).toMatch(/overwrites the data.*writes 1 point beyond.*loses 1 value/)
  })

  it('says what HydroServer cannot hold', async () => {
    const { options } = await hydroServer([])
    const plan = (value, code = 17) => {
      const record = new ObservationRecord(
        { datetimes: [T0], dataValues: [value], quality: [code] },
        { unit: 'degF' },
      )
      return hydroserver.planWrite(record, CLEAN, { ...options, apiKey: API_KEY, history: false })
    }
    expect((await plan(1)).notes.join()).toMatch(/in degC and the record in degF.*1 point flagged rejected/)
    expect((await plan(1, 5)).notes.join()).toMatch(/1 point flagged.* missing/)
    await expect(plan(-999)).rejects.toThrow("the datastream's no-data value")
  })

  it("leaves the server with the record's points, and its own beyond the raw data, whatever it had", async () => {
    const { options, state } = await hydroServer([])
    const hours = (length) => fc.subarray([...Array(length).keys()])
    const check = async (theirs, deleted, shift) => {
      state.rows[CLEAN] = theirs.map((hour) => [at(hour), 50, []])
      const record = new ObservationRecord({ datetimes: [2, 3, 4, 5].map(at), dataValues: [2, NaN, 4, 5] })
      if (shift) await record.select.at([3]).shift(shift, 'h')
      if (deleted.length > 0) await record.select.at(deleted).delete()
      const expected = new Map(theirs.filter((hour) => hour < 2 || hour > 5).map((hour) => [at(hour), 50]))
      record.dataX.forEach((time, i) => expected.set(time, record.dataY[i] || -999))
      const plan = await hydroserver.planWrite(record, CLEAN, { ...options, apiKey: API_KEY, history: false })
      await plan.confirm(plan.code)
      expect(new Map(state.rows[CLEAN])).toEqual(expected)
    }
    await fc.assert(fc.asyncProperty(hours(10), hours(4), fc.nat(3), check), { seed: 8, numRuns: 30 })
  })

  it('leaves alone the rows that do not differ, with the fields that it cannot send', async () => {
    const hours = [...Array(9).keys()]
    const theirs = hours.map((hour) => [at(hour), hour, [], 'result_time'])
    const { options, state } = await hydroServer([], theirs)
    const record = new ObservationRecord({ datetimes: hours.map(at), dataValues: hours })
    await record.select.at([1, 2, 7]).add(10)
    await record.select.at([4]).delete()
    await record.addPoints([[at(5.5), 5.5]])
    const plan = await hydroserver.planWrite(record, CLEAN, { ...options, apiKey: API_KEY, history: false })
    await plan.confirm(plan.code)
    expect(state.rows[CLEAN].map((row) => row[1])).toEqual([0, 11, 12, 3, 5, 5.5, 6, 17, 8])
    expect(state.rows[CLEAN].filter((row) => row[3]).map((row) => row[1])).toEqual([0, 3, 5, 6, 8])
  })

  it('adds points with a Data Loader key, and says why that key cannot change one', async () => {
    const { options, state, writes } = await hydroServer(rows(), [rows()[0], rows()[2]])
    const record = await hydroserver.read(RAW, options)
    const write = async () => {
      const plan = await hydroserver.planWrite(record, CLEAN, {
        ...options,
        apiKey: LOADER_KEY,
        history: false,
      })
      return plan.confirm(plan.code)
    }
    await write()
    expect([state.rows[CLEAN], writes().length]).toEqual([rows(), 1])
    await record.select.at([1]).set(2)
    await expect(write()).rejects.toThrow(/HTTP 403.*Data Loader/)
  })

  it('splits a long series into requests that the server accepts', async () => {
    const { options, state, writes } = await hydroServer([])
    const code = 'Q'.repeat(250)
    const hours = [...Array(10_000).keys()]
    state.rows[CLEAN] = hours.map((hour) => [at(hour + 0.5), 0, []]).slice(0, -1)
    const record = new ObservationRecord({
      datetimes: hours.map(at),
      dataValues: hours,
      qualifiers: hours.map(() => [code]),
    })
    const plan = await hydroserver.planWrite(record, CLEAN, { ...options, apiKey: API_KEY, history: false })
    await plan.confirm(plan.code)
    expect(
      writes()
        .map(({ path }) => path.split('/').at(-1))
        .join(),
    ).toBe('result-qualifiers,bulk-delete,bulk-create,bulk-create')
    expect(state.rows[CLEAN].map(([time]) => time)).toEqual(hours.map(at))
  })
})
