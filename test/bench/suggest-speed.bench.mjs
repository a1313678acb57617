import { ObservationRecord } from 'gaugebook/engine'
import { suggest } from 'gaugebook/quality'
import { copyTimes, figure, timed } from './stopwatch.mjs'

/** A daily cycle with noise, and a spike every 10,000 readings. */
function thermometer(length, cadence) {
  const datetimes = Float64Array.from({ length }, (_, i) => i * cadence)
  let state = 1
  const dataValues = datetimes.map((time, i) => {
    state = (state * 48271) % 2147483647
    const water = 12 + 2 * Math.sin((2 * Math.PI * time) / 86_400_000) + (0.03 * state) / 2147483647
    return Math.round(100 * water) / 100 + (i % 10_000 === 5000 ? 6 : 0)
  })
  return new ObservationRecord({ datetimes, dataValues })
}

const { slice } = await copyTimes()
const rows = []
for (const [length, seconds] of [
  [1e6, 900],
  [1e7, 900],
  [1e7, 60],
  [1e7, 1],
]) {
  const record = thermometer(length, seconds * 1000)
  let found
  const ms = await timed(() => (found = suggest(record, { parameter: 'temperature' }).length), {
    repeats: 3,
    after: globalThis.gc,
  })
  if (found !== length / 10_000) throw new Error(`Found ${found} of ${length / 10_000} spikes.`)
  rows.push({
    points: length,
    'seconds apart': seconds,
    spikes: length / 10_000,
    found,
    ms: figure(ms),
    'copies of 80 MB': figure(ms / slice),
  })
}
console.table(rows)
