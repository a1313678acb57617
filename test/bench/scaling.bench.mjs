// How time and memory grow with the number of points, and whether calibration picks the quicker way to scan.
import { mkdtempSync, rmSync } from 'node:fs'
import { createRequire } from 'node:module'
import { tmpdir } from 'node:os'
import path from 'node:path'
import { ObservationRecord, runBenchmarks } from 'gaugebook/engine'
import { river, whiteNoise } from './river.mjs'
import { figure, median, timed } from './stopwatch.mjs'

const { setCalibration } = createRequire(import.meta.url)('../../dist/kernel/engine/pool/profile.js')
process.env.XDG_CACHE_HOME = mkdtempSync(path.join(tmpdir(), 'gaugebook-'))

/** All that the process holds, since the heap's own counts leave out shared memory. */
async function residentBytes() {
  for (let k = 0; k < 3; k++) await globalThis.gc({ execution: 'async', type: 'major' })
  await new Promise((resolve) => setTimeout(resolve, 300))
  return process.memoryUsage.rss()
}

async function fiftySteps(points) {
  const data = river(points)
  const before = await residentBytes()
  const start = performance.now()
  const record = new ObservationRecord(data)
  await record.select.above(100).interpolate()
  await record.fillGaps([1, 'm'])
  for (let k = 0; k < 48; k++)
    await record.select.at([k * 1000]).apply(k % 4 ? ['INTERPOLATE'] : ['DELETE_POINTS'])
  const ms = performance.now() - start
  const bytes = (await residentBytes()) - before
  return {
    ms,
    bytes,
    edits: record.history.filter(({ method }) => method !== 'SELECTION').length - 1,
    points: data.datetimes.length,
  }
}

await fiftySteps(100_000)
const runs = []
for (const points of [1e6, 1e7, 5e7]) runs.push(await fiftySteps(points))
console.log('Load, then 50 edits')
console.table(
  runs.map(({ ms, bytes, points, edits }) => ({
    points,
    edits,
    'time a point, against 1M': figure(ms / points / (runs[0].ms / runs[0].points)),
    'bytes a point': figure(bytes / points),
  })),
)

const profile = await runBenchmarks()
const profiles = {
  inline: { ...profile, workerThroughput: 0 },
  workers: { ...profile, inlineThroughput: 1 },
  calibrated: profile,
}
const choices = []
for (const points of [1e5, 6e5, 1e6, 3e6, 1e7]) {
  const record = new ObservationRecord(whiteNoise(points))
  const times = { inline: [], workers: [], calibrated: [] }
  for (let round = 0; round < 15; round++)
    for (const name of Object.keys(profiles)) {
      setCalibration(profiles[name])
      times[name].push(
        await timed(() => record.dispatch('VALUE_THRESHOLD', { 'Greater than': 0.99 }), { repeats: 3 }),
      )
    }
  const [inline, workers, calibrated] = Object.values(times).map(median)
  choices.push({
    points,
    'workers / inline': figure(workers / inline),
    chosen: record.history[0].execution.mode,
    'chosen / the better': Number((calibrated / Math.min(inline, workers)).toFixed(2)),
  })
}
console.log('A threshold on white noise')
console.table(choices)
rmSync(process.env.XDG_CACHE_HOME, { recursive: true })
