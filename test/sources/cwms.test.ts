import { inspect } from 'node:util'
import { describe, expect, it } from 'vitest'
import { defaultScriptName } from '../../kernel/editor/script-name'
import { ObservationRecord } from '../../kernel/engine'
import { cwms } from '../../kernel/sources'
import { cwmsServer, KEY } from './cwms-server'
import { HOUR, JUNE, T0 } from './replies'
import { serve } from './server'

const ID = 'DAM.Stage.Inst.1Hour.0.Rev'
const PROTECTED_OKAY = -2147483645
const at = (hour) => T0 + hour * HOUR
const ROWS = [
  [at(0), 1, 0],
  [at(1), 99, 0],
  [at(2), 3, 3],
  [at(3), 4, PROTECTED_OKAY],
  [at(4), null, 5],
  [at(5), 6, 17],
]

describe('reading', () => {
  it('reads every page, with signed codes, and tells of progress and of rejected numbers', async () => {
    const { options, requests } = await cwmsServer({ [ID]: ROWS })
    const progress = []
    const record = await cwms.read(ID, {
      ...options,
      ...JUNE,
      unit: 'm',
      pageSize: 2,
      onProgress: (...now) => progress.push(now),
    })
    expect([[...record.dataY], [...record.quality]]).toEqual([
      [1, 99, 3, 4, NaN, 6],
      [0, 0, 3, 2147483651, 5, 17],
    ])
    expect(progress).toEqual([
      [2, 6],
      [4, 6],
      [6, 6],
    ])
    expect(requests[2].query).toMatchObject({
      office: 'SWT',
      unit: 'm',
      units: 'm',
      begin: '2024-06-01T00:00:00Z',
    })
    expect(record.warnings).toEqual([expect.stringContaining('1 point flagged rejected')])
    expect(defaultScriptName(record)).toBe(`CWMS.SWT_${ID}_m.qc.json`)
    expect(await cwms.describe(ID, { ...options, ...JUNE })).toEqual([{ name: ID, units: 'ft', total: 6 }])
    expect(
      (await cwms.raw(ID, { ...options, ...JUNE, pageSize: 4 })).map(({ values }) => values.length),
    ).toEqual([4, 2])
  })

  it.each([
    ['the same token', (number) => ({ values: [[at(number), 1, 0]], 'next-page': 'a' })],
    ['the same rows', (number) => ({ values: [[at(0), 1, 0]], 'next-page': `t${number}` })],
    ['no rows', (number) => ({ values: [], 'next-page': `t${number}` })],
  ])('does not page for ever through %s', async (_, page) => {
    const { options } = await serve((_, number) => ({ json: page(number) }))
    await expect(cwms.read(ID, { ...options, office: 'SWT' })).rejects.toThrow('pages repeat')
  })

  it('reads once an id that is given in two cases, and sends a token once after its word', async () => {
    const { options, requests } = await cwmsServer({ [ID]: ROWS })
    const { table } = await cwms.fetch([ID, ID.toUpperCase()], {
      ...options,
      ...JUNE,
      token: 'Bearer abcdefgh',
    })
    expect([table.rows.length, requests[0].headers.authorization]).toEqual([6, 'Bearer abcdefgh'])
  })

  it.each([1, 2, 5, 6, 9])('reads all of a series in another datum, %i rows at a time', async (pageSize) => {
    const { options } = await cwmsServer({ [ID]: [[at(-1), null, 5], ...ROWS, [at(6), null, 5]] })
    const record = await cwms.read(ID, { ...options, ...JUNE, start: at(-1), datum: 'NAVD88', pageSize })
    expect([...record.dataY]).toEqual([1, 99, 3, 4, NaN, 6])
  })

  it('refuses values that the server could not convert, and warns if it does not say', async () => {
    const read = async (datums) =>
      cwms.read(ID, { ...(await cwmsServer({ [ID]: ROWS }, { datums })).options, ...JUNE, datum: 'NAVD88' })
    await expect(read(['NGVD-29'])).rejects.toThrow(/could not convert.*NAVD88.*in NGVD-29/)
    expect((await read([])).warnings).toContainEqual(expect.stringContaining('may not be in NAVD88'))
  })

  it("gives an error's details", async () => {
    const json = {
      message: 'Bad Request',
      incidentIdentifier: '7',
      details: { 'missing query parameters': ['office'] },
    }
    const { options } = await serve({ status: 400, json })
    await expect(cwms.read(ID, { ...options, office: 'SWT' })).rejects.toThrow(
      'Bad Request; missing query parameters: office (incident 7)',
    )
  })

  it('names an unknown series, and asks for the office', async () => {
    const { options } = await cwmsServer({})
    await expect(cwms.read(ID, options)).rejects.toThrow(`Not found. (incident -12). Check the id ${ID}`)
    await expect(cwms.read(ID, { ...options, office: undefined })).rejects.toThrow('needs the office')
  })
})

