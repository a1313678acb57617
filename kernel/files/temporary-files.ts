/** The files that a save writes first and then renames. A process that is killed in between leaves one behind. */
import { createHash, randomBytes } from 'node:crypto'
import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import { errorCode } from './file-error'

/** A process number means nothing on another machine that shares the folder. */
const MACHINE = createHash('sha256').update(os.hostname()).digest('hex').slice(0, 8)

/** Release 0.1.0 named no machine and no process. */
const NAME = /^\.gaugebook-(?:([0-9a-f]{8})-(\d+)-)?[0-9a-f]{12}\.tmp$/

/** A save that is still going on touches its file far more often. */
const ABANDONED_AFTER_MS = 3_600_000

/** A batch saves thousands of files to one folder, and must not list it for each. */
const LARGE_FOLDER = 500
const LARGE_FOLDER_PAUSE_MS = 60_000
const nextListing = new Map<string, number>()

export const temporaryName = (): string =>
  `.gaugebook-${MACHINE}-${process.pid}-${randomBytes(6).toString('hex')}.tmp`

function hasEnded(pid: number): boolean {
  try {
    // Signal 0 only asks whether the process exists.
    process.kill(pid, 0)
    return false
  } catch (error) {
    return errorCode(error) === 'ESRCH'
  }
}

/** Removes a folder's temporary files whose writers are gone. It never throws, as no save should fail for this. */
export function clearAbandoned(folder: string): void {
  if (Date.now() < (nextListing.get(folder) ?? 0)) return
  const names = ignoringErrors(() => fs.readdirSync(folder)) ?? []
  if (names.length > LARGE_FOLDER) nextListing.set(folder, Date.now() + LARGE_FOLDER_PAUSE_MS)
  for (const name of names) {
    const [matched, machine, pid] = NAME.exec(name) ?? []
    if (!matched) continue
    const file = path.join(folder, name)
    ignoringErrors(() => {
      const killed = machine === MACHINE && hasEnded(Number(pid))
      if (killed || Date.now() - fs.lstatSync(file).mtimeMs > ABANDONED_AFTER_MS) fs.unlinkSync(file)
    })
  }
}

function ignoringErrors<T>(work: () => T): T | undefined {
  try {
    return work()
  } catch {
    return undefined
  }
}
