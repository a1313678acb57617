// How the peak memory and the time of `gaugebook apply` grow with the number of files, and what a second thread gives.
import { spawnSync } from 'node:child_process'
import { linkSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import path from 'node:path'
import { fileURLToPath } from 'node:url'
import { ObservationRecord, readSeries, writeScript, writeSeries } from 'gaugebook'
import { river } from './river.mjs'
import { figure } from './stopwatch.mjs'

const ROWS = Number(process.env.ROWS ?? 100_000)
const main = fileURLToPath(new URL('../../dist/kernel/cli/main.js', import.meta.url))
const folder = mkdtempSync(path.join(tmpdir(), 'gaugebook-'))
const at = (name) => path.join(folder, name)

await writeSeries(new ObservationRecord(river(ROWS)), at('0.csv'))
const record = await readSeries(at('0.csv'))
await record.select.above(100).interpolate()
await record.select.at([5, 6, 7]).delete()
await writeScript(record, at('script.qc.json'))
const files = Array.from({ length: 320 }, (_, k) => `${k}.csv`)
for (const file of files.slice(1)) linkSync(at('0.csv'), at(file))
// Threads share the process, so its peak covers them all.
writeFileSync(
  at('peak.cjs'),
  "if (require('node:worker_threads').isMainThread) process.on('exit', () => console.log(process.resourceUsage().maxRSS))",
)

function apply(count, threads) {
  const options = ['--out', 'out', '--check', '--quiet', '--jobs', String(threads)]
  const args = [
    '--require',
    at('peak.cjs'),
    main,
    'apply',
    'script.qc.json',
    ...files.slice(0, count),
    ...options,
  ]
  const start = performance.now()
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd: folder, encoding: 'utf8' })
  const ms = performance.now() - start
  if (status !== 0) throw new Error(stderr)
  rmSync(at('out'), { recursive: true })
  return { count, threads, ms, kilobytes: Number(stdout) }
}

try {
  const runs = [apply(20, 2), apply(80, 2), apply(320, 2), apply(80, 1)]
  const [first] = runs
  console.log(`Read, replay, check and write files of ${ROWS} rows`)
  console.table(
    runs.map(({ count, threads, ms, kilobytes }) => ({
      files: count,
      threads,
      'peak MB': Math.round(kilobytes / 1024),
      'peak, against the first': Number((kilobytes / first.kilobytes).toFixed(2)),
      'time a file, against the first': figure(ms / count / (first.ms / first.count)),
    })),
  )
} finally {
  rmSync(folder, { recursive: true })
}
