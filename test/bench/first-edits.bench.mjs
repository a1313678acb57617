// The engine's longest waits, in warm copies: loading, the first edit after it, edits of noise, and a long replay.
// The first release does the same work in the same run, and must give the same times, values and flags to the bit.
import assert from 'node:assert/strict'
import { createHash } from 'node:crypto'
import { createRequire } from 'node:module'
import path from 'node:path'
import { builtRelease, RELEASE } from './release.mjs'
import { river, slowSine, whiteNoise } from './river.mjs'
import { figure, timed, warmCopy } from './stopwatch.mjs'

const POINTS = 10_000_000
const SPIKES = ['VALUE_THRESHOLD', { 'Greater than': 100 }]
const HALF = ['VALUE_THRESHOLD', { 'Greater than': 0.5 }]

const require = createRequire(import.meta.url)
const engines = [require('gaugebook/engine'), require(path.join(builtRelease(), 'dist/kernel/engine'))]
const unit = await warmCopy()
const table = {}
const only = new RegExp(process.argv[2] ?? '')

let data, engine, record, script

function digestOf(answer) {
  const hash = createHash('sha1')
  for (const column of [record.dataX, record.dataY, record.quality]) hash.update(column.slice())
  return hash.update(Array.isArray(answer) ? Uint32Array.from(answer) : '').digest('hex')
}

/** `start` runs before each repeat, untimed. */
async function report(name, budget, start, work) {
  if (!only.test(name)) return
  const [times, digests] = [[], []]
  for (engine of engines) {
    let answer
    record = script = undefined
    globalThis.gc()
    times.push(
      figure((await timed(async () => (answer = await work()), { repeats: 5, before: start })) / unit),
    )
    digests.push(digestOf(answer))
  }
  assert.equal(digests[0], digests[1], `${name}: the result is not that of ${RELEASE}.`)
  table[name] = { 'warm copies': times[0], [RELEASE]: times[1], budget }
}

const load = () => (record = new engine.ObservationRecord(data))
const reload = () => (record ?? load()).reload()

/** Each repeat gets columns that nothing has touched, so it pays for whatever memory the edit is first to use. */
const firstEdit = (name, budget, start, filter, edit) =>
  report(
    name,
    budget,
    async () => (await start(), await record.dispatch(...filter), globalThis.gc()),
    () => record.dispatch(...edit),
  )

data = river(POINTS)
await report(
  'make a record, and answer one filter',
  20,
  () => ((record = undefined), globalThis.gc()),
  () => load().dispatch(...SPIKES),
)
await firstEdit('first interpolation of 1,000 spikes', 0.5, load, SPIKES, ['INTERPOLATE'])
await firstEdit('first delete after a load', 6, load, SPIKES, ['DELETE_POINTS'])
await firstEdit('first delete after reload()', 6, reload, SPIKES, ['DELETE_POINTS'])
await firstEdit('first add after reload()', 6, reload, SPIKES, [
  'ADD_POINTS',
  [[data.datetimes[POINTS / 2] + 1000, 1]],
])
await firstEdit('first fill after reload()', 6, reload, SPIKES, ['FILL_GAPS', [5, 'm'], [1, 'm'], true, 0])

data = whiteNoise(POINTS)
await firstEdit('interpolate half of white noise', 20, load, HALF, ['INTERPOLATE'])
await firstEdit('delete half of white noise', 20, load, HALF, ['DELETE_POINTS'])

data = slowSine(POINTS)
for (const times of [4, 6, 8])
  await report(
    `persistence of ${times} on a slow sine`,
    2,
    () => record ?? load(),
    () => record.dispatch('PERSISTENCE', times),
  )

data = river(POINTS / 10)
async function editByHand() {
  load()
  for (let k = 0; k < 2000; k++)
    await record.select.at([(k * 618_034) % 990_000]).apply(k % 2 ? ['INTERPOLATE'] : ['DELETE_POINTS'])
  return engine.serializeHistory(record)
}
await report(
  'replay 2,000 hand edits on a million points',
  30,
  async () => (script ??= await editByHand()),
  () => engine.applyScript(record, script),
)

console.log(`A warm copy: ${figure(unit)} ms.`)
console.table(table)
