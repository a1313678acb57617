import fs from 'node:fs'
import { pipeline } from 'node:stream'
import { createGunzip } from 'node:zlib'
import { detectUnicode, type Encoding } from './decode-text'
import { damagedFile, errorCode } from '../file-error'
import { checkSize, LIMITS } from '../limits'
import type { Pace } from '../pace'

export const CHUNK_BYTES = 2 ** 20

/** A file's bytes, unpacked if it is gzipped. A chunk is valid only until the next is asked for. */
export async function* fileChunks(file: string, pace: Pace): AsyncGenerator<Uint8Array> {
  const handle = await fs.promises.open(file)
  try {
    const { size } = await handle.stat()
    const buffer = Buffer.allocUnsafe(Math.min(CHUNK_BYTES, size + 1))
    for (let position = 0; ;) {
      pace(position, size)
      const { bytesRead } = await handle.read(buffer, 0, buffer.length, position)
      if (bytesRead === 0) return
      if (position === 0 && buffer[0] === 0x1f && buffer[1] === 0x8b)
        return yield* gunzipped(file, size, pace)
      position += bytesRead
      yield buffer.subarray(0, bytesRead)
    }
  } finally {
    await handle.close()
  }
}

async function* gunzipped(file: string, size: number, pace: Pace): AsyncGenerator<Uint8Array> {
  const packed = fs.createReadStream(file)
  let unpacked = 0
  try {
    // The pipeline hands its errors to the loop.
    for await (const chunk of pipeline(packed, createGunzip({ chunkSize: CHUNK_BYTES }), () => {})) {
      pace(packed.bytesRead, size)
      checkSize(file, 'the data unpacked so far', (unpacked += chunk.length), LIMITS.fileBytes)
      yield chunk
    }
  } catch (error) {
    if (!errorCode(error)?.startsWith('Z_')) throw error
    throw damagedFile(file, 'gzip file', error)
  }
}

/** Like {@link fileChunks}, without a byte-order mark, and with UTF-16 turned into UTF-8. */
export async function* narrowChunks(file: string, pace: Pace): AsyncGenerator<Uint8Array> {
  let wide: InstanceType<typeof TextDecoder> | undefined
  let first = true
  for await (let chunk of fileChunks(file, pace)) {
    if (first) {
      const { encoding, markLength = 0 }: { encoding?: Encoding; markLength?: number } =
        detectUnicode(chunk) ?? {}
      if (encoding?.startsWith('utf-16')) wide = new TextDecoder(encoding)
      chunk = chunk.subarray(markLength)
      first = false
    }
    yield wide ? Buffer.from(wide.decode(chunk, { stream: true })) : chunk
  }
}

/** A copy of the first chunk; empty for an empty file. */
export async function firstChunk(chunks: AsyncIterable<Uint8Array>): Promise<Buffer> {
  for await (const chunk of chunks) return Buffer.from(chunk)
  return Buffer.alloc(0)
}

/** All of a document that cannot be read in pieces. */
export async function wholeDocument(file: string, pace: Pace): Promise<Buffer> {
  checkSize(file, 'the file', (await fs.promises.stat(file)).size, LIMITS.documentBytes)
  const chunks: Buffer[] = []
  let size = 0
  for await (const chunk of fileChunks(file, pace)) {
    checkSize(file, 'the data unpacked so far', (size += chunk.length), LIMITS.documentBytes)
    chunks.push(Buffer.from(chunk))
  }
  return Buffer.concat(chunks)
}
