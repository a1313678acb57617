// Ten years of a six-variable sonde at 15 minutes: as 120 monthly downloads, each overlapping the last by a day, and as one file.
import assert from 'node:assert/strict'
import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import { readSeries, readStation } from '../../dist/kernel/index.js'
import { figure, median } from './stopwatch.mjs'

const [STEP, DAY] = [15 * 60_000, 86_400_000]
const NAMES = ['temp', 'cond', 'ph', 'do', 'turb', 'stage']

function write(file, from, to) {
  const lines = [`datetime,${NAMES}`]
  for (let time = from; time < to; time += STEP) {
    const values = NAMES.map((_, k) => (10 * (k + 1) + 5 * Math.sin(time / DAY + k)).toFixed(2))
    lines.push(`${new Date(time).toISOString().slice(0, 19).replace('T', ' ')},${values}`)
  }
  fs.writeFileSync(file, `${lines.join('\n')}\n`)
}

const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'gaugebook-bench-'))
try {
  const whole = path.join(folder, 'whole.csv')
  const downloads = path.join(folder, 'month-*.csv')
  write(whole, Date.UTC(2010, 0), Date.UTC(2020, 0))
  for (let month = 0; month < 120; month++)
    write(downloads.replace('*', month), Date.UTC(2010, month) - (month && DAY), Date.UTC(2010, month + 1))

  const timeZone = '-07:00'
  const reads = {
    one: () => readSeries(whole, { column: 'temp', timeZone }),
    six: () => readStation(whole, { timeZone }),
    many: () => readStation(downloads, { timeZone }),
  }
  const times = { one: [], six: [], many: [] }
  for (let round = 0; round < 9; round++)
    for (const [name, read] of Object.entries(reads)) {
      globalThis.gc?.()
      const start = performance.now()
      await read()
      times[name].push(performance.now() - start)
    }
  const [joined, single] = [await reads.many(), await reads.six()]
  for (const name of NAMES) assert.deepEqual(joined.get(name).rawData, single.get(name).rawData)

  const [one, six, many] = Object.values(times).map(median)
  console.table({
    'One column of one file': { ms: Math.round(one) },
    'Six columns, against one': { ms: Math.round(six), ratio: figure(six / one) },
    '120 downloads, against one file': { ms: Math.round(many), ratio: figure(many / six) },
  })
} finally {
  fs.rmSync(folder, { recursive: true })
}
