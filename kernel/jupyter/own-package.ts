import path from 'node:path'

/** The folder of the running kernel's package. `gaugebook` means this copy in every notebook. */
export const packageRoot: string = path.resolve(__dirname, '../../..')

/** The folder of its compiled code. */
export const packageCode: string = path.join(packageRoot, 'dist')

export interface Manifest {
  name: string
  version: string
  exports: Record<string, string | { types?: string }>
}

export function readManifest(): Manifest {
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  return require(path.join(packageRoot, 'package.json'))
}
