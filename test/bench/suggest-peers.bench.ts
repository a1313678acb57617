// SaQC and ioos_qc are installed in an environment of their own, so that what they need does not change the project's.
import { execFile } from 'node:child_process'
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import path from 'node:path'
import { promisify } from 'node:util'
import { it } from 'vitest'
import { venvPython } from '../../kernel/cli/python'
import { talliesOf } from '../quality/suggest/groups'
import { labelledStations } from '../quality/suggest/labelled'
import { runsOf } from '../quality/suggest/score'
import { describeShared } from '../shared-data'
import { printGroups } from './suggest-scores'

const PEERS = ['saqc==2.9.1', 'ioos_qc==3.0.0']
const run = promisify(execFile)

/** The times that each peer flags in each series. PEERS_PYTHON names a Python that has them both already. */
async function flagsOfPeers(all) {
  const folder = mkdtempSync(path.join(tmpdir(), 'gaugebook-peers-'))
  try {
    const [environment, input, output] = ['venv', 'series.json', 'flags.json'].map((name) =>
      path.join(folder, name),
    )
    const python = process.env.PEERS_PYTHON ?? venvPython(environment)
    if (!process.env.PEERS_PYTHON) {
      await run(venvPython('.venv'), ['-m', 'venv', environment])
      await run(python, ['-m', 'pip', 'install', '--quiet', ...PEERS])
    }
    const series = all.map(({ record, parameter, labels }) => ({
      parameter,
      times: [...record.dataX],
      values: Array.from(record.dataY, (value, i) => (labels[i] < 0 ? null : value)),
    }))
    writeFileSync(input, JSON.stringify(series))
    await run(python, [path.join(__dirname, 'suggest-peers.py'), input, output])
    return JSON.parse(readFileSync(output, 'utf8'))
  } finally {
    rmSync(folder, { recursive: true })
  }
}

describeShared('the labelled records', () => {
  it('scores SaQC and ioos_qc, with each run of flagged rows as one suggestion', async () => {
    const stations = labelledStations()
    const all = stations.flat()
    for (const [peer, flags] of Object.entries(await flagsOfPeers(all))) {
      const spansOf = (series) => {
        const [x, flagged] = [series.record.dataX, new Set(flags[all.indexOf(series)])]
        return runsOf(x.length, (i) => flagged.has(x[i])).map(([first, last]) => ({
          start: x[first],
          end: x[last],
        }))
      }
      printGroups(peer, talliesOf(stations, spansOf))
    }
  })
})
