// Takes a fresh clone to a built one. It runs before there is a node_modules, so it uses only Node's own modules.
import { spawnSync } from 'node:child_process'
import { createHash } from 'node:crypto'
import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs'
import path from 'node:path'
import { fileURLToPath } from 'node:url'

export const root = fileURLToPath(new URL('../../..', import.meta.url))

const settings = ['package.json', 'package-lock.json', 'tsconfig.json']

/**
 * Runs a script with this Node, from the root, and says whether it succeeded.
 * @param {string[]} args
 */
export function runNode(...args) {
  return spawnSync(process.execPath, args, { cwd: root, stdio: 'inherit' }).status === 0
}

/**
 * Runs the body of a script, and reports a failure as its one sentence.
 * @param {() => unknown} body
 */
export async function runScript(body) {
  try {
    if (parseInt(process.versions.node) < 20)
      throw new Error(
        `Gaugebook needs Node 20 or newer and this is Node ${process.versions.node}: update it.`,
      )
    await body()
  } catch (error) {
    console.error(error instanceof Error ? error.message : error)
    process.exitCode = 1
  }
}

export function installDependencies() {
  whenChanged(['package-lock.json'], 'node_modules/.gaugebook-stamp', 'Installing the npm packages', () => {
    const npm = process.env.npm_execpath
    if (!npm) throw new Error('Run this through npm, as "npm start" or "npm test".')
    return runNode(
      npm,
      'install',
      '--include=dev',
      '--no-save',
      '--no-audit',
      '--no-fund',
      '--loglevel=error',
    )
  })
}

export function build() {
  whenChanged(['kernel', ...settings], 'dist/kernel/.stamp', 'Building the kernel', () => {
    // tsc trusts its notes, and would not write again what has been deleted.
    if (!existsSync(path.join(root, 'dist/kernel')))
      rmSync(path.join(root, 'dist/kernel.tsbuildinfo'), { force: true })
    removeOrphans(path.join(root, 'dist/kernel'), path.join(root, 'kernel'))
    return (
      runNode('node_modules/typescript/bin/tsc', '-p', 'kernel') &&
      runNode('dist/kernel/python/generate/main.js')
    )
  })
  const browserCode = [
    'lab-extension',
    'widget',
    'kernel/engine',
    'kernel/quality',
    'kernel/session',
    'kernel/figures',
    'kernel/station',
    'kernel/files',
    'kernel/page',
    'examples/data/simulated-creek.csv',
  ]
  whenChanged(
    [...browserCode, 'webpack.config.js', ...settings],
    'dist/labextension/.stamp',
    'Building the JupyterLab extension',
    () => runNode('node_modules/webpack/bin/webpack.js'),
  )
}

/**
 * Removes what was compiled from a source that has gone: an old `x.js` would hide a new `x/index.js`.
 * @param {string} output
 * @param {string} source
 */
export function removeOrphans(output, source) {
  for (const file of filesUnder(output)) {
    const stem = /^(.*)\.(js|d\.ts)$/.exec(path.join(source, path.relative(output, file)))?.[1]
    if (stem && !['.ts', '.tsx', '.js'].some((extension) => existsSync(stem + extension))) rmSync(file)
  }
}

/**
 * Does the work unless the stamp shows that it last succeeded on these same inputs.
 * @param {string[]} inputs files and folders, from the root
 * @param {string} stamp a file inside what the work makes, so that they are deleted together
 * @param {string} label
 * @param {() => boolean} work
 */
export function whenChanged(inputs, stamp, label, work) {
  const hash = createHash('sha256')
  for (const file of inputs.flatMap((input) => filesUnder(path.resolve(root, input))))
    hash.update(`${path.relative(root, file)}\0`).update(readFileSync(file))
  const digest = hash.digest('hex')
  const stampFile = path.resolve(root, stamp)
  if (existsSync(stampFile) && readFileSync(stampFile, 'utf8') === digest) return

  console.log(label)
  rmSync(stampFile, { force: true })
  if (!work()) throw new Error(`${label} failed: see the messages above.`)
  writeFileSync(stampFile, digest)
}

/**
 * @param {string} place
 * @returns {string[]}
 */
export function filesUnder(place) {
  if (!existsSync(place)) return []
  if (!statSync(place).isDirectory()) return [place]
  // The Python package is no input to any build, and part of it is output.
  if (place === path.join(root, 'kernel', 'python', 'gaugebook')) return []
  const names = readdirSync(place).sort()
  return names.flatMap((name) => filesUnder(path.join(place, name)))
}
