import { decompressBlock } from 'lz4js'

const MAGIC = 0x184d2204
const [BLOCK_CHECKSUMS, CONTENT_SIZE, CONTENT_CHECKSUM, DICTIONARY] = [0x10, 0x08, 0x04, 0x01]
const STORED = 0x80000000

/**
 * Unpacks LZ4 frames that are known to hold `size` bytes. The frames are walked here because lz4js looks for a
 * block's checksum before the block, and so reads what polars writes as other numbers.
 */
export function decompressLz4(packed: Uint8Array, size: number): Uint8Array {
  const view = new DataView(packed.buffer, packed.byteOffset, packed.length)
  const unpacked = new Uint8Array(size)
  let [at, filled] = [0, 0]
  while (filled < size) {
    if (view.getUint32(at, true) !== MAGIC) throw new Error('not an LZ4 frame')
    const flags = packed[at + 4]
    at += 7 + (flags & CONTENT_SIZE ? 8 : 0) + (flags & DICTIONARY ? 4 : 0)
    for (let word; (word = view.getUint32((at += 4) - 4, true)) !== 0;) {
      const length = word % STORED
      if (at + length > packed.length) throw new Error('an LZ4 block runs past its frame')
      if (word >= STORED) unpacked.set(packed.subarray(at, at + length), filled)
      filled = word >= STORED ? filled + length : decompressBlock(packed, unpacked, at, length, filled)
      at += length + (flags & BLOCK_CHECKSUMS ? 4 : 0)
    }
    at += flags & CONTENT_CHECKSUM ? 4 : 0
  }
  if (filled !== size) throw new Error('an LZ4 frame holds more than it should')
  return unpacked
}

/** Whether lz4js alone would misread the frame. */
export const hasBlockChecksums = (packed: Uint8Array): boolean => (packed[4] & BLOCK_CHECKSUMS) !== 0
