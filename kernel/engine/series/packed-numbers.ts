/**
 * A column of numbers as base64 text, exact to the bit. Scripts store it, so the layout can never change.
 *
 * It is unsigned LEB128 numbers: the count, the decimals `d`, then tokens. A token is 4 × n + kind. Kind 0 adds the
 * zigzag number n to the last value × 10^d. Kind 1 adds that same amount again, n times. Kind 2 is followed by the
 * eight bytes of a little-endian float64.
 */
import { MAX_POINTS } from './columns'

const [DIFFERENCE, REPEAT, FLOAT] = [0, 1, 2]
/** Written out, since engines may round a power differently. */
const SCALES = [1, 10, 100, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12]

/** The value × `scale`, if that is a whole number that gives the value back and leaves room for a token's bits. */
function scaled(value: number, scale: number): number | undefined {
  const whole = Math.round(value * scale) + 0
  return Math.abs(whole) < 2 ** 48 && Object.is(whole / scale, value) ? whole : undefined
}

/** The decimals that make the shortest text: each costs every value about 0.4 bytes, and a value left out costs 8. */
function bestDecimals(values: ArrayLike<number>): number {
  const costs = SCALES.map((scale, decimals) => {
    let cost = 0
    for (let k = 0; k < values.length; k += Math.ceil(values.length / 1000))
      cost += scaled(values[k], scale) === undefined ? 9 : 1 + 0.4 * decimals
    return cost
  })
  return costs.indexOf(Math.min(...costs))
}

export function packNumbers(values: ArrayLike<number>): string {
  const bytes = new Uint8Array(9 * values.length + 16)
  const view = new DataView(bytes.buffer)
  let length = 0
  const write = (number: number): void => {
    for (; number >= 128; number = Math.floor(number / 128)) bytes[length++] = 128 + (number % 128)
    bytes[length++] = number
  }
  const decimals = bestDecimals(values)
  write(values.length)
  write(decimals)
  let [last, difference, repeats] = [0, 0, 0]
  for (let k = 0; k < values.length; k++) {
    const whole = scaled(values[k], SCALES[decimals])
    if (whole === last + difference) repeats++
    else {
      if (repeats > 0) write(4 * repeats + REPEAT)
      repeats = 0
      if (whole === undefined) {
        write(FLOAT)
        // NaN has many bit patterns, and engines differ in which they write.
        if (Number.isNaN(values[k])) view.setUint32(length + 4, 0x7ff80000, true)
        else view.setFloat64(length, values[k], true)
        length += 8
      } else {
        difference = whole - last
        write(4 * (difference < 0 ? -2 * difference - 1 : 2 * difference) + DIFFERENCE)
      }
    }
    last = whole ?? last
  }
  if (repeats > 0) write(4 * repeats + REPEAT)
  return toBase64(bytes.subarray(0, length))
}

export function toBase64(bytes: Uint8Array): string {
  let binary = ''
  for (let at = 0; at < bytes.length; at += 8192)
    binary += String.fromCharCode.apply(null, bytes.subarray(at, at + 8192) as unknown as number[])
  return btoa(binary)
}

export function unpackNumbers(text: string): Float64Array {
  try {
    const binary = atob(text)
    const view = new DataView(new ArrayBuffer(binary.length))
    for (let k = 0; k < binary.length; k++) view.setUint8(k, binary.charCodeAt(k))
    return unpack(view)
  } catch {
    throw new RangeError('is packed text that is damaged or cut short.')
  }
}

/** Reading past the end throws. */
function unpack(view: DataView): Float64Array {
  let at = 0
  const read = (): number => {
    let number = 0
    for (let place = 1, byte = 128; byte >= 128; place *= 128)
      number += ((byte = view.getUint8(at++)) % 128) * place
    return number
  }
  const [count, scale] = [read(), SCALES[read()]]
  if (!(count <= MAX_POINTS) || !scale) throw new RangeError()
  const values = new Float64Array(count)
  for (let k = 0, last = 0, difference = 0; k < count;) {
    const token = read()
    const n = Math.floor(token / 4)
    if (token === FLOAT) values[k++] = view.getFloat64((at += 8) - 8, true)
    else if (token % 4 === DIFFERENCE)
      values[k++] = (last += difference = n % 2 ? -(n + 1) / 2 : n / 2) / scale
    else if (token % 4 === REPEAT && k + n <= count)
      for (const end = k + n; k < end;) values[k++] = (last += difference) / scale
    else throw new RangeError()
  }
  if (at !== view.byteLength) throw new RangeError()
  return values
}
