// The engine's steps through the public dispatch on 10 million points, in warm copies of an 80 MB array.
import { ObservationRecord } from 'gaugebook/engine'
import { inPython } from './in-python.mjs'
import { river, whiteNoise } from './river.mjs'
import { figure, timed, warmCopy } from './stopwatch.mjs'

const POINTS = 10_000_000
const SPIKES = ['VALUE_THRESHOLD', { 'Greater than': 100 }]

const unit = await warmCopy()
const data = river(POINTS)
const peers = inPython('engine.py', data)
const table = {}
function report(name, ms) {
  const [numpy, pandas] = (peers[name] ?? []).map((peer) => figure(peer / unit))
  table[name] = { 'warm copies': figure(ms / unit), ...(numpy && { numpy, pandas }) }
}

let record = new ObservationRecord(data)
const filter = (call) => timed(() => record.dispatch(...call))
const edit = (selection, call) =>
  timed(() => record.dispatch(...call), {
    before: () => record.dispatch(...selection),
    after: () => record.undo(),
  })

report('threshold', await filter(SPIKES))
report('change', await filter(['CHANGE', 'Greater than', 50]))
report('rate of change', await filter(['RATE_OF_CHANGE', 'Greater than', 5]))
report('gaps', await filter(['FIND_GAPS', 5, 'm']))
report('persistence', await filter(['PERSISTENCE', 4]))
report('interpolate the spikes', await edit(SPIKES, ['INTERPOLATE']))
report('delete them', await edit(SPIKES, ['DELETE_POINTS']))
report('add a point', await edit(SPIKES, ['ADD_POINTS', [[data.datetimes[0] + 1000, 1]]]))
report('fill the gaps', await edit(SPIKES, ['FILL_GAPS', [5, 'm'], [1, 'm'], true, 0]))
report('shift them', await edit(SPIKES, ['SHIFT_DATETIMES', 30, 's']))
report('shift them a year', await edit(SPIKES, ['SHIFT_DATETIMES', 1, 'Y']))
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
report('undo a delete, 50 steps in', await timed(() => record.undo(), { after: () => record.redo() }))

record = new ObservationRecord(whiteNoise(POINTS))
const HALF = ['VALUE_THRESHOLD', { 'Greater than': 0.5 }]
report('noise: threshold, 1% selected', await filter(['VALUE_THRESHOLD', { 'Greater than': 0.99 }]))
report('noise: threshold, half selected', await filter(HALF))
report('noise: the same, counted only', await timed(() => record.select.above(0.5).count()))
report('noise: change, half selected', await filter(['CHANGE', 'Greater than', 0]))
report('noise: persistence of 2', await filter(['PERSISTENCE', 2]))

console.log(`A warm copy: ${figure(unit)} ms.`)
console.table(table)
