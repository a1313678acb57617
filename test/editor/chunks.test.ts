import { expect, it } from 'vitest'
import { packChunk, unpackChunk } from '../../kernel/session/messages'

const length = 2000
const column = (valueOf) => Float64Array.from({ length }, (_, i) => valueOf(i))
const swing = (i, size, scale) => Math.round(size * Math.sin(i / 15) * scale + 0.1) / scale + 0
const ODD = [NaN, -0, Infinity, -Infinity, -9999, 1e300, 2 ** 53, 2 ** 53 + 2, 5e-324, 0.1 + 0.2, 1.28, -1.28]

it.each([
  ['two decimals', 1.1, (i) => swing(i, 5, 100)],
  ['whole numbers', 1.1, (i) => i % 97],
  ['large steps', 2.1, (i) => swing(i, 300, 1000)],
  ['steps at the limits of a byte', 2.1, (i) => [0, 127, 0, 128, 0, -127, 0, -128][i % 8]],
  ['odd values among usual ones', 1.3, (i) => ODD[i - 700] ?? swing(i, 5, 100)],
  ['numbers too large for every integer', 1.1, (i) => 2 ** 53 + 2 * i],
  ['single precision', 8.1, (i) => Math.fround(swing(i, 5, 100))],
  ['nothing but NaN', 8.1, () => NaN],
])('%s cross to the bit, in %f bytes a point', (_, bytesPerPoint, valueOf) => {
  const flags = { quality: new Uint32Array(length).fill(3), tags: new Uint16Array(length).fill(1) }
  const raw = { x: column((i) => i * 60_000), y: column(valueOf), ...flags }
  const { layout, buffers } = packChunk(raw, 0)
  const copy = Object.fromEntries(Object.entries(raw).map(([name, values]) => [name, values.map(() => 0)]))
  const sent = buffers.map(({ buffer, byteOffset, byteLength }) =>
    buffer.slice(byteOffset, byteOffset + byteLength),
  )
  unpackChunk(copy, JSON.parse(JSON.stringify(layout)), sent)
  expect(copy).toEqual(raw)
  expect(sent.reduce((sum, { byteLength }) => sum + byteLength, 0) / length - 6).toBeLessThan(bytesPerPoint)
})
