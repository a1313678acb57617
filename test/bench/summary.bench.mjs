// Summarising a series for a plot 1,200 pixels wide, beside plotly-resampler's aggregation of the same points.
import { createRequire } from 'node:module'
import { ObservationRecord } from 'gaugebook/engine'
import { inPython } from './in-python.mjs'
import { river } from './river.mjs'
import { figure, timed } from './stopwatch.mjs'

const { firstPicture } = createRequire(import.meta.url)('../../dist/kernel/engine/plot')

const rows = []
for (const points of [1e5, 1e6, 1e7]) {
  const data = river(points)
  const record = new ObservationRecord(data)
  const ms = await timed(() => firstPicture(record, 1200), { repeats: 31 })
  const theirs = inPython('summary.py', data)
  rows.push({ points, 'ours, ms': figure(ms), 'plotly-resampler / ours': figure(theirs / ms) })
}
console.table(rows)
