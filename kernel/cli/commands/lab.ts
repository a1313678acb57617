import { spawn, spawnSync } from 'node:child_process'
import { once } from 'node:events'
import path from 'node:path'
import { defaultVenv, isCheckout, ownPython, packageRoot } from '../installation'
import { jupyterEnvironment, labArguments } from '../jupyterlab'
import { addToPythonPath, JUPYTER_PACKAGES, prepareVenv, PYTHON_PACKAGES, venvPython } from '../python'
import { register } from '../registration'

interface LabOptions {
  venv?: string
  port?: string
  browser: boolean
}

interface Lab {
  python: string
  env?: NodeJS.ProcessEnv
}

/** A JupyterLab of Gaugebook's own. A checkout's can import the Python package too. */
function setUp(venv: string): Lab {
  prepareVenv(venv, [...JUPYTER_PACKAGES, ...(isCheckout ? PYTHON_PACKAGES : [])])
  register(venv)
  if (isCheckout) addToPythonPath(venv, path.join(packageRoot, 'kernel', 'python'))
  return { python: venvPython(venv), env: jupyterEnvironment(venv, path.join(venv, 'jupyter')) }
}

/** The JupyterLab beside a copy that pip installed, which has the kernel and the extension already. */
function checked(python: string): Lab {
  if (spawnSync(python, ['-m', 'jupyterlab', '--version']).status === 0) return { python }
  throw new Error(`This Python has no JupyterLab. Run: "${python}" -m pip install "${JUPYTER_PACKAGES[0]}"`)
}

/** Runs JupyterLab, set up first if need be, until it is stopped. */
export async function run(target: string, options: LabOptions): Promise<void> {
  // At this level the server prints its address and its warnings, and not a page of start-up notes.
  const args = [...labArguments(target), '--ServerApp.log_level=WARN']
  if (!options.browser) args.push('--no-browser')
  if (options.port !== undefined) {
    if (!/^\d+$/.test(options.port) || Number(options.port) > 65535)
      throw new Error(`--port must be a whole number up to 65535, not "${options.port}".`)
    args.push(`--port=${options.port}`)
  }

  const { python, env } =
    ownPython && options.venv === undefined
      ? checked(ownPython)
      : setUp(path.resolve(options.venv ?? defaultVenv()))

  console.log('Starting JupyterLab. Press Ctrl+C twice to stop it.')
  const server = spawn(python, args, { stdio: 'inherit', env })
  // Ctrl+C in a terminal reaches the server by itself, and the server asks before it stops.
  process.on('SIGINT', () => process.stdin.isTTY || server.kill())
  for (const signal of ['SIGTERM', 'SIGHUP']) process.on(signal, () => server.kill())
  const [code] = await once(server, 'exit')
  process.exitCode = code ?? 1
}
