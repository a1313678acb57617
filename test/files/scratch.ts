import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import { onTestFinished } from 'vitest'

/** An empty folder that lasts as long as the running test. */
export function scratchFolder() {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'gaugebook-files-'))
  onTestFinished(() => fs.rmSync(folder, { recursive: true, force: true }))
  return folder
}

/** The path of a new file with this content. */
export function scratchFile(content, name = 'site.csv') {
  const file = path.join(scratchFolder(), name)
  fs.writeFileSync(file, content)
  return file
}
