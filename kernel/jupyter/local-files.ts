import { statSync } from 'node:fs'
import path from 'node:path'
import { packageCode } from './own-package'

/** Whether a file is the user's own: one to show in tracebacks, and one that may change while the kernel runs. */
export function isLocal(file: string): boolean {
  const native = path.normalize(file)
  if (!path.isAbsolute(native) || native.startsWith(packageCode + path.sep)) return false
  return !native.split(path.sep).includes('node_modules')
}

/** Changes whenever the file does. Empty if there is no such file. */
export function stampOf(file: string): string {
  try {
    const { mtimeMs, ctimeMs, size } = statSync(file)
    return `${mtimeMs} ${ctimeMs} ${size}`
  } catch {
    return ''
  }
}
