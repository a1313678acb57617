import { readFileSync } from 'node:fs'
import path from 'node:path'
import { expect, test } from 'vitest'
import { packageRoot } from '../../kernel/cli/installation'
import { runPython, venv } from '../jupyter'
import { temporaryFolder } from '../temporary-folder'

const ROUNDS = 5
const measures = {
  first: 'start to first result',
  warm: 'a warm cell',
  loop: 'a top-level loop over 2 million values',
}

const commands = {
  gaugebook: JSON.parse(readFileSync(path.join(venv, 'share/jupyter/kernels/gaugebook/kernel.json'), 'utf8'))
    .argv,
  tslab: [
    process.execPath,
    path.join(packageRoot, 'node_modules/tslab/bin/tslab'),
    'kernel',
    '--config-path',
    '{connection_file}',
  ],
}

test('the kernel against stock tslab', { timeout: 600_000 }, async () => {
  const cwd = temporaryFolder()
  const runs = { gaugebook: [], tslab: [] }
  // In turns, so that whatever else the machine is doing slows both.
  for (let round = 0; round < ROUNDS; round++)
    for (const [name, argv] of Object.entries(commands)) {
      const { stdout } = await runPython([path.join(import.meta.dirname, 'kernel.py'), ...argv], { cwd })
      runs[name].push(JSON.parse(stdout))
    }

  const median = (name, measure) => runs[name].map((run) => run[measure]).sort((a, b) => a - b)[ROUNDS >> 1]
  const ratio = (measure) => median('gaugebook', measure) / median('tslab', measure)
  for (const [measure, label] of Object.entries(measures)) {
    const [ours, stock] = Object.keys(runs).map((name) => median(name, measure).toFixed(0))
    console.log(`${label}: ${ours} ms against tslab's ${stock} ms, ratio ${ratio(measure).toFixed(2)}`)
  }
  expect(Math.max(ratio('first'), ratio('warm'))).toBeLessThanOrEqual(1.25)
})
