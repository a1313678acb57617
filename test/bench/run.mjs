// npm run bench [-- NAME ...] runs every test/bench/NAME.bench.*, or those named, one at a time.
import { readdirSync } from 'node:fs'
import path from 'node:path'
import { root, runNode, runScript } from '../../kernel/cli/checkout/prepare.mjs'
import { findOrInstallChromium } from '../e2e/chromium.mjs'
import { setUp } from '../set-up.mjs'

const nameOf = (file) => path.basename(file).replace(/\.bench\..*/, '')
const inVitest = (config, file) => runNode('node_modules/vitest/vitest.mjs', 'run', '-c', config, file)

/** How to run a benchmark, by what follows ".bench." in its name. */
const runners = {
  mjs: (file) => runNode('--expose-gc', file),
  ts: (file) => inVitest('test/bench/vitest.config.mjs', file),
  'browser.ts': (file) => {
    findOrInstallChromium()
    return inVitest('test/bench/vitest.browser.config.mjs', file)
  },
}

await runScript(async () => {
  const all = readdirSync(path.join(root, 'test/bench')).filter((file) => file.includes('.bench.'))
  const wanted = process.argv.slice(2).map(nameOf)
  const unknown = wanted.find((name) => !all.some((file) => nameOf(file) === name))
  if (unknown)
    throw new Error(`There is no benchmark "${unknown}". There are: ${all.map(nameOf).join(', ')}.`)

  await setUp('test/requirements.txt', 'test/bench/requirements.txt')
  const failed = []
  for (const file of all.filter((file) => wanted.length === 0 || wanted.includes(nameOf(file)))) {
    const run = runners[file.split('.bench.')[1]]
    if (!run) throw new Error(`${file} must end in .bench.${Object.keys(runners).join(' or .bench.')}.`)
    console.log(`\n== ${nameOf(file)}`)
    if (!run(`test/bench/${file}`)) failed.push(file)
  }
  if (failed.length > 0) throw new Error(`Failed: ${failed.join(', ')}.`)
})
