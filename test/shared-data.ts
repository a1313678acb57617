import { existsSync, readFileSync } from 'node:fs'
import path from 'node:path'
import { describe, it } from 'vitest'

const folder = path.resolve(__dirname, '../../shared')

/** A path under ../shared, which holds third-party data that is not part of the project. */
export const sharedPath = (...parts) => path.join(folder, ...parts)

export const readSharedJson = (...parts) => JSON.parse(readFileSync(sharedPath(...parts), 'utf8'))

/** A suite that needs ../shared. Without the folder it is skipped, saying why; with CI=true it fails. */
export function describeShared(name, suite) {
  if (existsSync(folder)) return describe(name, suite)
  return it(name, (context) => {
    if (process.env.CI === 'true') throw new Error('../shared is missing, and CI=true requires it.')
    context.skip('../shared is not here')
  })
}
