import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import path from 'node:path'
import { describe, expect, it, onTestFinished, vi } from 'vitest'
import { removeOrphans, whenChanged } from '../../kernel/cli/checkout/prepare.mjs'
import { jupyterEnvironment, labArguments } from '../../kernel/cli/jupyterlab'
import { findPython, prepareVenv, readRequirements } from '../../kernel/cli/python'
import { register } from '../../kernel/cli/registration'
import { temporaryFolder } from '../temporary-folder'

function watchProgress() {
  const log = vi.spyOn(console, 'log').mockImplementation(() => {})
  onTestFinished(() => log.mockRestore())
  return log
}

describe('build stamps', () => {
  it('repeat the work only when an input changed, or the work failed', () => {
    watchProgress()
    const folder = temporaryFolder({ 'source/deep/a.ts': '1' })
    const work = vi.fn(() => true)
    const build = () =>
      whenChanged([path.join(folder, 'source')], path.join(folder, 'stamp'), 'Building', work)
    build()
    build()
    expect(work).toHaveBeenCalledTimes(1)

    writeFileSync(path.join(folder, 'source/deep/a.ts'), '2')
    work.mockReturnValueOnce(false)
    expect(build).toThrow('Building failed')
    // The failed build may have left half its output, so going back does not make it fresh.
    writeFileSync(path.join(folder, 'source/deep/a.ts'), '1')
    build()
    expect(work).toHaveBeenCalledTimes(3)
  })
})

it('a build removes the output of a source that has gone', () => {
  const files = [
    'in/a/index.ts',
    'in/b.ts',
    'out/a.js',
    'out/a.d.ts',
    'out/a/index.js',
    'out/b.js',
    'out/b.d.ts',
  ]
  const folder = temporaryFolder(Object.fromEntries(files.map((file) => [file, ''])))
  removeOrphans(path.join(folder, 'out'), path.join(folder, 'in'))
  expect(files.filter((file) => !existsSync(path.join(folder, file)))).toEqual(['out/a.js', 'out/a.d.ts'])
})

describe('Python', () => {
  it('says in one sentence that it is missing', () => {
    expect(() => findPython({ PATH: temporaryFolder() })).toThrow(
      'Gaugebook needs Python 3.10 or newer and found none: install it, or set PYTHON to its path.',
    )
  })

  it.skipIf(process.platform === 'win32')('passes over one that is too old', () => {
    const PATH = temporaryFolder()
    const pretend = (name, version) =>
      writeFileSync(path.join(PATH, name), `#!/bin/sh\necho Python ${version}`, { mode: 0o755 })
    pretend('python3', '3.9.2')
    expect(() => findPython({ PATH })).toThrow('found only Python 3.9')
    pretend('python', '3.10.0')
    expect(findPython({ PATH })).toEqual(['python'])
  })

  it('makes an environment once, and mends a half-made one', () => {
    const log = watchProgress()
    const venv = temporaryFolder({ 'pyvenv.cfg': '' })
    prepareVenv(venv, ['pip'])
    expect(log).toHaveBeenCalledTimes(2)
    prepareVenv(venv, ['pip'])
    expect(log).toHaveBeenCalledTimes(2)
    prepareVenv(venv, ['pip>=1'])
    expect(readRequirements(path.join(venv, 'gaugebook-installed.txt'))).toEqual(['pip>=1'])
  })

  it("never empties a folder of the user's", () => {
    const folder = temporaryFolder({ 'site.csv': '' })
    expect(() => prepareVenv(folder, ['pip'])).toThrow('is not a Python environment')
    expect(readdirSync(folder)).toEqual(['site.csv'])
  })
})

describe('registration', () => {
  it('writes the kernelspec, and replaces an older extension', () => {
    const root = temporaryFolder({
      'dist/labextension/package.json': 'new',
      'dist/labextension/static/new.js': '',
    })
    const prefix = temporaryFolder({ 'share/jupyter/labextensions/gaugebook/static/old.js': '' })
    register(prefix, root)
    const data = path.join(prefix, 'share/jupyter')
    expect(JSON.parse(readFileSync(path.join(data, 'kernels/gaugebook/kernel.json'), 'utf8'))).toMatchObject({
      argv: [
        process.execPath,
        '--no-force-async-hooks-checks',
        path.join(root, 'dist/kernel/cli/main.js'),
        'kernel',
        '{connection_file}',
      ],
      interrupt_mode: 'message',
    })
    expect(readdirSync(path.join(data, 'labextensions/gaugebook/static'))).toEqual(['new.js'])

    rmSync(path.join(root, 'dist'), { recursive: true })
    expect(() => register(prefix, root)).toThrow('npm run build')
    expect(existsSync(path.join(data, 'labextensions/gaugebook/static/new.js'))).toBe(true)
  })
})

describe('launching', () => {
  it('serves the current folder, or the folder of a file outside it', () => {
    const folder = temporaryFolder({ 'work/río 1/a#b.ipynb': '', 'other/c.ipynb': '' })
    const cwd = path.join(folder, 'work')
    expect(labArguments('río 1/a#b.ipynb', cwd).slice(-2)).toEqual([
      `--ServerApp.root_dir=${cwd}`,
      '--LabApp.default_url=/lab/tree/r%C3%ADo%201/a%23b.ipynb',
    ])
    expect(labArguments('../other/c.ipynb', cwd).slice(-2)).toEqual([
      `--ServerApp.root_dir=${path.join(folder, 'other')}`,
      '--LabApp.default_url=/lab/tree/c.ipynb',
    ])
    expect(() => labArguments('absent.ipynb', cwd)).toThrow('absent.ipynb does not exist')
  })

  it("does not pass on the user's own Jupyter settings", () => {
    onTestFinished(() => void vi.unstubAllEnvs())
    for (const name of ['JUPYTER_PATH', 'JUPYTERLAB_DIR', 'JUPYTER_CONFIG_DIR', 'PYTHONPATH'])
      vi.stubEnv(name, 'theirs')
    expect(Object.values(jupyterEnvironment('venv', 'home'))).not.toContain('theirs')
  })
})