describe('writing', () => {
  async function edited(settings?) {
    const server = await cwmsServer({ [ID]: ROWS }, settings)
    const record = await cwms.read(ID, { ...server.options, ...JUNE })
    await record.select.above(50).interpolate()
    const plan = (more?, id = ID) => cwms.planWrite(record, id, { ...server.options, apiKey: KEY, ...more })
    return { ...server, record, plan }
  }

  it('shows the change, and sends only that, only when confirmed, and only once', async () => {
    const { plan, posts, rowsOf, record } = await edited()
    const first = await plan()
    const code = record.quality[1]
    expect(first.counts).toEqual({ added: 0, changed: 1, removed: 0, unchanged: 5, protected: 0 })
    expect(first.changes.rows).toEqual([
      {
        time: new Date(at(1)),
        change: 'changed',
        before: 99,
        after: 2,
        'quality before': 0,
        'quality after': code,
      },
    ])
    expect(inspect(first)).toContain(`confirm('${first.code}')`)
    for (const wrong of [undefined, true, 'yes'])
      await expect(first.confirm(wrong)).rejects.toThrow('Nothing was written')
    expect(posts()).toEqual([])

    expect(await first.confirm(first.code)).toMatch(/^Wrote.*1 changed/)
    expect(posts()[0].query).toEqual({ 'store-rule': 'REPLACE_ALL', 'override-protection': 'false' })
    expect(posts()[0].body).toEqual({ name: ID, 'office-id': 'SWT', units: 'ft', values: [[at(1), 2, code]] })
    expect(rowsOf(ID)[1]).toEqual([at(1), 2, code])
    const again = await plan()
    expect(again.isEmpty).toBe(true)
    expect(await again.confirm(first.code)).toMatch(/^Nothing was written/)
    expect(posts().length).toBe(1)
  })

  it('refuses a plan that the server or the record has left behind', async () => {
    const { plan, posts, store, record } = await edited()
    const first = await plan()
    store.get(ID).set(at(1), [at(1), 2.5, 3])
    await expect(first.confirm(first.code)).rejects.toThrow('has changed since')
    const second = await plan()
    await record.select.at([0]).set(7)
    await expect(second.confirm(second.code)).rejects.toThrow('has changed since')
    expect(posts()).toEqual([])
  })

  it('sees a protected missing value at the end of the span, which the server trims by default', async () => {
    const blanked = [at(1), null, -2147483643]
    const { options, rowsOf } = await cwmsServer({ [ID]: [[at(0), 1, 0], blanked] })
    const record = new ObservationRecord(
      { datetimes: [at(0), at(1)], dataValues: [1, 2], quality: [0, PROTECTED_OKAY] },
      { unit: 'ft' },
    )
    const plan = await cwms.planWrite(record, ID, { ...options, apiKey: KEY })
    expect(plan.counts).toMatchObject({ added: 0, unchanged: 1, protected: 1 })
    await plan.confirm(plan.code)
    expect(rowsOf(ID)[1]).toEqual(blanked)
  })

  it('says so if the values were read in a datum that the series may not have', async () => {
    const { options } = await cwmsServer({ [ID]: ROWS })
    const record = await cwms.read(ID, { ...options, ...JUNE, datum: 'NAVD88' })
    const plan = await cwms.planWrite(record, `${ID}2`, { ...options, apiKey: KEY })
    expect(plan.notes).toContainEqual(expect.stringContaining('read in NAVD88, and is sent unconverted'))
  })

  it('leaves a protected value alone, even for a protected one, unless asked', async () => {
    const { plan, rowsOf, record, posts } = await edited()
    await record.select.at([3]).unprotect()
    await record.select.at([3]).set(40)
    await record.select.at([3]).protect()
    const gentle = await plan()
    expect(gentle.counts).toMatchObject({ changed: 1, protected: 1 })
    await gentle.confirm(gentle.code)
    expect(rowsOf(ID)[3]).toEqual(ROWS[3])
    const forced = await plan({ overrideProtection: true })
    expect(forced.notes).toEqual([
      expect.stringContaining('overwrites the data that the record was read from'),
      'Protection is overridden at 1 point.',
    ])
    await forced.confirm(forced.code)
    expect(posts()[1].query['override-protection']).toBe('true')
    expect(rowsOf(ID)[3]).toEqual([at(3), 40, record.quality[3] | 0])
  })

  it('blanks a deleted point, and not one that the record never had', async () => {
    const { options, rowsOf } = await cwmsServer({ [ID]: ROWS.slice(0, 3) })
    const record = new ObservationRecord(
      { datetimes: [at(0), at(2), at(3)], dataValues: [1, 3, 4] },
      { unit: 'ft' },
    )
    await record.select.at([0]).delete()
    await record.select.at([0]).set(-9999)
    const plan = await cwms.planWrite(record, ID, { ...options, apiKey: KEY })
    expect(plan.counts).toMatchObject({ added: 1, changed: 0, removed: 2 })
    await plan.confirm(plan.code)
    expect(rowsOf(ID).map(([, value, code]) => [value, code & 0x1f])).toEqual([
      [null, 5],
      [99, 0],
      [null, 5],
      [4, 0],
    ])
  })

  it("says what an earlier write's moved points leave behind, and removes them if asked", async () => {
    const { options, rowsOf } = await cwmsServer({})
    const record = new ObservationRecord(
      { datetimes: [0, 3, 6].map(at), dataValues: [1, 2, 3] },
      { unit: 'ft' },
    )
    const write = async (more?) => {
      const plan = await cwms.planWrite(record, ID, { ...options, apiKey: KEY, ...more })
      await plan.confirm(plan.code)
      return plan.notes.join()
    }
    await record.select.at([1]).shift(1, 'h')
    await write()
    await record.select.at([1]).shift(-2, 'h')
    expect(await write()).toMatch(/keeps 1 value where the record has none.*removeOthers/)
    await write({ removeOthers: true })
    expect(rowsOf(ID).map(([, value]) => value)).toEqual([1, 2, null, 3])
    await record.addPoints([[at(7), 4]])
    expect(await write()).toContain("writes 1 point beyond the raw data's span")
  })

  it.each([
    ['left', () => undefined],
    ['protected', (record) => record.select.missing().protect()],
    ['deleted', (record) => record.select.missing().delete()],
  ])('keeps what the server has filled into a gap of the raw data that was %s', async (_, edit) => {
    const filled = ROWS.with(4, [at(4), 5, 3])
    const { options } = await cwmsServer({ [`${ID}Raw`]: ROWS, [ID]: filled })
    const record = await cwms.read(`${ID}Raw`, { ...options, ...JUNE })
    await edit(record)
    const plan = (more?) => cwms.planWrite(record, ID, { ...options, apiKey: KEY, ...more })
    expect(await plan()).toMatchObject({ isEmpty: true, notes: [expect.stringContaining('keeps 1 value')] })
    expect((await plan({ removeOthers: true })).counts).toMatchObject({ changed: 0, removed: 1 })
  })

  it.each(['<h1>Not Found</h1>', '{"message":"No route"}'])(
    "does not take a proxy's %s for no such series",
    async (text) => {
      const { options } = await serve({ status: 404, text })
      const record = new ObservationRecord({ datetimes: [T0], dataValues: [1] }, { unit: 'ft' })
      await expect(cwms.planWrite(record, ID, { ...options, office: 'SWT', apiKey: KEY })).rejects.toThrow(
        'Check the endpoint',
      )
    },
  )

  it('says when it overwrites the version that was read, however the date is spelt', async () => {
    const { options } = await cwmsServer({ [ID]: ROWS }, { head: { 'date-version-type': 'SINGLE_VERSION' } })
    const record = await cwms.read(ID, { ...options, ...JUNE, versionDate: '2024-07-01T00:00:00-0000[UTC]' })
    const notes = async (versionDate) =>
      (await cwms.planWrite(record, ID, { ...options, apiKey: KEY, versionDate })).notes
    expect(await notes('2024-07-01')).toEqual([expect.stringContaining('overwrites the data')])
    expect(await notes('2024-07-02')).toEqual([])
  })

  it('shows a change in the ninth digit', async () => {
    const { plan, record } = await edited()
    await record.select.at([0]).add(1e-8)
    expect(inspect(await plan())).toContain('1.00000001')
  })

  it('creates a series in batches, and finishes after a failure part of the way', async () => {
    let allowed = 1
    const fault = ({ method }) =>
      method === 'POST' && allowed-- <= 0 && { status: 500, json: { message: 'System Error' } }
    const { options, rowsOf } = await cwmsServer({}, { fault })
    const hours = [...Array(3000).keys()]
    const record = new ObservationRecord({
      datetimes: hours.map(at),
      dataValues: hours,
      qualifiers: new Map([[0, ['ICE']]]),
    })
    const given = { ...options, apiKey: KEY, unit: 'ft' }
    const first = await cwms.planWrite(record, ID, given)
    expect(first.notes.join()).toMatch(/will create it.*no text qualifiers/)
    await expect(first.confirm(first.code)).rejects.toThrow(/System Error.*part of it may be on the server/)
    allowed = Infinity
    const rest = await cwms.planWrite(record, ID, given)
    expect(rest.counts).toMatchObject({ added: 1656, unchanged: 1344 })
    await rest.confirm(rest.code)
    expect(rowsOf(ID).map((row) => row[1])).toEqual(hours)
  })

  it('sends no further batch once it is stopped', async () => {
    const stop = new AbortController()
    const fault = ({ method }) => void (method === 'POST' && stop.abort(new Error('Interrupted')))
    const { options, posts } = await cwmsServer({}, { fault })
    const hours = [...Array(1500).keys()]
    const record = new ObservationRecord({ datetimes: hours.map(at), dataValues: hours }, { unit: 'ft' })
    const plan = await cwms.planWrite(record, ID, { ...options, apiKey: KEY, signal: stop.signal })
    await expect(plan.confirm(plan.code)).rejects.toThrow('Interrupted')
    expect(posts().length).toBe(1)
  })

  it('reads a write back, and fails if it did not take', async () => {
    const { plan } = await edited({ fault: ({ method }) => method === 'POST' && { text: '' } })
    const first = await plan()
    await expect(first.confirm(first.code)).rejects.toThrow(
      /Read back.*1 point.*2024-06-01T01:00:00Z it has 99.*2 /,
    )
  })

  it('says when a write would make a series versioned', async () => {
    const { plan } = await edited({ head: { 'date-version-type': 'UNVERSIONED' } })
    expect((await plan({ versionDate: '2024-07-01' })).notes.join()).toContain('this will make it so')
  })

  it('needs the version of a versioned series', async () => {
    const { plan, posts } = await edited({ head: { 'date-version-type': 'MAX_AGGREGATE' } })
    await expect(plan()).rejects.toThrow('is versioned')
    const dated = await plan({ versionDate: '2024-07-01' })
    await dated.confirm(dated.code)
    expect(posts()[0].body['version-date']).toBe('2024-07-01T00:00:00Z')
  })

  it.each([
    [[at(0), at(0)], [1, 2], 'ft', /two points/],
    [[at(0) + 1000], [1], 'ft', /whole minute/],
    [[at(0), at(0.5)], [1, 2], 'ft', /1-hour grid/],
    [[at(0)], [Infinity], 'ft', /infinite/],
    [[], [], 'ft', /no points/],
    [[at(0)], [1], undefined, /needs the unit/],
  ])('refuses %j, %j in %s', async (datetimes, dataValues, unit, message) => {
    const { options } = await cwmsServer({ [ID]: ROWS })
    const record = new ObservationRecord({ datetimes, dataValues }, { unit })
    await expect(cwms.planWrite(record, ID, { ...options, apiKey: KEY })).rejects.toThrow(message)
  })
})
