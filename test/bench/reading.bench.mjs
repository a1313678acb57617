// readSeries against pandas and polars on 5 million rows. Each read runs in a fresh process, timed after its imports.
import assert from 'node:assert/strict'
import { execFileSync } from 'node:child_process'
import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'

const ROWS = 5_000_000
const RUNS = Number(process.env.RUNS ?? 2)
const START = Date.UTC(2015, 0)
const MB = 2 ** 20

const valueAt = (row) => (12 + 8 * Math.sin(row / 229) + (row % 97) / 100).toFixed(3)

const FILES = {
  'ISO times, 2 columns': {
    header: 'time,temp',
    line: (iso, row) => `${iso.slice(0, 10)} ${iso.slice(11, 19)},${valueAt(row)}`,
    format: '%Y-%m-%d %H:%M:%S',
  },
  'US times, quoted, 5 columns': {
    header: 'time,record,battery,temp,note',
    line: (iso, row) =>
      `"${iso.slice(5, 7)}/${iso.slice(8, 10)}/${iso.slice(0, 4)} ${iso.slice(11, 16)}",${row},12.6,${valueAt(row)},"ok"`,
    format: '%m/%d/%Y %H:%M',
  },
}

function write(file, { header, line }) {
  const descriptor = fs.openSync(file, 'w')
  fs.writeSync(descriptor, `${header}\n`)
  const clocks = Array.from({ length: 1440 }, (_, minute) =>
    new Date(minute * 60_000).toISOString().slice(10),
  )
  for (let row = 0; row < ROWS; row += 1440) {
    const day = new Date(START + row * 60_000).toISOString().slice(0, 10)
    const lines = clocks.slice(0, ROWS - row).map((clock, minute) => `${line(day + clock, row + minute)}\n`)
    fs.writeSync(descriptor, lines.join(''))
  }
  fs.closeSync(descriptor)
}

async function readHere(file) {
  const { readSeries } = await import('gaugebook')
  globalThis.gc()
  const before = process.memoryUsage()
  const [started, cpu] = [performance.now(), process.cpuUsage()]
  const record = await readSeries(file, { column: 'temp', timeZone: 'UTC' })
  const seconds = (performance.now() - started) / 1000
  const { user, system } = process.cpuUsage(cpu)
  const peak = process.resourceUsage().maxRSS * 1024
  // The first collection only starts the freeing of buffers.
  globalThis.gc()
  globalThis.gc()
  const held = process.memoryUsage().arrayBuffers - before.arrayBuffers
  const [sum, last] = [record.dataY.reduce((a, b) => a + b), record.dataX.at(-1)]
  return { seconds, cpu: (user + system) / 1e6, peak, held, rows: record.dataX.length, sum, last }
}

function compare(file, format) {
  const python = path.join(
    import.meta.dirname,
    '../../.venv',
    process.platform === 'win32' ? 'Scripts/python' : 'bin/python',
  )
  const inPython = (reader) => [python, path.join(import.meta.dirname, 'reading.py'), reader, file, format]
  const commands = {
    gaugebook: [process.execPath, '--expose-gc', import.meta.filename, file],
    pandas: inPython('pandas'),
    polars: inPython('polars'),
  }
  const best = {}
  for (let run = 0; run < RUNS; run++)
    for (const [name, [command, ...args]] of Object.entries(commands)) {
      const result = JSON.parse(execFileSync(command, args, { encoding: 'utf8' }))
      if (!(best[name]?.seconds <= result.seconds)) best[name] = result
    }
  const ours = best.gaugebook
  for (const [name, { seconds, cpu, peak, rows, sum, last, version = '' }] of Object.entries(best)) {
    assert.deepEqual([rows, last], [ROWS, START + (ROWS - 1) * 60_000], name)
    assert.ok(Math.abs(sum / ours.sum - 1) < 1e-9, `${name} has another sum`)
    const ratio = (seconds / ours.seconds).toFixed(2)
    console.log(
      `  ${`${name} ${version}`.padEnd(15)} ${seconds.toFixed(2)} s (${ratio}× ours), ${cpu.toFixed(2)} s of CPU, peak ${Math.round(peak / MB)} MB`,
    )
  }
  console.log(`  We take ${(ours.seconds / best.polars.seconds).toFixed(2)}× polars' time. The budget is 2.`)
  console.log(
    `  Our whole process peaks at ${(ours.peak / ours.held).toFixed(2)}× the finished record (${Math.round(ours.held / MB)} MB).`,
  )
}

if (process.argv[2]) console.log(JSON.stringify(await readHere(process.argv[2])))
else {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'gaugebook-bench-'))
  try {
    for (const [name, kind] of Object.entries(FILES)) {
      const file = path.join(folder, 'long.csv')
      write(file, kind)
      console.log(
        `${name}: ${ROWS.toLocaleString('en-US')} rows, ${Math.round(fs.statSync(file).size / MB)} MB, best of ${RUNS}`,
      )
      compare(file, kind.format)
    }
  } finally {
    fs.rmSync(folder, { recursive: true })
  }
}
