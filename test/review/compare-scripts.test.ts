import { readFileSync } from 'node:fs'
import path from 'node:path'
import { expect, test } from 'vitest'
import { ObservationRecord, serializeHistory } from '../../kernel/engine'
import { readSeries, writeScript } from '../../kernel/files'
import { compareScripts } from '../../kernel/review/compare-scripts'
import { temporaryFolder } from '../temporary-folder'

const HOUR = 3_600_000
const hours = [0, 1, 2, 3, 4, 5, 6, 7, 10, 11]
const fresh = (name = 'temp') =>
  new ObservationRecord(
    { datetimes: hours.map((hour) => hour * HOUR), dataValues: [10, 50, 10, 10, 10, 10, 10, 10, 10, 10] },
    { name, unit: '°C' },
  )
const rowsOf = ({ table }) =>
  table.rows.map(({ from, to, ...rest }) => [+from / HOUR, +to / HOUR, ...Object.values(rest)])

test('lists each span in which the results differ, and how, and leaves the record alone', async () => {
  const [mine, theirs] = [fresh(), fresh()]
  await mine.select.above(40).interpolate()
  await theirs.select.above(40).delete()
  await mine.select.during(3 * HOUR, 4 * HOUR).add(-2)
  await theirs.select.during(4 * HOUR, 4 * HOUR).add(1)
  await theirs.select.during(6 * HOUR, 6 * HOUR).mark('rejected')
  await mine.fillGaps([1, 'h'], { longerThan: [2, 'h'] })
  await theirs.select.during(11 * HOUR, null).shift(1, 'h')
  const file = path.join(temporaryFolder(), 'theirs.qc.json')
  await writeScript(theirs, file)
  const before = serializeHistory(mine).gaugebook
  const comparison = await compareScripts(mine, mine, file)
  expect(rowsOf(comparison)).toEqual([
    [1, 1, 1, 'changed', 'deleted', null],
    [3, 3, 1, 'changed', 'as measured', -2],
    [4, 4, 1, 'changed', 'changed', -3],
    [6, 6, 1, 'as measured', 'as measured, rejected', 0],
    [8, 9, 2, 'added', 'not added', null],
    [11, 11, 1, 'as measured', 'as measured, moved', 0],
  ])
  expect([comparison.count, comparison.warnings, serializeHistory(mine).gaugebook]).toEqual([7, [], before])
})

test('two ways to one result are the same, and a tolerance forgives small differences', async () => {
  const [mine, theirs, near] = [fresh(), fresh(), fresh()]
  await mine.select.all().add(0.1)
  await mine.select.all().add(0.2)
  await theirs.select.all().add(0.3)
  await near.select.all().add(0.32)
  expect((await compareScripts(fresh(), mine, JSON.stringify(serializeHistory(theirs)))).count).toBe(0)
  expect(rowsOf(await compareScripts(fresh(), mine, near))).toEqual([
    [0, 11, 10, 'changed', 'changed', expect.closeTo(-0.02)],
  ])
  expect((await compareScripts(fresh(), mine, near, { tolerance: 0.05 })).count).toBe(0)
})

test('shows a plot and a table, in which names stay text', async () => {
  const mine = fresh('<b>temp')
  await mine.select.above(40).set(11)
  const comparison = await compareScripts(mine, mine, fresh(), { names: ['<i>Ana', 'model'] })
  const html = comparison[Symbol.for('Jupyter.display')]()['text/html']
  expect(html).toMatch(/differ at 1 of 10 points, in 1 span.*<img.*<table>.*&lt;i&gt;Ana/s)
  expect(html + comparison.figure.svg).not.toMatch(/<[bi]>/)
})

test('says whose script is at fault', async () => {
  const other = new ObservationRecord({ datetimes: [HOUR], dataValues: [7] })
  await other.select.at([0]).delete()
  expect((await compareScripts(fresh(), fresh(), other)).warnings.join()).toMatch(
    /^theirs: Step 1.*could not be replayed/,
  )
  await expect(compareScripts(fresh(), 'none.qc.json', fresh())).rejects.toThrow(/mine: .*none\.qc\.json/)
  await expect(compareScripts(fresh(), fresh(), fresh(), { names: ['a', 'a'] })).rejects.toThrow(
    /two different/,
  )
})

test("the second lesson's answer is its model solution, and the untouched data is not", async () => {
  const lesson = readFileSync('examples/02-finding-faults.ipynb', 'utf8')
  const [, from, to, gap] = /oxygen\.select\.during\('(.*?)', '(.*?)'\)\.correctDrift\((.*?)\)/.exec(lesson)
  const oxygen = await readSeries('examples/data/simulated-creek.csv', { column: 'do', timeZone: '-07:00' })
  const compare = () => compareScripts(oxygen, oxygen, 'examples/data/simulated-creek.do.model.json')
  expect((await compare()).table.rows).toMatchObject([{ points: 1344, largest: expect.closeTo(-0.9) }])
  await oxygen.select.during(from, to).correctDrift(Number(gap))
  expect(await compare()).toMatchObject({ count: 0, warnings: [] })
})
