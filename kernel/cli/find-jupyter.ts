import { spawnSync } from 'node:child_process'
import { readFileSync, realpathSync, statSync } from 'node:fs'
import path from 'node:path'
import { USUAL_PYTHONS } from './python'

/** What a Python says of the Jupyter that is installed in it. */
export interface Jupyter {
  python: string
  /** Its `sys.prefix`. */
  prefix: string
  userData: string
  /** Where it looks for kernels and extensions, and for settings. The first that has one wins. */
  dataFolders: string[]
  configFolders: string[]
  versions: { jupyterlab: string | null; notebook: string | null }
}

const QUESTION = `
import sys
sys.path = [folder for folder in sys.path if folder]  # A user's own json.py must not be imported.
import json
from importlib import metadata
from jupyter_core import paths
def version(name):
    try: return metadata.version(name)
    except metadata.PackageNotFoundError: return None
print(json.dumps(dict(
    python=sys.executable, prefix=sys.prefix, userData=paths.jupyter_data_dir(),
    dataFolders=paths.jupyter_path(), configFolders=paths.jupyter_config_path(),
    versions={name: version(name) for name in ('jupyterlab', 'notebook')})))`

/** The Jupyter in the Python that `PYTHON` names, or behind the `jupyter` command, or in the usual Python. */
export function findJupyter(env: NodeJS.ProcessEnv = process.env): Jupyter | undefined {
  const named = [env.PYTHON || env.GAUGEBOOK_PYTHON || [], pythonsBehindJupyter(env)]
    .flat()
    .map((python) => [python])
  for (const [command, ...args] of [...named, ...USUAL_PYTHONS]) {
    const { status, stdout } = spawnSync(command, [...args, '-c', QUESTION], { encoding: 'utf8', env })
    // A site's start-up file may print something first.
    const answer = status === 0 && /^\{"python".*/m.exec(stdout)
    if (answer) return JSON.parse(answer[0])
  }
  return undefined
}

/** With pipx or `pip install --user`, Jupyter's Python need not be on the PATH. */
function pythonsBehindJupyter(env: NodeJS.ProcessEnv): string[] {
  const isWindows = process.platform === 'win32'
  const folders = (env.PATH ?? '').split(path.delimiter).filter((folder) => path.isAbsolute(folder))
  const command = folders
    .map((folder) => path.join(folder, isWindows ? 'jupyter.exe' : 'jupyter'))
    .find(isFile)
  if (!command) return []
  const beside = (name: string): string => path.resolve(realpathSync(command), '..', name)
  if (isWindows) return ['python.exe', '../python.exe'].map(beside)
  const shebang = /^#!(\/\S*\/python[\d.]*)\s/.exec(readFileSync(command, 'utf8'))
  return shebang ? [shebang[1]] : ['python3', 'python'].map(beside)
}

function isFile(file: string): boolean {
  try {
    return statSync(file).isFile()
  } catch {
    return false
  }
}
