import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import path from 'node:path'
import { onTestFinished } from 'vitest'

/** A folder that holds `{ 'path/name': content }` and lasts for one test. Its name has a space and an accent. */
export function temporaryFolder(files = {}) {
  const folder = realpathSync(mkdtempSync(path.join(tmpdir(), 'gaugebook río ')))
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }))
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(path.dirname(path.join(folder, name)), { recursive: true })
    writeFileSync(path.join(folder, name), content)
  }
  return folder
}
