import { checkSize, LIMITS } from '../limits'
import type { ReadSeriesOptions } from '../options'
import type { Pace } from '../pace'
import { damagedFile } from './damaged-file'
import { detectUnicode, streamDecoder } from './decode-text'
import type { RunPlan, Runs } from './plain-runs'
import type { Sheet } from './sheet'

export const CHUNK_BYTES = 2 ** 20

/** A kind of file that holds a table, known by its first bytes. */
export interface Container {
  /** `magic` is the first bytes, one character each, and `text` the start of the file as text. */
  matches(magic: string, text: string): boolean
  /** Whether it has sheets to choose from. */
  workbook?: boolean
  open(source: ByteSource, options: ReadSeriesOptions): Promise<Sheet>
}

/** Finds the runs in a file's chunks on another core. What it gives is valid until it is asked again. */
export interface RunsThread {
  runsOf(chunk: number): Promise<Runs | undefined>
  stop(): void
}

/** What the readers read: a file on a disk, a file dropped on a page, or bytes in memory. */
export interface ByteSource {
  /** What messages call it. */
  readonly name: string
  readonly size: number
  /** Up to `length` bytes. They may be put in `scratch`, if that is given. The caller must not change them. */
  read(start: number, length: number, scratch?: Uint8Array): Promise<Uint8Array>
  readonly pace: Pace
  startRunsThread?(plan: RunPlan): RunsThread | undefined
  /** Formats that only this host reads, because their libraries are too large for a page. */
  readonly containers?: readonly Container[]
}

/** A source for a dropped file, or for bytes in memory. */
export function sourceOf(name: string, content: Blob | Uint8Array, pace: Pace = () => undefined): ByteSource {
  if (content instanceof Uint8Array)
    return { name, pace, size: content.length, read: async (at, length) => content.subarray(at, at + length) }
  const read = async (at: number, length: number): Promise<Uint8Array> =>
    new Uint8Array(await content.slice(at, at + length).arrayBuffer())
  return { name, pace, size: content.size, read }
}

export function joinBytes(pieces: Uint8Array[]): Uint8Array {
  const joined = new Uint8Array(pieces.reduce((size, { length }) => size + length, 0))
  let size = 0
  for (const piece of pieces) joined.set(piece, (size += piece.length) - piece.length)
  return joined
}

/** Lets timers and messages run, so that an interruption can arrive during work that waits for nothing. */
export const nextTurn = (): Promise<void> => new Promise((resolve) => setTimeout(resolve))

export const isGzip = (start: Uint8Array): boolean => start[0] === 0x1f && start[1] === 0x8b

/** A file's bytes, unpacked if it is gzipped. A chunk is valid only until the next is asked for. */
export async function* fileChunks(source: ByteSource): AsyncGenerator<Uint8Array> {
  const { size, pace } = source
  const scratch = size > CHUNK_BYTES ? new Uint8Array(CHUNK_BYTES) : undefined
  for (let position = 0; ;) {
    pace(position, size)
    if (position >= size) return
    const chunk = await source.read(position, CHUNK_BYTES, scratch)
    if (chunk.length === 0) return
    if (position === 0 && isGzip(chunk)) return yield* gunzipped(source)
    position += chunk.length
    yield chunk
  }
}

async function* gunzipped(source: ByteSource): AsyncGenerator<Uint8Array> {
  const { name, size, pace } = source
  let [position, unpacked, yielded] = [0, 0, 0]
  const packed = new ReadableStream({
    async pull(controller) {
      // Small pieces, since one may unpack to a thousand times its size.
      const piece = await source.read(position, 65_536)
      position += piece.length
      if (piece.length > 0) controller.enqueue(piece)
      else controller.close()
    },
  })
  const reader = packed.pipeThrough<Uint8Array>(new DecompressionStream('gzip') as never).getReader()
  const pieces: Uint8Array[] = []
  try {
    for (;;) {
      const { value } = await reader.read().catch((error) => {
        throw damagedFile(name, 'gzip file', error.cause ?? error)
      })
      if (value) unpacked += pieces[pieces.push(value) - 1].length
      if (value && unpacked - yielded < CHUNK_BYTES) continue
      pace(position, size)
      checkSize(name, 'the data unpacked so far', (yielded = unpacked), LIMITS.fileBytes)
      if (pieces.length > 0) yield joinBytes(pieces.splice(0))
      if (!value) return
    }
  } finally {
    await reader.cancel().catch(() => undefined)
  }
}

/** Like {@link fileChunks}, without a byte-order mark, and with UTF-16 or the given encoding turned into UTF-8. */
export async function* textChunks(source: ByteSource, encoding?: string): AsyncGenerator<Uint8Array> {
  let decode: ((bytes: Uint8Array) => string) | undefined
  let first = true
  for await (let chunk of fileChunks(source)) {
    if (first) {
      const found = detectUnicode(chunk)
      const label = found?.markLength ? found.encoding : (encoding ?? found?.encoding)
      if (label && !/^utf-?8$/i.test(label)) decode = streamDecoder(label)
      chunk = chunk.subarray(found?.markLength ?? 0)
      first = false
    }
    yield decode ? new TextEncoder().encode(decode(chunk)) : chunk
  }
}

/** The first chunk; empty for an empty file. */
export async function firstChunk(chunks: AsyncIterable<Uint8Array>): Promise<Uint8Array> {
  for await (const chunk of chunks) return chunk
  return new Uint8Array(0)
}

/** A copy of all of a document that cannot be read in pieces. */
export async function wholeDocument(source: ByteSource): Promise<Uint8Array> {
  checkSize(source.name, 'the file', source.size, LIMITS.documentBytes)
  const chunks: Uint8Array[] = []
  let size = 0
  for await (const chunk of fileChunks(source)) {
    checkSize(source.name, 'the data unpacked so far', (size += chunk.length), LIMITS.documentBytes)
    chunks.push(new Uint8Array(chunk))
  }
  return chunks.length === 1 ? chunks[0] : joinBytes(chunks)
}
