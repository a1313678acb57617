import { readFileSync } from 'node:fs'
import path from 'node:path'
import { inspect } from 'node:util'
import { afterEach, expect, it, vi } from 'vitest'
import { serializeHistory } from '../../kernel/engine'
import { cwms, hydroserver, usgs } from '../../kernel/sources'
import { accessOf } from '../../kernel/sources/access'
import { usgsService } from '../../kernel/sources/usgs'
import { temporaryFolder } from '../temporary-folder'
import { cwmsServer, KEY } from './cwms-server'
import { CLEAN, hydroServer, LOGIN, RAW, TOKEN } from './hydroserver-server'
import { HOUR, JUNE, LEVEL, reading, SERIES, T0, usgsPage } from './replies'
import { failureOf, serve } from './server'

afterEach(() => void vi.unstubAllEnvs())

const PAGE = usgsPage([reading(0, '1')])
const everythingIn = (...things) =>
  things
    .map((thing) => [
      inspect(thing, { depth: 9, showHidden: true, getters: true, customInspect: false }),
      JSON.stringify([thing, thing[Symbol.for('Jupyter.display')]?.()]),
    ])
    .join()

it('keeps a key that the server repeats out of results, scripts, snapshots, logs and errors', async () => {
  const link = `/items?cursor=a&api_key=${encodeURIComponent(KEY)}`
  const { options, requests } = await serve(({ query }) =>
    query.cursor ? usgsPage([reading(1, '2', { qualifier: [KEY] })]) : usgsPage([reading(0, '1')], link),
  )
  const lines = []
  const snapshot = path.join(temporaryFolder(), 'flow.json')
  const given = { ...options, apiKey: KEY, log: (line) => lines.push(line) }
  const result = await usgs.fetch(SERIES, { ...given, snapshot })
  const raw = await usgs.raw(SERIES, given)
  const refusing = await serve({ status: 403, json: { error: { message: `Bad key ${KEY}` } } })
  const error = await failureOf(usgs.read(SERIES, { ...given, ...refusing.options }))
  expect(requests.map(({ headers, query }) => [headers['x-api-key'], query.api_key])).toEqual(
    Array(4).fill([KEY, undefined]),
  )
  expect(error.message).toContain('Bad key [hidden]')
  expect(
    everythingIn(
      result,
      serializeHistory(result.records[0]),
      readFileSync(snapshot, 'utf8'),
      raw,
      lines,
      error,
    ),
  ).not.toContain('k3y')
})

it('keeps a password and a token out of a plan and out of errors', async () => {
  const { options } = await hydroServer([
    [T0, 1, []],
    [T0 + HOUR, 2, []],
  ])
  const lines = []
  const given = { ...options, ...LOGIN, log: (line) => lines.push(line) }
  const plan = await hydroserver.planWrite(await hydroserver.read(RAW, given), CLEAN, given)
  const refused = await failureOf(hydroserver.read(RAW, { ...given, password: 'wrong "horse"' }))
  expect(refused.message).toContain('The login failed')
  expect(everythingIn(plan, await plan.confirm(plan.code), lines, refused)).not.toMatch(
    new RegExp(`horse|${TOKEN}`),
  )
})

it('does not damage data that happens to hold a short key', async () => {
  const { options } = await serve(usgsPage([reading(0, '1234')]))
  expect([...(await usgs.read(SERIES, { ...options, apiKey: '23' })).dataY]).toEqual([1234])
})

it("asks its own endpoint for the next page, whatever the link's host", async () => {
  const other = await serve(PAGE)
  const { options } = await serve([usgsPage([reading(1, '2')], `${other.endpoint}/items?cursor=a`), PAGE])
  expect((await usgs.read(SERIES, { ...options, apiKey: KEY })).dataX.length).toBe(2)
  expect(other.requests).toEqual([])
})

it('drops the key when redirected elsewhere, and does not take it up again', async () => {
  const redirect = (location) => ({ status: 307, headers: { location } })
  const other = await serve(() => redirect(home.endpoint))
  const home = await serve([redirect('/moved'), redirect(other.endpoint), PAGE])
  await usgs.read(SERIES, { ...home.options, apiKey: KEY })
  expect([...home.requests, ...other.requests].map(({ headers }) => headers['x-api-key'])).toEqual([
    KEY,
    KEY,
    undefined,
    undefined,
  ])

  const careless = await serve(redirect(`${other.endpoint}/?api_key=${encodeURIComponent(KEY)}`))
  const error = await failureOf(usgs.read(SERIES, { ...careless.options, apiKey: KEY }))
  expect([error.message, other.requests.length]).toEqual([expect.stringContaining('holds a credential'), 1])
  expect(error.message).not.toContain('k3y')
})

it('redirects neither a login nor a write', async () => {
  const other = await serve(PAGE)
  const moved = { status: 307, headers: { location: other.endpoint } }
  await expect(hydroserver.read(RAW, { ...(await serve(moved)).options, ...LOGIN })).rejects.toThrow(
    'not followed',
  )
  const { options } = await cwmsServer(
    { [LEVEL]: [[T0, 1, 0]] },
    { fault: ({ method }) => method === 'POST' && moved },
  )
  const record = await cwms.read(LEVEL, { ...options, ...JUNE })
  await record.select.all().add(1)
  const plan = await cwms.planWrite(record, LEVEL, { ...options, apiKey: KEY })
  await expect(plan.confirm(plan.code)).rejects.toThrow('not followed')
  expect(other.requests).toEqual([])
})

it("sends the environment's key only to the environment's host", async () => {
  const [home, other] = [await serve(PAGE), await serve({ status: 403 })]
  vi.stubEnv('API_USGS_PAT', `${KEY}\n`)
  vi.stubEnv('USGS_ENDPOINT', home.endpoint)
  await usgs.read(SERIES, home.options)
  await expect(usgs.read(SERIES, other.options)).rejects.toThrow('API_USGS_PAT went unused')
  expect([home, other].map(({ requests }) => requests[0].headers['x-api-key'])).toEqual([KEY, undefined])
})

// accessOf only decides, and opens no connection.
it.each([
  [{ endpoint: 'http://service.test', apiKey: 'secret' }, /plain http/],
  [{ endpoint: 'https://user:secret@service.test' }, /no user name/],
  [{ endpoint: 'https://service.test/?api_key=secret' }, /no user name/],
  [{ endpoint: 'secret' }, /must be an address/],
  [{ endpoint: 'https://service.test', apiKey: 'secret\nkey' }, /line break/],
  [{ endpoint: 'https://service.test', apiKey: ['secret'] }, /must be text/],
])('refuses %j without repeating it', (options, message) => {
  expect(() => accessOf(usgsService, options)).toThrow(message)
  expect(() => accessOf(usgsService, options)).not.toThrow(/secret/)
})
