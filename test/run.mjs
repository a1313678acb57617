// npm run check, npm test and the other test commands of docs/testing.md. Further arguments go to vitest.
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import path from 'node:path'
import { build, installDependencies, root, runScript } from '../kernel/cli/checkout/prepare.mjs'
import { findOrInstallChromium } from './e2e/chromium.mjs'
import { findOrInstallFirefox } from './e2e/firefox.mjs'
import { fetchPackages } from './e2e/fetch-packages.mjs'
import { built, setUp } from './set-up.mjs'
import { SUITES } from './suites.mjs'
import { summary, tally, tallyPytest } from './tally.mjs'

const results = path.join(root, 'test-results')
const counts = []
const textOf = (file) => (existsSync(file) ? readFileSync(file, 'utf8') : undefined)

async function succeeds(program, args, env = {}) {
  const child = spawn(program, args, { cwd: root, stdio: 'inherit', env: { ...process.env, ...env } })
  const [status] = await once(child, 'exit')
  return status === 0
}

async function python(...args) {
  const { venvPython } = await built('python.js')
  return succeeds(venvPython(path.join(root, '.venv')), ['-m', ...args])
}

/** A check is not a test: it adds nothing when it passes, and one failure when it does not. */
async function check(name, running) {
  const passed = await running
  counts.push(tally(undefined, passed))
  if (!passed) console.error(`${name} failed.`)
}

const npmRun = (script, ...more) =>
  succeeds(process.execPath, [process.env.npm_execpath, 'run', script, ...more])
const lintAndTypes = () =>
  Promise.all(['lint', 'typecheck'].map((name) => check(`"npm run ${name}"`, npmRun(name))))

function vitest(mode, suite, ...options) {
  const config = SUITES[suite].browser ? 'test/e2e/vitest.config.mjs' : 'vitest.config.mjs'
  const command = ['node_modules/vitest/vitest.mjs', mode, '-c', config, ...options, ...args]
  return succeeds(process.execPath, command, { GAUGEBOOK_SUITE: suite })
}

async function runSuites(...suites) {
  for (const suite of suites) {
    const report = path.join(results, `${suite}.json`)
    rmSync(report, { force: true })
    const passed = await vitest(
      'run',
      suite,
      '--reporter=default',
      '--reporter=json',
      `--outputFile.json=${report}`,
    )
    counts.push(tally(JSON.parse(textOf(report) ?? '{}'), passed))
  }
}

async function pytest(marker) {
  const report = path.join(results, 'pytest.xml')
  rmSync(report, { force: true })
  const passed = await python('pytest', '-q', 'test/python', '-m', marker, `--junitxml=${report}`)
  counts.push(tallyPytest(textOf(report), passed))
}

async function setUpSlow() {
  await setUp('test/requirements.txt', 'test/requirements-slow.txt')
  findOrInstallChromium()
  findOrInstallFirefox()
  await fetchPackages()
}

const commands = {
  async check() {
    installDependencies()
    await Promise.all([lintAndTypes(), runSuites('quick')])
  },
  async watch() {
    installDependencies()
    const types = ['node_modules/typescript/bin/tsc', '-p', '.', '--watch', '--preserveWatchOutput']
    const compiler = spawn(process.execPath, types, { cwd: root, stdio: ['ignore', 'inherit', 'inherit'] })
    const passed = await vitest('watch', 'quick')
    compiler.kill()
    process.exit(passed ? 0 : 1)
  },
  async test() {
    installDependencies()
    build()
    // The rest of the set-up mostly waits for downloads, so the checks run beside it.
    const checks = lintAndTypes()
    try {
      await setUp('test/requirements.txt')
      findOrInstallChromium()
      await check('ruff', python('ruff', 'check', '.'))
      await check('mypy', python('mypy', 'kernel/python'))
    } finally {
      await checks
    }
    await runSuites('quick', 'process')
    await pytest('not slow')
    await runSuites('browser')
  },
  async slow() {
    await setUpSlow()
    await runSuites('slow')
    await pytest('slow')
    await runSuites('slow-browser')
  },
  async unit() {
    await setUp('test/requirements.txt')
    await runSuites('unit')
  },
  async pictures() {
    await setUp('test/requirements.txt')
    findOrInstallChromium()
    const command = [
      'node_modules/vitest/vitest.mjs',
      'run',
      '-c',
      'test/pictures/vitest.config.mjs',
      ...args,
    ]
    await check('Taking the pictures', succeeds(process.execPath, command))
  },
  async e2e() {
    await setUpSlow()
    await runSuites('e2e')
  },
}

const args = process.argv.slice(2)
const command = Object.hasOwn(commands, args[0]) ? args.shift() : 'test'
await runScript(commands[command])
if (process.exitCode) counts.push(tally(undefined, false))

// .ci/run adds up the counts of its two commands.
mkdirSync(results, { recursive: true })
writeFileSync(path.join(results, `${command}.counts.json`), JSON.stringify(counts))
console.log(`\n${summary(counts)}`)
process.exitCode = counts.some((count) => count.failed > 0) ? 1 : 0
