import { spawnSync } from 'node:child_process'
import { mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs'
import path from 'node:path'
import { describe, expect, it } from 'vitest'
import { checkJupyter } from '../../kernel/cli/doctor/check-jupyter'
import { findJupyter } from '../../kernel/cli/find-jupyter'
import { packageRoot } from '../../kernel/cli/installation'
import { venvPython } from '../../kernel/cli/python'
import { mainFile, registerIn } from '../../kernel/cli/registration'
import { venv } from '../jupyter'
import { temporaryFolder } from '../temporary-folder'

/** Runs the command for a user with their own home folder, whose Jupyter is the checkout's. */
function gaugebook(home, args, env = {}) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [mainFile(packageRoot), ...args], {
    cwd: home,
    encoding: 'utf8',
    env: {
      ...{ SYSTEMROOT: process.env.SYSTEMROOT, HOME: home, USERPROFILE: home },
      PATH: path.dirname(venvPython(venv)),
      JUPYTER_DATA_DIR: path.join(home, 'data'),
      JUPYTER_PREFER_ENV_PATH: '0',
      PYTHON: '',
      ...env,
    },
  })
  return { status, said: stdout + stderr }
}

const partsIn = (data) => ['kernels', 'labextensions'].map((part) => readdirSync(path.join(data, part)))

describe('gaugebook install', () => {
  it("adds both parts to the user's folder, where doctor finds them, and removes only them", () => {
    const home = temporaryFolder({ 'data/kernels/ir/kernel.json': '{}', 'json.py': 'raise SystemExit(1)' })
    const data = path.join(home, 'data')
    expect(gaugebook(home, ['install'])).toMatchObject({ status: 0 })
    expect(partsIn(data)).toEqual([['gaugebook', 'ir'], ['gaugebook']])
    expect(gaugebook(home, ['doctor'])).toEqual({
      status: 0,
      said: expect.stringContaining(`The kernel in ${path.join(data, 'kernels', 'gaugebook')}\n`),
    })

    expect(gaugebook(home, ['install', '--user', '--remove']).said).toMatch(
      /^Removed .*\nRemoved .*\nIt is still in .*gaugebook install --sys-prefix --remove\n$/,
    )
    expect(partsIn(data)).toEqual([['ir'], []])
  })

  it('needs no Python for --prefix, and says when there is nothing to remove', () => {
    const home = temporaryFolder()
    const run = (...args) => gaugebook(home, ['install', '--prefix', 'hub é', ...args], { PATH: home })
    expect(run().status).toBe(0)
    expect(partsIn(path.join(home, 'hub é/share/jupyter'))).toEqual([['gaugebook'], ['gaugebook']])
    expect(run('--remove').said).toMatch(/^Removed/)
    expect(run('--remove')).toEqual({ status: 0, said: expect.stringMatching(/^Gaugebook is not in/) })
  })

  it.each([
    [['--user', '--prefix', 'x'], /--user.*cannot be used with.*--prefix/],
    [['--prefix', ''], /must name a folder/],
    [['--prefix', 'file'], /^Cannot change .*file.*Choose another place/],
    [['--sys-prefix'], /^Found no Jupyter.*gaugebook lab/],
  ])('refuses %j, and writes nothing', (args, message) => {
    const home = temporaryFolder({ file: '' })
    const result = gaugebook(home, ['install', ...args], { PATH: home })
    expect([result, readdirSync(home)]).toEqual([
      { status: 1, said: expect.stringMatching(message) },
      ['file'],
    ])
  })

  it.skipIf(process.platform === 'win32')(
    "finds the jupyter command's Python when that is not on the PATH",
    () => {
      const PATH = temporaryFolder({ jupyter: `#!${venvPython(venv)}\n` })
      const env = /\s/.test(venv) ? { PYTHON: venvPython(venv) } : { PATH }
      expect(findJupyter(env).prefix).toBe(venv)
    },
  )
})

describe('gaugebook doctor', () => {
  const WIDGETS = 'env/share/jupyter/labextensions/@jupyter-widgets/jupyterlab-manager'
  const write = (file, json) => (at) => {
    mkdirSync(path.dirname(at(file)), { recursive: true })
    writeFileSync(at(file), JSON.stringify(json))
  }
  const remove = (file) => (at) => rmSync(at(file), { recursive: true })
  const versions = (changed) => (_, jupyter) => Object.assign(jupyter.versions, changed)
  const KERNEL = 'user/kernels/gaugebook/kernel.json'

  it.each([
    [versions({ jupyterlab: null }), /^problem .*neither is installed.*python -m pip install "jupyterlab>=/],
    [versions({ jupyterlab: '3.6.8' }), /^problem .*this is 3.6.8/],
    [versions({ jupyterlab: '4.1.0' }), /^note .*older than/],
    [versions({ notebook: '6.5.7' }), /^note .*not in Notebook 6.5.7/],
    [remove(WIDGETS), /^problem The widget manager.*pip install "jupyterlab_widgets/],
    [remove('user/kernels'), /^problem The kernel is not installed. Run: gaugebook install$/],
    [remove('user/labextensions'), /^problem The extension.*not installed/],
    [
      remove('user/labextensions/gaugebook/static'),
      /^problem The extension.*damaged. Run: gaugebook install --user$/,
    ],
    [write(KERNEL, {}), /^problem The kernel.*damaged/],
    [
      write(KERNEL, { argv: [path.resolve('/old/node')] }),
      /^problem .*old.node, which has gone.*install --user$/,
    ],
    [
      write('env/share/jupyter/kernels/gaugebook/kernel.json', { argv: [process.execPath, __filename] }),
      /^problem .*another copy of Gaugebook.*install --sys-prefix$/,
    ],
    [
      write('user/labextensions/gaugebook/package.json', { jupyterlab: { _build: { load: 'static' } } }),
      /^problem .*another build/,
    ],
    [
      write('config/labconfig/page_config.json', { disabledExtensions: { gaugebook: true } }),
      /^problem .*disabled.*jupyter labextension enable gaugebook$/,
    ],
  ])('names fault %# and its remedy', (damage, finding) => {
    const folder = temporaryFolder({ [`${WIDGETS}/package.json`]: '{}' })
    const at = (file) => path.join(folder, file)
    const jupyter = {
      ...{ python: 'python', prefix: at('env'), userData: at('user'), configFolders: [at('config')] },
      dataFolders: [at('env/share/jupyter'), at('user')],
      versions: { jupyterlab: '4.5.0', notebook: '7.5.0' },
    }
    const faults = () =>
      checkJupyter(jupyter).flatMap(({ verdict, text, remedy }) =>
        verdict === 'ok' ? [] : `${verdict} ${text} ${remedy}`,
      )
    registerIn(at('user'))
    expect(faults()).toEqual([])
    damage(at, jupyter)
    expect(faults()).toEqual([expect.stringMatching(finding)])
    if (!faults()[0].endsWith('install --user')) return
    registerIn(at('user'))
    expect(faults(), 'the remedy works').toEqual([])
  })
})
