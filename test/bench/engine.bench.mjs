// The engine's steps through the public dispatch on 10 million points, in copies of an 80 MB array.
import { ObservationRecord } from 'gaugebook/engine'
import { inPython } from './in-python.mjs'
import { river, whiteNoise } from './river.mjs'
import { copyTimes, figure, timed } from './stopwatch.mjs'

const POINTS = 10_000_000
const SPIKES = ['VALUE_THRESHOLD', { 'Greater than': 100 }]

const copy = await copyTimes()
const data = river(POINTS)
const peers = inPython('engine.py', data)
const table = {}
function report(name, ms, budget) {
  const [numpy, pandas] = (peers[name] ?? []).map((peer) => figure(peer / copy.slice))
  table[name] = {
    copies: figure(ms / copy.slice),
    'warm copies': figure(ms / copy.set),
    ...(budget && { budget }),
    ...(numpy && { numpy, pandas }),
  }
}

let record
const filter = (call) => timed(() => record.dispatch(...call))
const edit = (selection, call) =>
  timed(() => record.dispatch(...call), {
    before: () => record.dispatch(...selection),
    after: () => record.undo(),
  })

report(
  'load, with summaries',
  await timed(() => (record = new ObservationRecord(data)), { repeats: 3, before: globalThis.gc }),
)
report('threshold', await filter(SPIKES), 1)
report('change', await filter(['CHANGE', 'Greater than', 50]), 1)
report('rate of change', await filter(['RATE_OF_CHANGE', 'Greater than', 5]), 1)
report('gaps', await filter(['FIND_GAPS', 5, 'm']), 1)
report('persistence', await filter(['PERSISTENCE', 4]), 2)
report('interpolate the spikes', await edit(SPIKES, ['INTERPOLATE']), 0.5)
report('delete them', await edit(SPIKES, ['DELETE_POINTS']), 6)
report('add a point', await edit(SPIKES, ['ADD_POINTS', [[data.datetimes[0] + 1000, 1]]]), 6)
report('fill the gaps', await edit(SPIKES, ['FILL_GAPS', [5, 'm'], [1, 'm'], true, 0]), 6)
report('shift them', await edit(SPIKES, ['SHIFT_DATETIMES', 30, 's']), 6)
report('shift them a year', await edit(SPIKES, ['SHIFT_DATETIMES', 1, 'Y']), 6)
report(
  'first filter after a delete',
  await timed(() => record.dispatch('FIND_GAPS', 5, 'm'), {
    before: () => record.dispatch([SPIKES, ['DELETE_POINTS']]),
    after: () => record.undo().then(() => record.undo()),
  }),
)
for (let k = 0; k < 48; k++)
  await record.dispatch([['SELECTION', [k * 1000]], k % 4 ? ['INTERPOLATE'] : ['DELETE_POINTS']])
await record.dispatch([SPIKES, ['DELETE_POINTS']])
report('undo a delete, 50 steps in', await timed(() => record.undo(), { after: () => record.redo() }), 6)

record = new ObservationRecord(whiteNoise(POINTS))
const HALF = ['VALUE_THRESHOLD', { 'Greater than': 0.5 }]
report('noise: threshold, 1% selected', await filter(['VALUE_THRESHOLD', { 'Greater than': 0.99 }]))
report('noise: threshold, half selected', await filter(HALF))
report('noise: the same, counted only', await timed(() => record.select.above(0.5).count()))
report('noise: change, half selected', await filter(['CHANGE', 'Greater than', 0]))
report('noise: persistence of 2', await filter(['PERSISTENCE', 2]))
report('noise: interpolate half', await edit(HALF, ['INTERPOLATE']))
report('noise: delete half', await edit(HALF, ['DELETE_POINTS']))

console.log(`One copy: ${figure(copy.slice)} ms into new memory. A warm copy: ${figure(copy.set)} ms.`)
console.table(table)
