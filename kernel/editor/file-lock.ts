import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import { errorCode, explainFileError } from '../files/file-error'

/** A save takes milliseconds, so a lock this old was left by a process that is gone or stuck. */
const ABANDONED_MS = 5000
/** A lock gets its holder's name straight after it is made. */
const UNSIGNED_MS = 500

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0)
  } catch (error) {
    return errorCode(error) === 'EPERM'
  }
}

/** `waited` stands in for the lock's age where the disk's clock runs ahead of ours. */
function isAbandoned(lock: string, waited: number): boolean {
  const age = Math.max(waited, Date.now() - fs.statSync(lock).mtimeMs)
  const [pid, host] = fs.readFileSync(lock, 'utf8').split(' ')
  if (!host) return age > UNSIGNED_MS
  // An interrupt can stop this very process between taking a lock and releasing it.
  if (host === os.hostname() && (Number(pid) === process.pid || !isRunning(Number(pid)))) return true
  return age > ABANDONED_MS
}

function take(lock: string): void {
  const start = Date.now()
  for (;;) {
    try {
      return fs.writeFileSync(lock, `${process.pid} ${os.hostname()}`, { flag: 'wx' })
    } catch (error) {
      const code = errorCode(error)
      // A full disk can make the file and then refuse its content.
      if (code === 'ENOSPC' || code === 'EDQUOT' || code === 'EFBIG') fs.rmSync(lock, { force: true })
      if (code !== 'EEXIST') throw error
    }
    try {
      if (isAbandoned(lock, Date.now() - start)) fs.unlinkSync(lock)
      else Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2)
    } catch (error) {
      if (errorCode(error) !== 'ENOENT' || Date.now() - start > 2 * ABANDONED_MS) throw error
    }
  }
}

/** Runs `work` while no other Gaugebook process can be saving `file`. */
export function withFileLock<T>(file: string, work: () => T): T {
  const lock = path.join(path.dirname(file), `.${path.basename(file)}.lock`)
  try {
    take(lock)
  } catch (error) {
    throw explainFileError(error, 'write', file)
  }
  try {
    return work()
  } finally {
    fs.rmSync(lock, { force: true })
  }
}
