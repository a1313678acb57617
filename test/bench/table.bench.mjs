// readTable against pandas on 1,000 columns of 10,000 rows. Each read runs in a fresh process, timed after its imports.
import assert from 'node:assert/strict'
import { execFileSync } from 'node:child_process'
import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import { figure } from './stopwatch.mjs'

const [COLUMNS, ROWS] = [1000, 10_000]
const RUNS = Number(process.env.RUNS ?? 2)

const IN_PANDAS = `
import json, sys, time, pandas
started = time.perf_counter()
frame = pandas.read_csv(sys.argv[1], parse_dates=["time"])
print(json.dumps({"read": time.perf_counter() - started, "sum": float(frame["v999"].sum())}))`

async function readHere(file) {
  const { readTable } = await import('gaugebook')
  const started = performance.now()
  const table = await readTable(file, { timeZone: 'UTC' })
  const read = (performance.now() - started) / 1000
  const sum = table.numbers('v999').reduce((a, b) => a + b)
  assert.equal(table.rows.length, ROWS)
  return { read, withRows: (performance.now() - started) / 1000, sum }
}

if (process.argv[2]) console.log(JSON.stringify(await readHere(process.argv[2])))
else {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'gaugebook-bench-'))
  try {
    const file = path.join(folder, 'wide.csv')
    const values = Array.from({ length: ROWS + COLUMNS }, (_, k) => (12 + 8 * Math.sin(k / 29)).toFixed(3))
    const lines = Array.from(
      { length: ROWS },
      (_, row) =>
        `${new Date(row * 900_000).toISOString().slice(0, 19)},${values.slice(row, row + COLUMNS)}\n`,
    )
    fs.writeFileSync(file, `time,${Array.from({ length: COLUMNS }, (_, k) => `v${k}`)}\n${lines.join('')}`)
    const python = path.join(
      import.meta.dirname,
      '../../.venv',
      process.platform === 'win32' ? 'Scripts/python' : 'bin/python',
    )
    const best = (command, ...args) =>
      Array.from({ length: RUNS }, () =>
        JSON.parse(execFileSync(command, [...args, file], { encoding: 'utf8' })),
      ).sort((a, b) => a.read - b.read)[0]
    const [ours, pandas] = [best(process.execPath, import.meta.filename), best(python, '-c', IN_PANDAS)]
    assert.ok(Math.abs(ours.sum / pandas.sum - 1) < 1e-9, 'pandas has another sum')
    const row = (seconds) => ({ seconds: figure(seconds), 'against pandas': figure(seconds / pandas.read) })
    console.table({
      pandas: row(pandas.read),
      readTable: row(ours.read),
      'readTable, then rows': row(ours.withRows),
    })
  } finally {
    fs.rmSync(folder, { recursive: true })
  }
}
