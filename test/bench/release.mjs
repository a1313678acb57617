// A built copy of the first release, for benchmarks that compare with it in the same run.
import { execFileSync } from 'node:child_process'
import { existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import path from 'node:path'

export const RELEASE = 'fe14523'

/** Its folder. It is built once from git's history, unless GAUGEBOOK_RELEASE names a copy that is built already. */
export function builtRelease() {
  if (process.env.GAUGEBOOK_RELEASE) return process.env.GAUGEBOOK_RELEASE
  const folder = path.join(tmpdir(), `gaugebook-release-${RELEASE}`)
  const done = path.join(folder, '.built')
  if (existsSync(done)) return folder
  rmSync(folder, { recursive: true, force: true })
  mkdirSync(folder)
  const archive = execFileSync('git', ['archive', RELEASE], {
    cwd: path.resolve(import.meta.dirname, '../..'),
    maxBuffer: 2 ** 30,
  })
  execFileSync('tar', ['-x'], { cwd: folder, input: archive })
  execFileSync(process.execPath, [process.env.npm_execpath, 'ci'], { cwd: folder, stdio: 'inherit' })
  writeFileSync(done, '')
  return folder
}
