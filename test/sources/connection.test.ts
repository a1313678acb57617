import { gzipSync } from 'node:zlib'
import { expect, it, onTestFinished, vi } from 'vitest'
import { nwd } from '../../kernel/sources'
import { exchange } from '../../kernel/sources/http/exchange'
import { LEVEL, LEVELS } from './replies'
import { failureOf, serve } from './server'

const hangUp = ({ response }) => void response.destroy()
const cutShort = ({ response }) =>
  void response.writeHead(200, { 'content-length': 99 }).write('{', () => response.destroy())

it('tries again after a lost connection, half a reply, 429 and 5xx, doubling the wait', async () => {
  const { endpoint } = await serve([hangUp, cutShort, { status: 429 }, { status: 503 }, LEVELS])
  const lines = []
  const record = await nwd.read(LEVEL, {
    endpoint,
    retries: 4,
    retryBackoff: 0.001,
    log: (line) => lines.push(line),
  })
  expect(record.dataY.length).toBe(2)
  expect(lines.flatMap((line) => /^Retry.* in (.*) s/.exec(line)?.[1] ?? [])).toEqual([
    '0.001',
    '0.002',
    '0.004',
    '0.008',
  ])
})

it.each([
  [502, 3],
  [404, 1],
])('gives up on %i after %i', async (status, tries) => {
  const { options, requests } = await serve({ status })
  expect(await failureOf(nwd.read(LEVEL, options))).toMatchObject({ kind: 'http', status })
  expect(requests.length).toBe(tries)
})

it.each([
  [{ 'retry-after': '40' }],
  [{ 'retry-after': 'Sat, 01 Jun 2024 00:00:40 GMT', date: 'Sat, 01 Jun 2024 00:00:00 GMT' }],
])('waits as long as %j says, and can be stopped meanwhile', async (headers) => {
  const { options, requests } = await serve({ status: 429, headers })
  const stop = new AbortController()
  const log = (line) => line.startsWith('Retry') && setImmediate(() => stop.abort(new Error(line)))
  await expect(nwd.read(LEVEL, { ...options, log, signal: stop.signal })).rejects.toThrow(
    'Retry 1 of 2 in 40 s',
  )
  expect(requests.length).toBe(1)
})

it('fails, and does not ask too early, when told to wait an hour', async () => {
  const { options, requests } = await serve({ status: 429, headers: { 'retry-after': '3600' } })
  await expect(nwd.read(LEVEL, options)).rejects.toThrow('wait of 3,600 s')
  expect(requests.length).toBe(1)
})

it.each([
  ['says nothing', () => undefined],
  ['never finishes', ({ response }) => void response.write('{')],
])('times out on a server that %s', async (_, answer) => {
  const { options } = await serve(answer)
  await expect(nwd.read(LEVEL, { ...options, timeout: 0.05, retries: 0 })).rejects.toThrow(/over 0.05 s/)
})

it("stops with the notebook's stop button, hangs up, and removes its bar", async () => {
  const stop = new AbortController()
  const close = vi.fn()
  vi.stubGlobal(Symbol.for('gaugebook.notebook'), {
    signal: stop.signal,
    progress: () => ({ update() {}, close }),
  })
  onTestFinished(() => void vi.unstubAllGlobals())
  let closed
  const { options, requests } = await serve(({ response }) => {
    closed = new Promise((resolve) => response.on('close', resolve))
    stop.abort(new Error('Interrupted'))
  })
  await expect(nwd.read(LEVEL, options)).rejects.toThrow('Interrupted')
  await closed
  expect([requests.length, close.mock.calls.length]).toEqual([1, 1])
})

it('unpacks gzip, and refuses a reply that unpacks beyond the limit', async () => {
  const { options, endpoint } = await serve({
    headers: { 'content-encoding': 'gzip' },
    text: gzipSync(JSON.stringify(LEVELS.json) + ' '.repeat(2 ** 21)),
  })
  expect((await nwd.read(LEVEL, options)).dataY.length).toBe(2)
  const asked = {
    url: new URL(endpoint),
    timeoutMs: 60_000,
    mostBytes: 2 ** 20,
    signal: new AbortController().signal,
  }
  await expect(exchange(asked)).rejects.toThrow('over 1 MB')
})

it('follows a redirect, but not for ever', async () => {
  const moved = { status: 302, headers: { location: '/new' } }
  expect((await nwd.read(LEVEL, (await serve([moved, LEVELS])).options)).dataY.length).toBe(2)
  await expect(nwd.read(LEVEL, (await serve(moved)).options)).rejects.toThrow('too many redirects')
})
