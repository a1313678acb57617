import path from 'node:path'
import { pathToFileURL } from 'node:url'
import { build, installDependencies, root } from '../kernel/cli/checkout/prepare.mjs'

export const built = (file) => import(pathToFileURL(path.join(root, 'dist/kernel/cli', file)).href)

/** What `npm start` sets up, and the Python packages of the given requirements files as well. */
export async function setUp(...requirementsFiles) {
  installDependencies()
  build()
  const { addToPythonPath, JUPYTER_PACKAGES, prepareVenv, PYTHON_PACKAGES, readRequirements } =
    await built('python.js')
  const { register } = await built('registration.js')
  const venv = path.join(root, '.venv')
  const extra = requirementsFiles.flatMap((file) => readRequirements(path.join(root, file)))
  prepareVenv(venv, [...JUPYTER_PACKAGES, ...PYTHON_PACKAGES, ...extra])
  register(venv)
  addToPythonPath(venv, path.join(root, 'kernel', 'python'))
}
