import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import path from 'node:path'
import { expect, it, onTestFinished, vi } from 'vitest'
import { serializeHistory } from '../../kernel/engine'
import { cwms, hydroserver, nwd } from '../../kernel/sources'
import { temporaryFolder } from '../temporary-folder'
import { hydroServer, RAW } from './hydroserver-server'
import { LEVEL, LEVELS, nwdReply, T0 } from './replies'
import { serve } from './server'

async function taken(answers = [LEVELS]) {
  const server = await serve(answers)
  const snapshot = path.join(temporaryFolder(), 'level.json')
  const options = { ...server.options, lookback: '2d', snapshot }
  return { ...server, snapshot, options, first: await nwd.fetch(LEVEL, options) }
}

it('gives the same data and window years later, with no request', async () => {
  const { first, options, requests } = await taken()
  vi.setSystemTime(Date.now() + 1e11)
  onTestFinished(() => void vi.useRealTimers())
  const again = await nwd.fetch(LEVEL, options)
  expect([first.fromSnapshot, again.fromSnapshot, requests.length]).toEqual([false, true, 1])
  expect([again.table.rows, again.window, again.fetchedAt]).toEqual([
    first.table.rows,
    first.window,
    first.fetchedAt,
  ])
})

it("opens the first release's snapshots", async () => {
  // Were a file not used, the call would come here.
  const { options } = await serve({ status: 404 })
  const from = (name) => ({
    ...options,
    snapshot: path.join(import.meta.dirname, 'fixtures/first-release', name),
  })
  const asked = { office: 'SWT', datum: 'NAVD88', start: '2024-06-01', end: '2024-06-02' }
  const level = await cwms.read('DAM.Elev.Inst.1Hour.0.Rev', { ...asked, ...from('cwms.json') })
  expect([[...level.dataY], [...level.quality], level.unit]).toEqual([[21.5, NaN], [3, 5], 'ft'])
  const temp = await hydroserver.read(RAW, from('hydroserver.json'))
  expect([[...temp.dataY], temp.qualifiersAt(1), temp.noDataValue]).toEqual([[12.2, -999], ['ICE'], -999])
})

it('keeps the checksum that scripts rely on', async () => {
  const { options, state } = await hydroServer([
    [T0, -999, ['ICE']],
    [T0 + 1, 0.1 + 0.2, []],
  ])
  const given = { ...options, snapshot: path.join(temporaryFolder(), 'temp.json') }
  const first = await hydroserver.read(RAW, given)
  state.rows[RAW] = []
  expect(serializeHistory(await hydroserver.read(RAW, given)).gaugebook).toEqual(
    serializeHistory(first).gaugebook,
  )
})

it('is replaced only on request, and only by a whole answer', async () => {
  const { options, snapshot } = await taken([
    LEVELS,
    { status: 404 },
    nwdReply({ [LEVEL]: [['2024-06-02T00:00:00', 7]] }),
  ])
  const saved = readFileSync(snapshot, 'utf8')
  await expect(nwd.read(LEVEL, { ...options, lookback: '3d' })).rejects.toThrow(
    'lookback was "2d", and is now "3d"',
  )
  await expect(nwd.raw(LEVEL, options)).rejects.toThrow('another call')
  await expect(nwd.read(LEVEL, { ...options, refreshSnapshot: true })).rejects.toThrow('404')
  expect(readFileSync(snapshot, 'utf8')).toBe(saved)
  await nwd.read(LEVEL, { ...options, refreshSnapshot: true })
  expect([...(await nwd.read(LEVEL, options)).dataY]).toEqual([7])
})

it('says when it holds data from another endpoint', async () => {
  const { options, endpoint } = await taken()
  const record = await nwd.read(LEVEL, { ...options, endpoint: `${endpoint}/mirror` })
  expect(record.warnings).toEqual([expect.stringContaining(`holds data from ${endpoint}, not`)])
  const plain = await nwd.read(LEVEL, { ...options, endpoint: undefined })
  expect(plain.warnings).toEqual([expect.stringContaining('not from https://')])
})

it('survives reformatting, but not a changed value or call', async () => {
  const { options, snapshot } = await taken()
  const reversed = (_, value) =>
    value?.constructor === Object ? Object.fromEntries(Object.entries(value).reverse()) : value
  const text = JSON.stringify(JSON.parse(readFileSync(snapshot, 'utf8')), reversed, 2).replaceAll(
    '\n',
    '\r\n',
  )
  writeFileSync(snapshot, text)
  expect((await nwd.read(LEVEL, options)).dataY.length).toBe(2)
  writeFileSync(snapshot, text.replace('21.75', '21.76'))
  await expect(nwd.read(LEVEL, options)).rejects.toThrow('has been changed')
  writeFileSync(snapshot, text.replace('"2d"', '"3d"'))
  await expect(nwd.read(LEVEL, { ...options, lookback: '3d' })).rejects.toThrow('has been changed')
})

it.each([
  ['time,value\n', /not a snapshot/],
  ['{"gaugebookSnapshot":1,"ca', /damaged/],
  ['{"gaugebookSnapshot":2}', /later Gaugebook/],
])('never overwrites %j', async (text, message) => {
  const { options } = await serve(LEVELS)
  const snapshot = path.join(temporaryFolder({ file: text }), 'file')
  await expect(nwd.read(LEVEL, { ...options, snapshot, refreshSnapshot: true })).rejects.toThrow(message)
  expect(readFileSync(snapshot, 'utf8')).toBe(text)
})

it.each([
  [{ [LEVEL]: [['soon', 1]] }, 'a time'],
  [{ [`${LEVEL}2`]: [], [`${LEVEL}3`]: [] }, 'does not name one series'],
])('keeps nothing of a read that fails on %j', async (series, message) => {
  const { options } = await serve(nwdReply(series))
  const snapshot = path.join(temporaryFolder(), 'level.json')
  await expect(nwd.read(LEVEL, { ...options, snapshot })).rejects.toThrow(message)
  expect(existsSync(snapshot)).toBe(false)
})
