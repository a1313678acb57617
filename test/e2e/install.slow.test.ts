// Real installs. npm and pip are offline, and use what fetch-packages.mjs has downloaded.
import { execFile, spawn } from 'node:child_process'
import { once } from 'node:events'
import { existsSync, mkdirSync, mkdtempSync, readdirSync, realpathSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import path from 'node:path'
import { promisify } from 'node:util'
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest'
import { packageRoot } from '../../kernel/cli/installation'
import { jupyterEnvironment } from '../../kernel/cli/jupyterlab'
import { JUPYTER_PACKAGES, prepareVenv, venvPython } from '../../kernel/cli/python'
import { mainFile } from '../../kernel/cli/registration'
import { npm } from '../package/npm'
import { mendFromTheMenu, openFolder } from './data-file-job'
import { NOTEBOOK, OFFLINE } from './fetch-packages.mjs'
import { gitUrlOfCheckout } from './git-url'
import { serverAddress, stayOffline } from './server'

const run = promisify(execFile)
const TEN_MINUTES = { timeout: 600_000 }
let outside, venv

beforeAll(() => {
  Object.assign(process.env, OFFLINE)
  outside = realpathSync(mkdtempSync(path.join(tmpdir(), 'gaugebook río ')))
  venv = path.join(outside, 'Python é')
})
afterAll(() => rmSync(outside, { recursive: true, force: true }))

/** Installs into an empty folder, and gives that and the installed copy. */
async function installFrom(source, name) {
  const root = path.join(outside, name)
  mkdirSync(root)
  writeFileSync(path.join(root, 'package.json'), '{}')
  await npm(['install', '--no-audit', '--no-fund', source], root)
  expect((await npm(['exec', '--no', '--', 'gaugebook', '--version'], root)).stdout).toMatch(/^\d+\.\d+\.\d+/)
  const modules = readdirSync(path.join(root, 'node_modules'))
  expect(modules.filter((module) => /plotly|preact|jupyter|lumino|webpack/.test(module))).toEqual([])
  return { root, copy: path.join(root, 'node_modules', 'gaugebook') }
}

/** Starts a server that lasts for the test. */
function serve(command, args, options) {
  const server = spawn(command, args, { ...options, stdio: ['ignore', 'ignore', 'pipe'] })
  onTestFinished(async () => void (server.kill() && (await once(server, 'exit'))))
  return serverAddress(server)
}

const kernelOf = (nb) => nb.runNew('console.log(process.argv[1])')

it('from the tarball, gaugebook lab sets up JupyterLab and the main job runs', TEN_MINUTES, async () => {
  await npm(['pack', '--pack-destination', outside], packageRoot)
  const tarball = readdirSync(outside).find((name) => name.endsWith('.tgz'))
  const { root, copy } = await installFrom(path.join(outside, tarball), 'from a tarball')

  const lab = [mainFile(copy), 'lab', '--no-browser', '--port=0', '--venv', venv]
  const address = await serve(process.execPath, lab, { cwd: root })
  stayOffline(path.join(venv, 'jupyter'))
  const nb = await mendFromTheMenu(await openFolder({ ...address, root }, 'lab/tree'))
  expect(await kernelOf(nb)).toBe(mainFile(copy))
  expect(nb.errors).toEqual([])
  await nb.screenshot('installed-lab')
})

it('from a git URL, gaugebook install serves Notebook 7 under a base URL', TEN_MINUTES, async () => {
  const repository = await gitUrlOfCheckout(outside)

  // The Jupyter that the user already has is the last test's, if that ran, with Notebook added.
  const installing = installFrom(repository, 'from git')
  prepareVenv(venv, [...JUPYTER_PACKAGES, NOTEBOOK])
  const { root, copy } = await installing
  const home = path.join(outside, 'home')
  const env = { ...jupyterEnvironment(venv, home), PYTHON: '' }
  const gaugebook = (...args) => run(process.execPath, [mainFile(copy), ...args], { cwd: root, env })

  await gaugebook('install', '--sys-prefix', '--remove')
  await expect(gaugebook('doctor')).rejects.toMatchObject({
    code: 1,
    stdout: expect.stringMatching(/PROBLEM +The kernel is not installed.\s+Run: gaugebook install\s/),
  })
  await gaugebook('install', '--sys-prefix')
  expect(existsSync(path.join(venv, 'share/jupyter/kernels/gaugebook/kernel.json'))).toBe(true)
  expect((await gaugebook('doctor')).stdout).toMatch(/ok +JupyterLab 4.* and Notebook 7[^]*Nothing to mend/)

  stayOffline(home)
  const options = [
    '--no-browser',
    '--allow-root',
    '--ip=127.0.0.1',
    '--port=0',
    '--ServerApp.base_url=/user/hydro/',
    '--JupyterNotebookApp.expose_app_in_browser=True',
  ]
  const address = await serve(venvPython(venv), ['-m', 'notebook', ...options], { cwd: root, env })
  expect(address.url).toMatch(/\/user\/hydro\/$/)
  const view = await openFolder({ ...address, root }, 'tree')
  const nb = await mendFromTheMenu(view, { inNewTab: true })
  expect(nb.page.url()).toContain('/user/hydro/notebooks/')
  expect(view.requests.filter((url) => url.startsWith('http') && !url.startsWith(address.url))).toEqual([])
  expect(await kernelOf(nb)).toBe(mainFile(copy))
  await nb.screenshot('installed-notebook-7')
  // Notebook 7 logs errors of its own, with or without Gaugebook.
  expect([...view.errors, ...nb.errors].filter((error) => /gaugebook/i.test(error))).toEqual([])
})
