// Times the water library of one copy of Gaugebook, in a process of its own. Arguments: that copy, and a file of samples.
import { createHash } from 'node:crypto'
import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import path from 'node:path'

const [copy, file] = process.argv.slice(2)
const water = createRequire(import.meta.url)(path.join(copy, 'dist/kernel/water/index.js'))
console.warn = () => undefined

const milliseconds = {}
async function timed(name, ...args) {
  const start = performance.now()
  const result = await water[name](...args)
  milliseconds[name] = performance.now() - start
  return result
}

const options = { ambiente: 'lotico' }
const samples = await timed('readWq', file)
const rated = await timed('iqa', samples, { altitude: 40 })
const checked = await timed('conamaCheck', samples, options)
const report = await timed('renderReport', rated, { ...options, outputDir: path.dirname(file) })
const peakBytes = 1024 * process.resourceUsage().maxRSS

const hash = createHash('sha256')
for (const { columns, rows, warnings } of [samples, rated, checked]) {
  hash.update(JSON.stringify([columns, warnings]))
  for (const row of rows) hash.update(JSON.stringify(row))
}
const page = readFileSync(report, 'utf8')
hash.update(page.slice(page.indexOf('<h2>Análise')))
console.log(
  JSON.stringify({
    milliseconds,
    peakBytes,
    reportBytes: Buffer.byteLength(page),
    digest: hash.digest('hex'),
  }),
)
