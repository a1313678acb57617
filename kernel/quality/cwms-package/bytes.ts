import { isList, quoted } from '../../engine/wording'
import { unsigned } from '../code'

/** The four bytes of a code, most significant first. */
export const bytesOf = (code: number): Int32Array =>
  Int32Array.from([24, 16, 8, 0], (shift) => (unsigned(code) >>> shift) & 255)

const isByte = (value: number): boolean => Number.isInteger(value) && value >= -128 && value <= 255

/** The signed code of four bytes, which may themselves be signed. */
export function codeOf(bytes: ArrayLike<number>): number {
  if (!isList(bytes) || bytes.length !== 4 || !Array.from(bytes).every(isByte))
    throw new RangeError(
      `Expected the four bytes of a quality code, not ${quoted(bytes)}. For a number, use the method that ends in _int.`,
    )
  return Array.from(bytes).reduce((code, byte) => (code << 8) | (byte & 255), 0)
}
