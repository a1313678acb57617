// Freezes the script of some steps, with their result, so that frozen.test.ts holds every later version to it:
//   npm run freeze -- NAME "await record.select.above(30).interpolate()"
// The code runs on the built package. `record` is the frozen data, and `other` a second copy of it.
import { createHash } from 'node:crypto'
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { fileURLToPath } from 'node:url'

const { readSeries, serializeHistory } = createRequire(import.meta.url)('../../../dist/kernel')
const at = (name) => fileURLToPath(new URL(`fixtures/${name}`, import.meta.url))

const [name, code] = process.argv.slice(2)
if (!/^[a-z][a-z\d-]*$/.test(name ?? '') || !code)
  throw new Error('Give a name such as fill-gaps, and the code that makes the steps on `record`.')
const [file, results] = [at(`operations/${name}.qc.json`), at('operations/results.json')]
if (existsSync(file)) throw new Error(`${name} is frozen already, and must not change. Choose another name.`)

const read = () => readSeries(at('format-1/simulated.csv'), { timeZone: '-07:00' })
const record = await read()
const AsyncFunction = (async () => {}).constructor
await new AsyncFunction('record', 'other', code)(record, await read())
if (record.history.length === 0) throw new Error('The code made no step.')

const lines = Array.from(record.dataX, (time, i) => `${time},${record.dataY[i]}\n`)
const sha256 = createHash('sha256').update(lines.join('')).digest('hex')
const known = existsSync(results) ? JSON.parse(readFileSync(results, 'utf8')) : {}
mkdirSync(at('operations'), { recursive: true })
writeFileSync(file, `${JSON.stringify(serializeHistory(record), null, 2)}\n`)
writeFileSync(results, `${JSON.stringify({ ...known, [`${name}.qc.json`]: sha256 }, null, 2)}\n`)
for (const { description } of record.history) console.log(description)
