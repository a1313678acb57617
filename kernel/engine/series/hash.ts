/** The mixing that checksums and anchors share. Scripts store its results, so it can never change. */

export function mix(hash: number, word: number): number {
  const product = Math.imul(hash ^ word, 0x9e3779b1)
  return product ^ (product >>> 15)
}

/** A second, unrelated mix, for the other half of a 64-bit checksum. */
export function remix(hash: number, word: number): number {
  const product = Math.imul((hash + word) | 0, 0x85ebca6b)
  return product ^ (product >>> 13)
}

/** A float64 column as 32-bit words, low word first. */
export const wordsOf = (column: Float64Array): Int32Array =>
  new Int32Array(column.buffer, column.byteOffset, column.length * 2)

export function hashText(text: string): number {
  let hash = 1
  for (let k = 0; k < text.length; k++) hash = mix(hash, text.charCodeAt(k))
  return hash
}

export const toHex = (word: number): string => (word >>> 0).toString(16).padStart(8, '0')
