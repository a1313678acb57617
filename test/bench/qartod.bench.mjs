// Each QARTOD test on a million points, beside ioos_qc on the same points. It fails if any flag differs.
import { execFileSync } from 'node:child_process'
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import path from 'node:path'
import { ObservationRecord } from 'gaugebook/engine'
import { aggregateFlags, runQartod } from 'gaugebook/quality'
import { venvPython } from '../../dist/kernel/cli/python.js'
import { river } from './river.mjs'
import { figure, timed } from './stopwatch.mjs'

const POINTS = Number(process.env.BENCH_POINTS ?? 1_000_000)
const SPIKE = { suspect_threshold: 0.15, fail_threshold: 2 }
const SPREAD = { suspect_threshold: 0.0277, fail_threshold: 0.0111 }
const quarters = [1, 4, 7, 10].map((month) => ({
  period: 'month',
  tspan: [month, month + 2],
  vspan: [10.1, 20],
  fspan: [0, 30 + month],
}))

/** The first six are what the aggregate is made of. */
const CASES = {
  'gross range': ['gross_range_test', { suspect_span: [5, 25], fail_span: [0, 35] }],
  'climatology, four seasons': ['climatology_test', { config: quarters }],
  'spike, average': ['spike_test', SPIKE],
  'rate of change': ['rate_of_change_test', { threshold: 0.0033, fail_threshold: 0.1 }],
  'flat line, 1 and 3 hours': [
    'flat_line_test',
    { suspect_threshold: 3600, fail_threshold: 10_800, tolerance: 0.005 },
  ],
  'attenuated, rolling std': ['attenuated_signal_test', { ...SPREAD, test_period: 7200, min_obs: 30 }],
  'attenuated, rolling range': [
    'attenuated_signal_test',
    { ...SPREAD, check_type: 'range', test_period: 7200 },
  ],
  'attenuated, whole std': ['attenuated_signal_test', SPREAD],
  'attenuated, whole range': ['attenuated_signal_test', { ...SPREAD, check_type: 'range' }],
  'spike, differential': ['spike_test', { ...SPIKE, method: 'differential' }],
  // Limits that healthy data crosses, so that little can be passed over.
  'gross range, inside the daily cycle': [
    'gross_range_test',
    { suspect_span: [10.05, 20.15], fail_span: [0, 35] },
  ],
  'attenuated, rolling std, all suspect': [
    'attenuated_signal_test',
    { ...SPREAD, suspect_threshold: 999, test_period: 7200 },
  ],
}

const data = river(POINTS)
for (let i = 5000; i < POINTS; i += 20_000) data.dataValues.fill(data.dataValues[i], i, i + 300)
for (let i = 9000; i < POINTS; i += 10_000) data.dataValues.fill(NaN, i, i + 10)
const record = new ObservationRecord(data)

const folder = mkdtempSync(path.join(tmpdir(), 'gaugebook-'))
try {
  writeFileSync(path.join(folder, 'times'), data.datetimes)
  writeFileSync(path.join(folder, 'values'), data.dataValues)
  writeFileSync(path.join(folder, 'cases'), JSON.stringify(CASES))
  const python = venvPython('.venv')
  const peer = JSON.parse(execFileSync(python, ['test/bench/qartod.py', folder], { encoding: 'utf8' }))

  const table = {}
  async function compare(label, work) {
    const ms = await timed(work, { repeats: 15 })
    const [ours, theirs] = [work(), readFileSync(path.join(folder, label))]
    // ioos_qc's climatology passes missing values, which its maintainers list as a bug.
    const isKnownBug = (i) => label.startsWith('climatology') && Number.isNaN(data.dataValues[i])
    const differing = ours.filter((flag, i) => flag !== theirs[i] && !isKnownBug(i)).length
    table[label] = {
      ms: figure(ms),
      'ioos_qc ms': figure(peer[label]),
      'times as fast': figure(peer[label] / ms),
      '% doubted': figure((100 * ours.filter((flag) => flag === 3 || flag === 4).length) / POINTS),
      differing,
    }
    if (differing > 0) process.exitCode = 1
  }

  for (const [label, [name, test]] of Object.entries(CASES))
    await compare(label, () => runQartod(record, { [name]: test })[name])
  const theirSix = Object.keys(CASES)
    .slice(0, 6)
    .map((label) => new Uint8Array(readFileSync(path.join(folder, label))))
  await compare('aggregate of six', () => aggregateFlags(theirSix))
  console.table(table)
} finally {
  rmSync(folder, { recursive: true })
}
