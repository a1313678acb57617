import fs from 'node:fs'
import { promisify } from 'node:util'
import { CHUNK_BYTES, sourceOf, type ByteSource } from './bytes/byte-source'
import { LARGE_CONTAINERS as containers } from './bytes/large-containers'
import { openSheet } from './bytes/open-sheet'
import type { Sheet } from './bytes/sheet'
import { explainFileError } from './file-error'
import { checkSize, LIMITS } from './limits'
import type { ReadSeriesOptions } from './options'
import { paced } from './pace'
import { startRunsThread } from './runs-thread.node'

const readAt = promisify(fs.read)

/** A Buffer is another class than Uint8Array, and code that meets both runs slower. */
const plainBytes = (bytes: Uint8Array): Uint8Array =>
  new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length)

function sizeOf(file: string): number {
  if (/^https?:\/\//i.test(file))
    throw new Error(`${file} is a web address, not a file. Download it first, or use gaugebook/sources.`)
  const stat = fs.statSync(file)
  if (!stat.isFile())
    throw new Error(
      `Cannot read ${file}: that is ${stat.isDirectory() ? 'a folder' : 'a device or a pipe'}. Name a file.`,
    )
  checkSize(file, 'the file', stat.size, LIMITS.fileBytes)
  return stat.size
}

/** Opens a file on disk for `use`, with progress, interruption and plain words for the disk's errors. */
export function withFile<T>(file: string, use: (source: ByteSource) => Promise<T>): Promise<T> {
  return paced('Reading', file, async (pace) => {
    let descriptor: number | undefined
    try {
      const size = sizeOf(file)
      // Waiting for the disk would take longer than parsing a small file does.
      if (size <= CHUNK_BYTES)
        return await use({ ...sourceOf(file, plainBytes(fs.readFileSync(file)), pace), containers })
      const open = (descriptor = fs.openSync(file, 'r'))
      const read: ByteSource['read'] = async (start, most, scratch) => {
        const length = Math.max(0, Math.min(most, size - start))
        const bytes = scratch ?? new Uint8Array(length)
        let filled = 0
        for (let more = 1; more > 0 && filled < length; filled += more)
          more = (await readAt(open, bytes, filled, length - filled, start + filled)).bytesRead
        return bytes.subarray(0, filled)
      }
      return await use({
        name: file,
        size,
        pace,
        read,
        containers,
        startRunsThread: (plan) => startRunsThread(open, size, plan),
      })
    } catch (error) {
      throw explainFileError(error, 'read', file)
    } finally {
      if (descriptor !== undefined) fs.closeSync(descriptor)
    }
  })
}

/** {@link withFile}, for a caller that wants the file's cells. */
export function withSheet<T>(
  file: string,
  options: ReadSeriesOptions,
  use: (sheet: Sheet) => Promise<T>,
): Promise<T> {
  return withFile(file, async (source) => use(await openSheet(source, options)))
}
