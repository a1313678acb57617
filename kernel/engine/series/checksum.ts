import { mix, remix, toHex, wordsOf } from './hash'
import type { RawData } from './raw-data'

/** Two 32-bit sums. */
export type Sums = [number, number]

const NAN_HIGH_WORD = 0x7ff80000

/**
 * Sums a hash of each point in `[from, to)`. Because it is a sum, blocks can be hashed alone, in any layout.
 * Times are sorted, so only the order of repeated times needs recording: such a point's hash takes in the value
 * before it. The checksum detects accidents; it is no defence against forgery.
 */
export function sumPoints(rows: RawData, tagHashes: readonly number[], from: number, to: number): Sums {
  const { x, y, quality, tags } = rows
  const xWords = wordsOf(x)
  const yWords = wordsOf(y)
  let first = 0
  let second = 0
  for (let i = from; i < to; i++) {
    // NaN has many bit patterns, and engines differ in which they keep.
    const isNumber = y[i] === y[i]
    const low = isNumber ? yWords[2 * i] : 0
    const high = isNumber ? yWords[2 * i + 1] : NAN_HIGH_WORD
    let rest = mix(quality ? quality[i] | 0 : 0, 1) ^ (tags ? tagHashes[tags[i]] : 0)
    if (i > 0 && x[i] === x[i - 1])
      rest =
        y[i - 1] === y[i - 1]
          ? mix(mix(rest, yWords[2 * i - 2]), yWords[2 * i - 1])
          : mix(rest, NAN_HIGH_WORD)
    const timeLow = xWords[2 * i]
    const timeHigh = xWords[2 * i + 1]
    first = (first + mix(mix(mix(mix(mix(mix(1, timeLow), timeHigh), low), high), rest), 0)) | 0
    second = (second + remix(remix(remix(remix(remix(remix(2, rest), high), low), timeHigh), timeLow), 0)) | 0
  }
  return [first, second]
}

export const formatChecksum = ([first, second]: Sums): string => toHex(first) + toHex(second)
