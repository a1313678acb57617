// Two ways of scanning that the engine does not use, against its own scan of 10 million points of white noise.
import assert from 'node:assert'
import { readFileSync } from 'node:fs'
import loadWabt from 'wabt'
import { PIECE_SIZE, scanPieces } from '../../dist/kernel/engine/scan/scans.js'
import { RunsBuilder, toIndices } from '../../dist/kernel/engine/series/runs.js'
import { whiteNoise } from './river.mjs'
import { figure, timed } from './stopwatch.mjs'

const PIECES = 1221
const { dataValues } = whiteNoise(PIECES * PIECE_SIZE)
const pieces = Uint32Array.from(
  Array.from({ length: PIECES }, (_, p) => [p * PIECE_SIZE, (p + 1) * PIECE_SIZE, 1]).flat(),
)

function shared(options) {
  const column = new Float64Array(new SharedArrayBuffer(dataValues.byteLength, options))
  column.set(dataValues)
  return column
}

function ours(y, above) {
  const scan = { kind: 'value', below: NaN, above, equal: NaN, sentinel: -9999, selectsMissing: false }
  return scanPieces(scan, { x: y, y }, pieces)
}

const text = readFileSync(new URL('threshold.wat', import.meta.url), 'utf8')
const { buffer } = (await loadWabt()).parseWat('threshold.wat', text).toBinary({})
const { memory, scan } = (await WebAssembly.instantiate(buffer)).instance.exports
const piece = new Float64Array(memory.buffer, 0, PIECE_SIZE)
const bounds = new Uint32Array(memory.buffer, piece.byteLength)

/** Each piece is copied in, because WebAssembly reads only its own memory, which can never be given back. */
function simd(y, above) {
  const found = new RunsBuilder()
  for (let start = 0; start < y.length; start += PIECE_SIZE) {
    piece.set(y.subarray(start, start + PIECE_SIZE))
    let count = scan(PIECE_SIZE, above, start, bounds.byteOffset)
    if (count % 2 === 1) bounds[count++] = start + PIECE_SIZE
    found.addAll(bounds, count)
  }
  return found.finish()
}

const fixed = shared()
const cases = { '1% selected': 0.99, 'half selected': 0.5 }
const time = (way, y, above) => timed(() => toIndices(way(y, above)))
const table = {}
const units = {}
for (const [name, above] of Object.entries(cases)) {
  assert.deepEqual(simd(fixed, above), ours(fixed, above))
  units[name] = await time(ours, fixed, above)
  table[name] = {
    'ours, ms': figure(units[name]),
    'SIMD / ours': figure((await time(simd, fixed, above)) / units[name]),
  }
}
// Last, because code that has met a growable buffer stays slower.
const growable = shared({ maxByteLength: 2 * dataValues.byteLength })
for (const [name, above] of Object.entries(cases))
  table[name]['growable / ours'] = figure((await time(ours, growable, above)) / units[name])
console.table(table)
