// npm test, npm run test:unit [-- FILE] and npm run test:e2e [-- FILE]. Further arguments go to vitest.
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { existsSync, readFileSync, rmSync } from 'node:fs'
import path from 'node:path'
import { build, installDependencies, root, runNode, runScript } from '../kernel/cli/checkout/prepare.mjs'
import { findOrInstallChromium } from './e2e/chromium.mjs'
import { fetchPackages } from './e2e/fetch-packages.mjs'
import { setUp } from './set-up.mjs'
import { summary, tally } from './tally.mjs'

const configs = { unit: 'vitest.config.mjs', e2e: 'test/e2e/vitest.config.mjs' }
const args = process.argv.slice(2)
const only = Object.hasOwn(configs, args[0]) ? args.shift() : undefined
const counts = []

/** A check is not a test: it adds nothing when it passes, and one failure when it does not. */
async function check(script) {
  const child = spawn(process.execPath, [process.env.npm_execpath, 'run', script], {
    cwd: root,
    stdio: 'inherit',
  })
  const [status] = await once(child, 'exit')
  counts.push(tally(undefined, status === 0))
  if (status !== 0) console.error(`"npm run ${script}" failed.`)
}

function runSuite(name) {
  const report = path.join(root, 'test-results', `${name}.json`)
  rmSync(report, { force: true })
  const reporters = ['--reporter=default', '--reporter=json', `--outputFile.json=${report}`]
  const passed = runNode('node_modules/vitest/vitest.mjs', 'run', '-c', configs[name], ...reporters, ...args)
  counts.push(tally(existsSync(report) ? JSON.parse(readFileSync(report, 'utf8')) : undefined, passed))
}

await runScript(async () => {
  installDependencies()
  build()
  // The rest of the set-up mostly waits for downloads, so the checks run beside it.
  const checks = only ? [] : ['lint', 'typecheck'].map(check)
  try {
    await setUp('test/requirements.txt')
    if (only !== 'unit') {
      findOrInstallChromium()
      await fetchPackages()
    }
  } finally {
    await Promise.all(checks)
  }
  for (const name of only ? [only] : Object.keys(configs)) runSuite(name)
})
if (process.exitCode) counts.push(tally(undefined, false))

console.log(`\n${summary(counts)}`)
process.exitCode = counts.some((count) => count.failed > 0) ? 1 : 0
