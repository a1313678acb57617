import fs from 'node:fs'
import path from 'node:path'
import { decodeScript } from '../engine/script/decode'
import { writeFileAtomicSync } from '../files/atomic-write'
import { errorCode } from '../files/file-error'
import { readScriptBytes } from '../files/script-files'
import type { ScriptStore } from '../session'
import { withFileLock } from './file-lock'

/** A script on the disk. `name` is its path as the user would give it. */
export function diskStore(file: string, name: string): ScriptStore {
  const folder = path.dirname(file)
  return {
    name,
    path: file,
    read() {
      try {
        return decodeScript(readScriptBytes(file, name))
      } catch (error) {
        if (errorCode(error) === 'ENOENT') return undefined
        throw error
      }
    },
    write: (text) => writeFileAtomicSync(file, Buffer.from(text)),
    locked: (work) => withFileLock(file, work),
    relative: (data) =>
      path.isAbsolute(data) ? path.relative(folder, data).replaceAll(path.sep, '/') : data,
  }
}

/** The same, for a script that is named after its data file, and so is left behind when that is renamed. */
export function defaultStore(file: string, name: string): ScriptStore {
  const folder = path.dirname(file)
  const isOther = (entry: fs.Dirent): boolean =>
    entry.isFile() && entry.name.endsWith('.qc.json') && entry.name !== path.basename(file)
  const neighbours = (): ScriptStore[] =>
    fs
      .readdirSync(folder, { withFileTypes: true })
      .filter(isOther)
      .map((entry) => diskStore(path.join(folder, entry.name), entry.name))
  return { ...diskStore(file, name), neighbours }
}
