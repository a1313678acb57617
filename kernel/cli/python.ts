import { spawnSync } from 'node:child_process'
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import path from 'node:path'

/** The releases that the browser tests have run against. JupyterLab 4.7 itself needs Python 3.11. */
export const JUPYTER_PACKAGES: readonly string[] = ['jupyterlab>=4.5,<4.8', 'jupyterlab_widgets>=3.0.15,<4']

/** What the Python package needs in a checkout, which has a Node of its own. pyproject.toml lists them too. */
export const PYTHON_PACKAGES: readonly string[] = ['anywidget>=0.9.13', 'pandas>=2.2', 'tzdata']

const OLDEST_MINOR = 10

/** The command lines by which Python goes on Linux, macOS and Windows. */
export const USUAL_PYTHONS: readonly string[][] = [['python3'], ['python'], ['py', '-3']]

export const NO_VENV_MODULE =
  "Gaugebook needs Python's venv module: install it (the package python3-venv on Debian and Ubuntu)."

/** The interpreter of a virtual environment. Run tools as `python -m tool`: their scripts break if it moves. */
export function venvPython(venv: string): string {
  return path.join(venv, ...(process.platform === 'win32' ? ['Scripts', 'python.exe'] : ['bin', 'python']))
}

/** The command line of the first Python that is new enough. */
export function findPython(env: NodeJS.ProcessEnv = process.env): string[] {
  const candidates = env.PYTHON ? [[env.PYTHON]] : USUAL_PYTHONS
  let tooOld: string | undefined
  for (const [command, ...args] of candidates) {
    const { stdout } = spawnSync(command, [...args, '--version'], { encoding: 'utf8', env })
    const version = /^Python 3\.(\d+)/.exec(stdout ?? '')
    if (version && Number(version[1]) >= OLDEST_MINOR) return [command, ...args]
    tooOld ??= version?.[0]
  }
  const found = tooOld ? `found only ${tooOld}` : `found none${env.PYTHON ? ` at ${env.PYTHON}` : ''}`
  throw new Error(
    `Gaugebook needs Python 3.${OLDEST_MINOR} or newer and ${found}: install it, or set PYTHON to its path.`,
  )
}

/** Makes the virtual environment if need be and installs the requirements that it lacks. */
export function prepareVenv(venv: string, requirements: readonly string[]): void {
  const python = venvPython(venv)
  const stamp = path.join(venv, 'gaugebook-installed.txt')
  const installed = existsSync(python) && existsSync(stamp) ? readRequirements(stamp) : []
  if (requirements.every((requirement) => installed.includes(requirement))) return

  if (spawnSync(python, ['-m', 'pip', '--version']).status !== 0) createVenv(venv)
  console.log(`Installing ${requirements.map(packageName).join(', ')} in ${venv} (once; about a minute)`)
  // Python compiles what it needs as it goes, which is a small part of what is installed.
  const pip = [
    '-m',
    'pip',
    'install',
    '--quiet',
    '--no-compile',
    '--disable-pip-version-check',
    ...requirements,
  ]
  if (spawnSync(python, pip, { stdio: 'inherit' }).status !== 0)
    throw new Error('pip could not install the Python packages: see its message above, then run this again.')

  const names = requirements.map(packageName)
  const others = installed.filter((requirement) => !names.includes(packageName(requirement)))
  writeFileSync(stamp, [...others, ...requirements, ''].join('\n'))
}

/** Makes the packages in a folder importable in the virtual environment. */
export function addToPythonPath(venv: string, folder: string): void {
  const question = 'import sysconfig; print(sysconfig.get_path("purelib"))'
  const { stdout } = spawnSync(venvPython(venv), ['-I', '-X', 'utf8', '-c', question], { encoding: 'utf8' })
  // Python reads this file in the system's own encoding, so the path is written in ASCII.
  const line = `import sys; sys.path.append(bytes.fromhex("${Buffer.from(folder).toString('hex')}").decode())`
  writeFileSync(path.join(stdout.trim(), 'gaugebook.pth'), `${line}\n`)
}

/** The lines of a pip requirements file, without its comments. */
export function readRequirements(file: string): string[] {
  const lines = readFileSync(file, 'utf8').split('\n')
  return lines.map((line) => line.replace(/(^|\s)#.*/, '').trim()).filter(Boolean)
}

const packageName = (requirement: string): string => requirement.replace(/[^\w.-].*/, '')

function createVenv(venv: string): void {
  // --clear mends a half-made or orphaned environment, but it empties the folder, so it must be one.
  if (existsSync(venv) && readdirSync(venv).length > 0 && !existsSync(path.join(venv, 'pyvenv.cfg')))
    throw new Error(`${venv} holds other files and is not a Python environment: move it, or choose another.`)
  const [command, ...args] = findPython()
  console.log(`Making a Python environment in ${venv}`)
  const { status, stdout, stderr } = spawnSync(command, [...args, '-m', 'venv', '--clear', venv], {
    encoding: 'utf8',
  })
  if (status === 0) return
  const said = `${stdout}${stderr}`.trim()
  throw new Error(
    /ensurepip|No module named venv/.test(said)
      ? NO_VENV_MODULE
      : `Python could not make an environment in ${venv}: ${said}`,
  )
}
