import { FAIL, GOOD, MISSING, SUSPECT, UNKNOWN } from './flags'

const WEAKEST_FIRST = [MISSING, UNKNOWN, GOOD, SUSPECT, FAIL]

/** What `convert` makes of each of two bytes, for every two. Taking flags in pairs halves the work. */
function pairTable(convert: (byte: number) => number): Uint16Array {
  const one = Uint8Array.from({ length: 256 }, (_, byte) => convert(byte))
  return new Uint16Array(65_536).map((_, pair) => (one[pair >> 8] << 8) | one[pair & 255])
}

/** A flag stands as a bit, higher for a stronger flag, and any other number as none. So merging flags is an OR. */
let tables: [bitsOf: Uint16Array, flagsOf: Uint16Array] | undefined

/** The bytes four at a time. They are copied, and padded with zeros, only if they do not lie that way. */
function wordsOf(bytes: Uint8Array): Int32Array {
  if ((bytes.byteOffset | bytes.length) % 4 === 0)
    return new Int32Array(bytes.buffer, bytes.byteOffset, bytes.length / 4)
  const words = new Int32Array(Math.ceil(bytes.length / 4))
  new Uint8Array(words.buffer).set(bytes)
  return words
}

const convert = (word: number, table: Uint16Array): number =>
  (table[word >>> 16] << 16) | table[word & 0xffff]

/** Up to three lists at a time, since where they agree, as they mostly do, one conversion serves all. */
function addConverted(into: Int32Array, lists: Int32Array[], table: Uint16Array): void {
  const [first, second = first, third = first] = lists
  for (let w = 0; w < into.length; w++) {
    const a = first[w]
    const b = second[w]
    const c = third[w]
    into[w] |=
      ((a ^ b) | (a ^ c)) === 0
        ? convert(a, table)
        : convert(a, table) | convert(b, table) | convert(c, table)
  }
}

function convertInPlace(words: Int32Array, table: Uint16Array): void {
  for (let w = 0; w < words.length; w++) words[w] = convert(words[w], table)
}

/** The strongest flag at each position of one or more lists of equal length. Other numbers are ignored. */
export function aggregate(lists: readonly Uint8Array[]): Uint8Array {
  const [bitsOf, flagsOf] = (tables ??= [
    pairTable((flag) => (WEAKEST_FIRST.includes(flag) ? 1 << WEAKEST_FIRST.indexOf(flag) : 0)),
    pairTable((bits) => WEAKEST_FIRST.findLast((_, k) => bits & (1 << k)) ?? MISSING),
  ])
  const { length } = lists[0]
  const merged = new Int32Array(Math.ceil(length / 4))
  for (let k = 0; k < lists.length; k += 3) addConverted(merged, lists.slice(k, k + 3).map(wordsOf), bitsOf)
  convertInPlace(merged, flagsOf)
  return new Uint8Array(merged.buffer, 0, length)
}
