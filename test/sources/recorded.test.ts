import { readFileSync } from 'node:fs'
import { expect, it } from 'vitest'
import { cwms, hydroserver, nwd, usgs } from '../../kernel/sources'
import { describeShared, sharedPath } from '../shared-data'
import { serve } from './server'

/** Serves the files in turn. Their links are turned to this server. */
async function replaying(service, names, { status, headers } = {}) {
  const server = await serve(
    names.map((name) => () => {
      const text = readFileSync(sharedPath('data/services', service, name), 'utf8')
      return { status, headers, text: text.replace(/https:\/\/[\w.]+/g, server.endpoint) }
    }),
  )
  return server
}

describeShared("the services' own replies", () => {
  const LAKE = 'LWSC.Elev-Lake.Ave.1Hour.0.NWSRADIO-RAW'

  it('NWD Dataquery', async () => {
    const fetched = async (name) => nwd.fetch(LAKE, (await replaying('nwd', [name])).options)
    const days = [await fetched('lwsc-2026-04-10.json'), await fetched('lwsc-2026-04-18.json')]
    expect(
      days
        .map(({ table }) => ({ count: table.length, ...table.rows[0] }))
        .sort((a, b) => a.timestamp - b.timestamp),
    ).toMatchObject([
      { count: 24, timestamp: new Date('2026-04-10T00:00Z'), value: 21.59, units: 'FT' },
      { count: 20, timestamp: new Date('2026-04-18T00:00Z'), value: 21.76, units: 'FT' },
    ])
    expect((await fetched('handmade-two-series.json')).table.column('quality')).toEqual([0, null])
    for (const name of ['handmade-empty.json', 'constructed-no-values.json'])
      expect(await fetched(name)).toMatchObject({ isEmpty: true, warnings: [expect.stringContaining(LAKE)] })
    for (const name of ['constructed-error.json', 'constructed-error-two-documents.txt'])
      await expect(fetched(name)).rejects.toThrow('refused the query: Malformed query')
  })

  it('CWMS', async () => {
    const read = async (names, reply?) =>
      cwms.read('A.B.Inst.1Hour.0.C', { ...(await replaying('cwms', names, reply)).options, office: 'SWT' })
    const arbu = await read(['arbu-page1.json', 'arbu-page2.json'])
    expect([arbu.dataX.length, arbu.beginTime, arbu.endTime]).toEqual([
      745,
      new Date('2018-01-05'),
      new Date('2018-02-05'),
    ])
    expect((await read([1, 2, 3].map((k) => `stage-page${k}.json`))).dataX.length).toBe(30)
    expect([...(await read(['constructed-quality-mix.json'])).quality]).toEqual([
      3, 5, 9, 32785, 2435, 2147483651,
    ])
    expect([...(await read(['handmade-versioned.json'])).dataY]).toEqual([4, 4, 4, 3])
    expect((await read(['handmade-empty.json'])).warnings).toEqual([expect.stringContaining('no values')])
    await expect(read(['error-500.json'], { status: 500 })).rejects.toThrow(
      'System Error (incident -6919201554950390510)',
    )
  })

  it('USGS, with the chain of pages that loops', async () => {
    const chain = await replaying(
      'usgs',
      ['1', '2', '3', '4-repeat'].map((k) => `v1-chain-page${k}.json`),
    )
    const flow = await usgs.read('66a4e3fb8abe42fcb0942b5c0fe98f68', chain.options)
    expect([flow.dataX.length, chain.requests.length, flow.warnings]).toEqual([6, 3, []])
    const read = async (name, reply?) =>
      usgs.read('USGS-01646500', (await replaying('usgs', [name], reply)).options)
    const iced = await read('constructed-null-value.json')
    expect([[...iced.dataY], iced.qualifiersAt(2)]).toEqual([
      [2700, NaN, 2750, 2750],
      ['ESTIMATED', 'ICE', 'Provisional'],
    ])
    expect([...(await read('v0-daily.json')).dataY]).toEqual([20.2, 27.1])
    expect((await read('v1-empty.json')).dataX.length).toBe(0)
    await expect(read('v1-error-400-window.json', { status: 400 })).rejects.toThrow('1100 day(s)')
    await expect(read('v1-error-403-key.json', { status: 403 })).rejects.toThrow('invalid api_key')
  })

  it('USGS, which lists field measurements beside its series', async () => {
    const { options } = await replaying('usgs', ['v0-combined-metadata.json'])
    expect((await usgs.describe('05427718', options)).map(({ readable }) => readable)).toEqual([
      'continuous',
      false,
    ])
  })

  it('CWMS, in a datum other than the one asked for', async () => {
    const { options } = await replaying('cwms', ['arbu-vertical-datum.json'])
    await expect(
      cwms.read('A.B.Inst.1Hour.0.C', { ...options, office: 'SWT', datum: 'NAVD88' }),
    ).rejects.toThrow('in NGVD-29')
  })

  /** Serves these replies of a real HydroServer in turn, each with its recorded status and headers. */
  function recordedHydroServer(names) {
    const read = (file) => readFileSync(sharedPath('data/services/hydroserver-recorded', file), 'utf8')
    const { replies } = JSON.parse(read('index.json'))
    const recorded = names.map((name) => replies.find((reply) => reply.name === name))
    return serve(
      recorded.map(({ file, status, headers }) => ({ status, headers, text: file ? read(file) : '' })),
    )
  }
  const RAW = '01a2981a-74cd-736d-85b3-0fdccb14c19b'

  it('HydroServer, as recorded', async () => {
    const read = async (names, more?) =>
      hydroserver.read(RAW, { ...(await recordedHydroServer(names)).options, ...more })
    const record = await read(['datastream', 'observations-page1', 'observations-page2'])
    expect([[...record.dataY], record.qualifiersAt(5)]).toEqual([
      [12, 12.2, -9999, 12.6, 12.79, 12.98],
      ['ICE'],
    ])
    await expect(read(['datastream-not-visible', 'observations-not-visible'])).rejects.toThrow('Log in')
    await expect(read(['error-404-private'])).rejects.toThrow('it is private')
    await expect(read(['datastream', 'error-422'])).rejects.toThrow('query.page_size: Input should be less')
    await expect(read(['error-400-login'], { email: 'a@example.org', password: 'wrong' })).rejects.toThrow(
      'login failed',
    )
  })

  it('HydroServer, as constructed from its source', async () => {
    const names = ['datastream', 'observations-column', 'observations-column-empty'].map(
      (name) => `constructed-${name}.json`,
    )
    const record = await hydroserver.read(
      '27c70b41-e845-40ea-8cc7-d1b40f89816b',
      (await replaying('hydroserver', names)).options,
    )
    expect([[...record.dataY], record.qualifiersAt(1)]).toEqual([[1.1, 3.1], ['SystemResultQualifier']])
  })
})
