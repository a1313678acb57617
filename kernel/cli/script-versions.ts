import fs from 'node:fs'
import type { QcScript } from '../engine'
import { readScript } from '../files/script-files'

/** A version of a script, as git passes it: one that does not exist is /dev/null, or an empty file. */
export async function readVersion(file: string): Promise<QcScript | undefined> {
  const found = file === '/dev/null' ? undefined : fs.statSync(file, { throwIfNoEntry: false })
  return file === '/dev/null' || (found?.isFile() && found.size === 0) ? undefined : readScript(file)
}
