// ioos_qc's configurations as its users keep them.
import { writeFileSync } from 'node:fs'
import path from 'node:path'
import { expect, it } from 'vitest'
import { parse } from 'yaml'
import { applyScript, ObservationRecord, serializeHistory } from '../../kernel/engine'
import { readQartodConfig } from '../../kernel/files'
import { decodeQuality, runQartod } from '../../kernel/quality'
import { Station } from '../../kernel/station/station'
import { qartodTexts } from '../../widget/forms/qartod-texts'
import { temporaryFolder } from '../temporary-folder'

const YAML = `# A summer with tighter limits
contexts:
  - window:
      ending: 2024-01-01T00:04:00Z
    streams:
      temp:
        qartod:
          gross_range_test: {fail_span: [0, 30]}
          spike_test: {suspect_threshold: 2, fail_threshold: 50}
          aggregate:
      cond:
        qartod:
          gross_range_test:
            fail_span:
              - 100
              - 900
  - window:
      starting: 2024-01-01T00:04:00Z
      ending: 2024-01-01T00:07:00Z
    region: null
    streams:
      temp:
        qartod:
          gross_range_test: {fail_span: [0, 10]}
          spike_test: {suspect_threshold: 2, fail_threshold: 50}
`
const RANGE = { gross_range_test: { fail_span: [0, 30] } }

const recordOf = (name, dataValues = [5, 5, 40, 20, 20, 5, 5, 99]) =>
  new ObservationRecord(
    { datetimes: dataValues.map((_, k) => Date.UTC(2024, 0, 1, 0, k)), dataValues },
    { name },
  )
const listed = (flags) => Object.fromEntries(Object.entries(flags).map(([name, list]) => [name, [...list]]))
const rejected = (record) =>
  [...record.quality.keys()].filter((i) => decodeQuality(record.quality[i]).validity === 'REJECTED')

// Inside the windows these are the flags of ioos_qc 3.0.0's PandasStream: a test sees no point beyond its window.
it.each([
  ['YAML', YAML],
  ['JSON', JSON.stringify(parse(YAML), null, '\t')],
  ['an object', parse(YAML)],
])("runs a record's stream in each window, from %s", (_, config) => {
  expect(listed(runQartod(recordOf('Temp (°C)'), config))).toEqual({
    gross_range_test: [1, 1, 4, 1, 4, 1, 1, 2],
    spike_test: [2, 3, 3, 2, 2, 3, 2, 2],
    aggregate: [1, 3, 4, 1, 4, 3, 1, 2],
  })
})

it.each([
  { streams: { temp: { qartod: RANGE } } },
  { temp: { qartod: RANGE }, cond: { qartod: { spike_test: { fail_threshold: 1 } } } },
  {
    contexts: [
      { attrs: { title: 'All year' }, window: { starting: null }, streams: { temp: { qartod: RANGE } } },
    ],
  },
  'limits: &usual {qartod: {gross_range_test: {fail_span: [0, 30]}}}\ntemp: {<<: *usual}',
])('stores only the tests of %j', async (config) => {
  const record = recordOf('temp')
  await record.flagQartod(config)
  expect(record.history[0].args[0]).toEqual(RANGE)
})

it('makes steps that replay alone, and that the editor can amend without losing a window', async () => {
  const [record, copy] = [recordOf('temp'), recordOf('renamed')]
  expect(await record.select.qartod(YAML, { only: 'fail' }).indices()).toEqual([2, 4])
  await record.flagQartod(YAML)
  expect(await applyScript(copy, JSON.stringify(serializeHistory(record)))).toMatchObject({
    resultMatches: true,
  })
  expect(rejected(copy)).toEqual([2, 4])
  const [stored] = record.history[0].args
  expect(qartodTexts.read(qartodTexts.write(stored))).toEqual(stored)
})

it('tests a station from a file, and leaves alone a variable that has no stream', async () => {
  const file = path.join(temporaryFolder(), 'qartod.yaml')
  writeFileSync(file, `\ufeff${YAML.replaceAll('\n', '\r\n')}`)
  const config = await readQartodConfig(file)
  const site = new Station([recordOf('temp'), recordOf('cond', [50, 200, 200, 200, 50]), recordOf('ph')])
  expect(Object.keys(runQartod(site, config))).toEqual(['temp', 'cond'])
  expect(await site.flagQartod(config, { note: 'Routine' })).toBe(11)
  expect([...site].map(rejected)).toEqual([[2, 4], [0], []])
  expect(site.get('ph').history).toEqual([])
  await expect(site.flagQartod(RANGE)).rejects.toThrow('needs a stream named after')
})

it('skips a region and the tests that it lacks, with a warning', async () => {
  const record = recordOf('temp')
  const location = { location_test: { bbox: [-80, 40, -70, 60] } }
  const temp = { qartod: { ...location, ...RANGE, spike_tset: {} }, argo: { speed_test: null } }
  await record.flagQartod({ region: 'somewhere', streams: { temp } })
  expect(rejected(record)).toEqual([2, 7])
  expect(record.warnings.join()).toMatch(
    /"location_test", "spike_tset", "argo.speed_test".*region is skipped/,
  )
  expect(listed(runQartod(record, { qartod: location }))).toEqual({ aggregate: Array(8).fill(2) })
})

it.each([
  ['ph', YAML, /tests for "temp", "cond", and none for this record, "ph"/],
  [undefined, YAML, /no name says which/],
  ['temp', 'qartod.yaml', /readQartodConfig/],
  ['temp', 'streams: [', /neither YAML nor JSON/],
  ['temp', { window: { start: '2024-01-01' }, qartod: RANGE }, /neither starting nor ending/],
  ['temp', { window: { starting: '2024-02-01', ending: '2024-01-01' }, qartod: RANGE }, /must end after/],
  ['temp', { streams: {}, temp: { qartod: RANGE } }, /beside streams/],
])('refuses for %s the configuration %#', async (name, config, message) => {
  await expect(recordOf(name).flagQartod(config)).rejects.toThrow(message)
})
