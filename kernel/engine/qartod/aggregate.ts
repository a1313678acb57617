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

function addConverted(into: Int32Array, words: Int32Array, table: Uint16Array): void {
  for (let w = 0; w < words.length; w++) into[w] |= (table[words[w] >>> 16] << 16) | table[words[w] & 0xffff]
}

/** The strongest flag at each position of one or more lists of equal length. Other numbers are ignored. */
export function aggregate(lists: readonly Uint8Array[]): Uint8Array {
  const [bitsOf, flagsOf] = (tables ??= [
    pairTable((flag) => (WEAKEST_FIRST.includes(flag) ? 1 << WEAKEST_FIRST.indexOf(flag) : 0)),
    pairTable((bits) => WEAKEST_FIRST.findLast((_, k) => bits & (1 << k)) ?? MISSING),
  ])
  const { length } = lists[0]
  const [bits, strongest] = [0, 1].map(() => new Int32Array(Math.ceil(length / 4)))
  for (const flags of lists) addConverted(bits, wordsOf(flags), bitsOf)
  addConverted(strongest, bits, flagsOf)
  return new Uint8Array(strongest.buffer, 0, length)
}
