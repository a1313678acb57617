import fs from 'node:fs'
import path from 'node:path'
import { errorCode, explainFileError } from './file-error'
import { clearAbandoned, temporaryName } from './temporary-files'

type Piece = string | Uint8Array

/** A file's content: whole, or in pieces so that it never has to be in memory at once. Text is UTF-8. */
export type FileContent = Piece | Iterable<Piece> | AsyncIterable<Piece>

/** Windows refuses a rename for a moment while a virus scanner or an indexer has the file open. */
const RENAME_PAUSES_MS = process.platform === 'win32' ? [10, 50, 200, 500] : []

interface Plan {
  target: string
  temporary: string
  /** Permissions of the file being replaced. */
  mode?: number
}

/** Follows links even to a file that does not exist yet: renaming onto a link would replace the link. */
function followLinks(file: string): string {
  try {
    return fs.realpathSync(file)
  } catch (error) {
    if (errorCode(error) !== 'ENOENT') throw error
  }
  if (!fs.lstatSync(file, { throwIfNoEntry: false })?.isSymbolicLink()) return path.resolve(file)
  return followLinks(path.resolve(fs.realpathSync(path.dirname(file)), fs.readlinkSync(file)))
}

function plan(file: string): Plan {
  const target = followLinks(file)
  const existing = fs.statSync(target, { throwIfNoEntry: false })
  if (existing?.isDirectory()) throw Object.assign(new Error('Is a folder'), { code: 'EISDIR' })
  if (existing && !existing.isFile())
    throw new Error(`Cannot write ${file}: it is a device or a pipe. Name a file.`)
  // A rename needs only the folder's permission, and would go straight through a read-only file.
  if (existing) fs.accessSync(target, fs.constants.W_OK)
  // First, since what they take up may be the room that this file needs.
  clearAbandoned(path.dirname(target))
  const temporary = path.join(path.dirname(target), temporaryName())
  return { target, temporary, mode: existing && existing.mode & 0o777 }
}

function keepMode(descriptor: number, mode: number | undefined): void {
  try {
    if (mode !== undefined) fs.fchmodSync(descriptor, mode)
  } catch {
    // FAT cards and some network shares have no modes; the file was created no wider than `mode`.
  }
}

function putInPlace({ temporary, target }: Plan): void {
  for (const pause of RENAME_PAUSES_MS) {
    try {
      return fs.renameSync(temporary, target)
    } catch {
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pause)
    }
  }
  fs.renameSync(temporary, target)
}

function discard(planned: Plan | undefined): void {
  try {
    if (planned) fs.unlinkSync(planned.temporary)
  } catch {
    // It may never have been made, and the first error is the one to report.
  }
}

/**
 * Writes a file so that a reader, or the disk after a crash, has either the whole old content or the whole
 * new one. Keeps the file's permissions and writes through symbolic links. On failure the old file is
 * untouched, and the error names the cause and keeps the system's `code`.
 */
export async function writeFileAtomic(file: string, content: FileContent): Promise<void> {
  let planned: Plan | undefined
  try {
    planned = plan(file)
    const handle = await fs.promises.open(planned.temporary, 'wx', planned.mode)
    try {
      keepMode(handle.fd, planned.mode)
      const pieces = typeof content === 'string' || content instanceof Uint8Array ? [content] : content
      for await (const piece of pieces) await handle.writeFile(piece)
      await handle.sync()
    } finally {
      await handle.close()
    }
    putInPlace(planned)
  } catch (error) {
    discard(planned)
    throw explainFileError(error, 'write', file)
  }
}

/** {@link writeFileAtomic} for callers that must not yield between a check and the write. */
export function writeFileAtomicSync(file: string, content: Piece): void {
  let planned: Plan | undefined
  try {
    planned = plan(file)
    const descriptor = fs.openSync(planned.temporary, 'wx', planned.mode)
    try {
      keepMode(descriptor, planned.mode)
      fs.writeFileSync(descriptor, content)
      fs.fsyncSync(descriptor)
    } finally {
      fs.closeSync(descriptor)
    }
    putInPlace(planned)
  } catch (error) {
    discard(planned)
    throw explainFileError(error, 'write', file)
  }
}
