import { existsSync, statSync } from 'node:fs'
import path from 'node:path'
import { venvPython } from './python'

/**
 * The environment for Jupyter's programs in a virtual environment. They keep their settings and
 * runtime files under `home`, so the user's own Jupyter is neither read nor changed.
 */
export function jupyterEnvironment(venv: string, home: string): NodeJS.ProcessEnv {
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^(JUPYTER|PYTHON(HOME|PATH)$|PATH$)/i.test(name),
  )
  return {
    ...Object.fromEntries(inherited),
    PATH: [path.dirname(venvPython(venv)), process.env.PATH].join(path.delimiter),
    JUPYTER_CONFIG_DIR: path.join(home, 'config'),
    JUPYTER_DATA_DIR: path.join(home, 'data'),
    JUPYTER_RUNTIME_DIR: path.join(home, 'runtime'),
    JUPYTER_PREFER_ENV_PATH: '1',
    IPYTHONDIR: path.join(home, 'ipython'),
  }
}

/**
 * Python's arguments to serve a folder, or to open a file. A file is served from the current folder
 * when it lies inside that, and otherwise from its own.
 */
export function labArguments(target: string, cwd: string = process.cwd()): string[] {
  const full = path.resolve(cwd, target)
  if (!existsSync(full)) throw new Error(`${target} does not exist: name a notebook or a folder.`)
  const args = ['-m', 'jupyterlab', '--ip=127.0.0.1']
  if (process.getuid?.() === 0) args.push('--allow-root')
  if (statSync(full).isDirectory()) return [...args, `--ServerApp.root_dir=${full}`]

  const fromCwd = path.relative(cwd, full)
  const outside = fromCwd.split(path.sep)[0] === '..' || path.isAbsolute(fromCwd)
  const root = outside ? path.dirname(full) : cwd
  const url = path.relative(root, full).split(path.sep).map(encodeURIComponent).join('/')
  return [...args, `--ServerApp.root_dir=${root}`, `--LabApp.default_url=/lab/tree/${url}`]
}
