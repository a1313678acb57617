import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { createWriteStream, mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import path from 'node:path'
import { packageRoot } from '../../kernel/cli/installation'
import { jupyterEnvironment, labArguments } from '../../kernel/cli/jupyterlab'
import { venvPython } from '../../kernel/cli/python'
import { venv } from '../jupyter'

export const resultsFolder = path.join(packageRoot, 'test-results')

/** The user's choices that stop JupyterLab asking the internet for news and for extensions' versions. */
const preferences = {
  'apputils-extension/notification': { fetchNews: 'false', checkForUpdates: false },
  'extensionmanager-extension/plugin': { enabled: false },
}

/** Saves those choices in a folder that `jupyterEnvironment` is given. */
export function stayOffline(home) {
  for (const [plugin, settings] of Object.entries(preferences)) {
    const file = path.join(home, 'config/lab/user-settings/@jupyterlab', `${plugin}.jupyterlab-settings`)
    mkdirSync(path.dirname(file), { recursive: true })
    writeFileSync(file, JSON.stringify(settings))
  }
}

/** The benchmarks install Plotly for Python, and its extension would draw the figures in place of ours. */
function withoutPlotlysExtensions(home) {
  const disabledExtensions = { 'jupyterlab-plotly': true, '@plotly/dash-jupyterlab': true }
  mkdirSync(path.join(home, 'config/labconfig'))
  writeFileSync(path.join(home, 'config/labconfig/page_config.json'), JSON.stringify({ disabledExtensions }))
}

/** Resolves to `{ url, token }` once a starting Jupyter server prints its address. The URL ends in a slash. */
export function serverAddress(server) {
  return new Promise((resolve, reject) => {
    let log = ''
    server.stderr.on('data', function read(chunk) {
      const found = /(http:\/\/127\.0\.0\.1:[1-9]\d*\S*?\/)(?:lab|tree)\S*\?token=(\w+)\s/.exec(
        (log += chunk),
      )
      if (!found) return
      server.stderr.off('data', read).resume()
      resolve({ url: found[1], token: found[2], opens: found[0].trim() })
    })
    server.on('error', reject)
    server.on('exit', () => reject(new Error(`Jupyter stopped before it was ready:\n${log}`)))
  })
}

/** Starts the JupyterLab of `inVenv` on an empty folder, with stock server settings but for `extraArgs` and `env`. */
export async function startServer(extraArgs = [], logName = 'jupyterlab.log', env = {}, inVenv = venv) {
  const home = realpathSync(mkdtempSync(path.join(tmpdir(), 'gaugebook-lab-')))
  const root = path.join(home, 'root')
  mkdirSync(root)
  stayOffline(home)
  withoutPlotlysExtensions(home)

  const server = spawn(
    venvPython(inVenv),
    [...labArguments(root), '--no-browser', '--port=0', ...extraArgs],
    {
      env: { ...jupyterEnvironment(inVenv, home), ...env },
      stdio: ['ignore', 'ignore', 'pipe'],
    },
  )
  const kill = () => server.kill()
  process.on('exit', kill)
  mkdirSync(resultsFolder, { recursive: true })
  server.stderr.pipe(createWriteStream(path.join(resultsFolder, logName)))
  const { url, token } = await serverAddress(server)

  async function stop() {
    process.off('exit', kill)
    if (kill()) await once(server, 'exit')
    rmSync(home, { recursive: true, force: true })
  }
  return { url, token, root, python: { inVenv, env }, stop }
}
