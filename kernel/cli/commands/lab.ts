import { spawn } from 'node:child_process'
import { once } from 'node:events'
import path from 'node:path'
import { defaultVenv } from '../installation'
import { jupyterEnvironment, labArguments } from '../jupyterlab'
import { JUPYTER_PACKAGES, prepareVenv, venvPython } from '../python'
import { register } from '../registration'

interface LabOptions {
  venv?: string
  port?: string
  browser: boolean
}

/** Sets up a JupyterLab of Gaugebook's own and runs it until it is stopped. */
export async function run(target: string, options: LabOptions): Promise<void> {
  // At this level the server prints its address and its warnings, and not a page of start-up notes.
  const args = [...labArguments(target), '--ServerApp.log_level=WARN']
  if (!options.browser) args.push('--no-browser')
  if (options.port !== undefined) {
    if (!/^\d+$/.test(options.port) || Number(options.port) > 65535)
      throw new Error(`--port must be a whole number up to 65535, not "${options.port}".`)
    args.push(`--port=${options.port}`)
  }

  const venv = path.resolve(options.venv ?? defaultVenv())
  prepareVenv(venv, JUPYTER_PACKAGES)
  register(venv)

  console.log('Starting JupyterLab. Press Ctrl+C twice to stop it.')
  const env = jupyterEnvironment(venv, path.join(venv, 'jupyter'))
  const server = spawn(venvPython(venv), args, { stdio: 'inherit', env })
  // Ctrl+C in a terminal reaches the server by itself, and the server asks before it stops.
  process.on('SIGINT', () => process.stdin.isTTY || server.kill())
  for (const signal of ['SIGTERM', 'SIGHUP']) process.on(signal, () => server.kill())
  const [code] = await once(server, 'exit')
  process.exitCode = code ?? 1
}
