import { counted, isList, quoted } from '../../engine/wording'
import { repairQuality, unsigned } from '../code'
import { bytesOf, codeOf } from './bytes'
import { BIT_PREDICATES, BIT_SETTERS, NAMERS, POSITIONS, PREDICATES, SETTERS } from './methods'
import { QualityStringRenderer as Renderer } from './renderer'

const READERS = { ...PREDICATES, ...NAMERS, ...BIT_PREDICATES }
const WRITERS = { ...SETTERS, ...BIT_SETTERS }
type Readers = typeof READERS
type Writers = typeof WRITERS
type Rest<F> = F extends (code: number, ...rest: infer R) => unknown ? R : never

/** A length, some codes, their bytes, or another list. */
type Source = number | ArrayLike<number> | Quality

const BYTE_ARRAYS = /^\[object (Int8|Uint8|Int32)Array\]$/

function codesOf(source: Source): ArrayLike<number> {
  if (source instanceof QualityList) return source.getIntQuality()
  if (Number.isInteger(source) && (source as number) >= 0) return new Int32Array(source as number)
  if (!isList(source))
    throw new TypeError(
      `A Quality is made from a length, codes, bytes or another Quality, not ${quoted(source)}.`,
    )
  const list = Array.from(source as ArrayLike<number>)
  if (!BYTE_ARRAYS.test(Object.prototype.toString.call(source))) return list
  try {
    return Array.from({ length: Math.ceil(list.length / 4) }, (_, k) => codeOf(list.slice(4 * k, 4 * k + 4)))
  } catch {
    throw new RangeError(
      'An Int32Array, Int8Array or Uint8Array is read as bytes, four to a code. Give codes as a plain array or a Uint32Array.',
    )
  }
}

class QualityList {
  readonly #codes: Int32Array

  constructor(source: Source = 0) {
    this.#codes = Int32Array.from(codesOf(source), (code) => repairQuality(code))
  }

  /** The number of codes. */
  getSize(): number {
    return this.#codes.length
  }

  /** One code, signed. */
  getIntegerAt(index: number): number {
    return this.#codes[this.#checked(index)]
  }

  /** Stores a code, repaired as the database would. */
  setIntegerAt(code: number, index: number): void {
    this.#codes[this.#checked(index)] = repairQuality(code)
  }

  /** Every code, signed. */
  getIntQuality(): number[] {
    return [...this.#codes]
  }

  /** The codes in binary, with commas between. */
  toString(): string {
    return this.#render(Renderer.BINARY_STRING)
  }

  /** The codes in hexadecimal, with commas between. */
  toHexString(): string {
    return this.#render(Renderer.HEX_STRING)
  }

  /** The signed codes, with commas between. */
  toIntegerString(): string {
    return this.#render(Renderer.INTEGER_STRING)
  }

  #render(type: number): string {
    return Array.from(this.#codes, (code) => Renderer.getString(code, type)).join(', ')
  }

  #checked(index: number): number {
    if (Number.isInteger(index) && index >= 0 && index < this.#codes.length) return index
    throw new RangeError(
      `Index ${quoted(index)} is out of range: the list has ${counted(this.#codes.length, 'code')}.`,
    )
  }
}

/** A list of quality codes. Its predicates and setters take an index, and every write is repaired. */
export type Quality = QualityList & {
  [N in keyof Readers]: (index: number, ...rest: Rest<Readers[N]>) => ReturnType<Readers[N]>
} & { [N in keyof Writers]: (index: number, ...rest: Rest<Writers[N]>) => void }

type Statics = { [N in keyof (Readers & Writers) as `${N}_int`]: (Readers & Writers)[N] } & {
  [N in keyof Readers]: (bytes: ArrayLike<number>, ...rest: Rest<Readers[N]>) => ReturnType<Readers[N]>
} & { [N in keyof Writers]: (bytes: Int32Array, ...rest: Rest<Writers[N]>) => Int32Array }

interface QualityClass {
  new (source?: Source): Quality
  /** The four bytes of a code, most significant first. */
  getBytes(code: number): Int32Array
  /** The signed code of four bytes. */
  getInteger(bytes: ArrayLike<number>): number
  /** What the database would store for a code, signed. */
  cleanQualityInteger(code: number | null | undefined): number
}

const statics: Record<string, unknown> = {
  ...POSITIONS,
  getBytes: bytesOf,
  getInteger: codeOf,
  cleanQualityInteger: (code: number) => repairQuality(code) | 0,
}
const members = QualityList.prototype as unknown as Record<string, unknown>

for (const [name, method] of Object.entries<(code: number, position: number) => unknown>({
  ...READERS,
  ...WRITERS,
})) {
  const writes = name in WRITERS
  statics[`${name}_int`] = (code: number, position: number) => method(unsigned(code), position)
  statics[name] = (bytes: Int32Array, position: number) => {
    const result = method(codeOf(bytes), position)
    return writes ? Object.assign(bytes, bytesOf(result as number)) : result
  }
  members[name] = function (this: QualityList, index: number, position: number) {
    const result = method(this.getIntegerAt(index), position)
    return writes ? this.setIntegerAt(result as number, index) : result
  }
}

/**
 * The `Quality` class of the cwms-data-quality package. Each predicate and setter comes in three forms:
 * `Quality.isOkay_int(code)`, `Quality.isOkay(bytes)` and `new Quality(codes).isOkay(index)`. Setters give signed codes.
 * New code will find `decodeQuality` and `encodeQuality` simpler.
 */
export const Quality = Object.assign(QualityList, statics) as unknown as QualityClass &
  Statics &
  typeof POSITIONS
