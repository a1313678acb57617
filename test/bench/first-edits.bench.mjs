// The engine's longest waits, in warm copies: loading, the first edit after it, edits of noise, and a long replay.
import { applyScript, ObservationRecord, serializeHistory } from 'gaugebook/engine'
import { river, slowSine, whiteNoise } from './river.mjs'
import { figure, timed, warmCopy } from './stopwatch.mjs'

const POINTS = 10_000_000
const SPIKES = ['VALUE_THRESHOLD', { 'Greater than': 100 }]
const HALF = ['VALUE_THRESHOLD', { 'Greater than': 0.5 }]

const unit = await warmCopy()
const table = {}
const only = new RegExp(process.argv[2] ?? '')
async function report(name, budget, work, options) {
  if (!only.test(name)) return
  table[name] = { 'warm copies': figure((await timed(work, { repeats: 5, ...options })) / unit), budget }
}

let record
/** Each repeat gets a record that nothing has touched, so it pays for whatever memory the edit is first to use. */
const firstEdit = (name, budget, start, filter, edit) =>
  report(name, budget, () => record.dispatch(...edit), {
    async before() {
      await start()
      await record.dispatch(...filter)
      globalThis.gc()
    },
  })

let data = river(POINTS)
const load = () => (record = new ObservationRecord(data))
const reload = () => (record ?? load()).reload()
await report('make a record, and answer one filter', 20, () => load().dispatch(...SPIKES), {
  before: () => ((record = undefined), globalThis.gc()),
})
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
load()
for (const times of [4, 6, 8])
  await report(`persistence of ${times} on a slow sine`, 2, () => record.dispatch('PERSISTENCE', times))

data = river(POINTS / 10)
let script
await report('replay 2,000 hand edits on a million points', 30, () => applyScript(record, script), {
  async before() {
    if (script) return
    load()
    for (let k = 0; k < 2000; k++)
      await record.select.at([(k * 618_034) % 990_000]).apply(k % 2 ? ['INTERPOLATE'] : ['DELETE_POINTS'])
    script = serializeHistory(record)
  },
})

console.log(`A warm copy: ${figure(unit)} ms.`)
console.table(table)
