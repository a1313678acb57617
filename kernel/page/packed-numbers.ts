/**
 * Numbers in few bytes, with every bit kept. The first byte is a number of decimals. Then each value is a varint: 0
 * and the eight bytes of a double, or else 1 plus its zigzagged change, in those decimals, from the last that fitted.
 * A sensor's readings mostly take one byte each, and regular times next to nothing once they are gzipped.
 */
const MOST_DECIMALS = 9
/** Twice a change between two of these is still a safe integer. */
const LARGEST = 2 ** 50
const SAMPLES = 500

/** The whole number that gives the value back when divided by `scale`, or NaN. */
function wholeOf(value: number, scale: number): number {
  const whole = Math.round(value * scale) + 0
  return Math.abs(whole) < LARGEST && Object.is(whole / scale, value) ? whole : NaN
}

/** A value that does not fit costs nine bytes, and each decimal more costs all the others some three bits. */
function cheapestDecimals(values: ArrayLike<number>): number {
  const count = Math.min(values.length, SAMPLES)
  const sample = Array.from({ length: count }, (_, k) => values[Math.floor((k * values.length) / count)])
  const costs = Array.from({ length: MOST_DECIMALS + 1 }, (_, decimals) =>
    sample.reduce(
      (bits, value) => bits + (Number.isNaN(wholeOf(value, scaleOf(decimals))) ? 72 : 3.3 * decimals),
      0,
    ),
  )
  return costs.indexOf(Math.min(...costs))
}

const scaleOf = (decimals: number): number => Number(`1e${decimals}`)

export function packNumbers(values: ArrayLike<number>): Uint8Array {
  const bytes = new Uint8Array(1 + 9 * values.length)
  const view = new DataView(bytes.buffer)
  const scale = scaleOf((bytes[0] = cheapestDecimals(values)))
  let [at, last] = [1, 0]
  for (let i = 0; i < values.length; i++) {
    const whole = wholeOf(values[i], scale)
    if (Number.isNaN(whole)) {
      view.setFloat64(at + 1, values[i])
      at += 9
      continue
    }
    let rest = whole >= last ? 2 * (whole - last) + 1 : 2 * (last - whole)
    for (; rest >= 128; rest = Math.floor(rest / 128)) bytes[at++] = 128 + (rest % 128)
    bytes[at++] = rest
    last = whole
  }
  return bytes.slice(0, at)
}

export function unpackNumbers(bytes: Uint8Array, length: number): Float64Array {
  const values = new Float64Array(length)
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length)
  const scale = scaleOf(bytes[0])
  let [at, last] = [1, 0]
  for (let i = 0; i < length; i++) {
    let [code, weight] = [0, 1]
    for (; bytes[at] >= 128; weight *= 128) code += (bytes[at++] - 128) * weight
    code += bytes[at++] * weight
    if (code === 0) {
      values[i] = view.getFloat64(at)
      at += 8
    } else {
      last += code % 2 === 1 ? (code - 1) / 2 : -code / 2
      values[i] = last / scale
    }
  }
  return values
}
