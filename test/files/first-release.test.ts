// Scripts that the first release wrote, on files that it read otherwise. Each interpolates over the highest values.
import path from 'node:path'
import { expect, test } from 'vitest'
import { replayFile } from '../../kernel/cli/replay/replay-file'
import { applyScript, serializeHistory } from '../../kernel/engine'
import { readScript, readSeries } from '../../kernel/files'
import { scratchFile, valuesOf } from './scratch'

const fixture = (name) => path.join(import.meta.dirname, 'fixtures/first-release', name)
const scriptFor = (name) => readScript(fixture(`${path.parse(name).name}.qc.json`))

test.each([
  ['impossible.csv', '-1e+10 is now read as missing'],
  ['stated.csv', '-999 is now read as missing'],
  ['flags.csv', 'the flags in "F_v" are now kept'],
  ['zone.csv', 'the zone "-7", stated above the table'],
  ['years.csv', 'now read year first'],
  ['../series-pandas-float32.parquet', 'no longer gain digits'],
])('a script on %s names the step and the cause, in code and on the command line', async (name, cause) => {
  const script = await scriptFor(name)
  const inCode = await applyScript(await readSeries(fixture(name)), script)
  for (const { warnings } of [inCode, (await replayFile(script, fixture(name), {})).report]) {
    expect(warnings.join()).toContain(cause)
    expect(warnings.join()).toContain('Step 1 (INTERPOLATE) may give other values')
  }
})

test.each([
  ['unchanged.csv', {}],
  ['flags.csv', { flagColumn: false as const, column: 'v' }],
])('a script on %s with %j gives what it gave', async (name, options) => {
  const report = await applyScript(await readSeries(fixture(name), options), await scriptFor(name))
  expect(report).toMatchObject({ sourceMatches: true, resultMatches: true, warnings: [] })
})

test('a script on misread times opens, though its window ends after the year 9999', async () => {
  const script = await scriptFor('zone.csv')
  const window = { ...script.window, endDate: '+015843-05-18T16:00:00.000Z' }
  const { warnings } = await applyScript(await readSeries(fixture('zone.csv')), { ...script, window })
  expect(warnings.join()).toContain('Step 1 (INTERPOLATE) may give other values')
})

test('a script keeps the options that its file was read with, and a flag wins over them', async () => {
  const file = scratchFile('LOGGER\nA~01|02|24~1,234\nB~01|02|24~2,5\nA~02|02|24~99\n')
  const record = await readSeries(file, {
    ...{ delimiter: '~', firstDataLine: 2, names: ['site', 'day', 'level'], timeFormat: '%d|%m|%y' },
    ...{ decimalMark: ',', where: { site: 'A' }, unit: 'm' },
  })
  await record.select.above(50).delete()
  const script = JSON.parse(JSON.stringify(serializeHistory(record)))
  const again = await replayFile(script, file, {})
  expect([valuesOf(again.record), again.record.unit, again.report.resultMatches]).toEqual([
    [1.234],
    'm',
    true,
  ])
  expect(valuesOf((await replayFile(script, file, { where: ['site=B'] })).record)).toEqual([2.5])
})
