import { existsSync } from 'node:fs'
import { createRequire } from 'node:module'
import { homedir } from 'node:os'
import path from 'node:path'

/** The folder of this copy of Gaugebook, whether it runs from source, from dist/ or from node_modules. */
export const packageRoot: string = path.dirname(createRequire(__filename).resolve('gaugebook/package.json'))

export const isCheckout: boolean = existsSync(path.join(packageRoot, 'webpack.config.js'))

/** The Python that this copy is installed in, if pip brought it. Its own `gaugebook` command says so. */
export const ownPython: string | undefined = process.env.GAUGEBOOK_PYTHON

/** Where JupyterLab is kept: in a checkout if this is one, since an installed package may be read-only. */
export function defaultVenv(): string {
  return isCheckout ? path.join(packageRoot, '.venv') : path.join(homedir(), '.gaugebook', 'venv')
}
