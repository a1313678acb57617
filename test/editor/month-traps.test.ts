// What a notebook that is kept for months runs into.
import { existsSync } from 'node:fs'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { Station, writeScript, writeSeries } from '../../kernel'
import { edit } from '../../kernel/editor/edit'
import { applyScript, ObservationRecord, serializeHistory } from '../../kernel/engine'
import { KeptScript } from '../../kernel/session/kept-script'
import { bytesIn, hour, kindsOf, recordFrom, rows, runAll, SCRIPT, valuesAt } from './hourly'
import { Notebook } from './notebook'

const double = (record) => record.select.all().multiply(2)

const recordWith = (data, options) =>
  new ObservationRecord(
    { datetimes: data.map(([h]) => hour(h)), dataValues: data.map(([, value]) => value) },
    options,
  )

test.each([-9999, NaN])(
  'a script made on no-data codes opens on NaN, with noDataValue %d',
  async (noDataValue) => {
    const withHoles = (code) => [...rows(0, 24, { 2: code, 8: code, 15: code }), [15, code]]
    const cell = (record) => record.approve(hour(0), hour(3))
    const first = await runAll(undefined, { data: withHoles(-9999) })
    await first.mouse([7, 8, 9], ['SHIFT_DATETIMES', 5, 'm'])
    await first.mouse([14, 15], ['DELETE_POINTS'])
    await first.mouse([1, 2], ['RESTORE_RAW'])
    await first.notebook.run(() => cell(first.record))

    const notebook = Object.assign(first.notebook.restart(), { hasFrontEnd: false })
    const record = recordWith(withHoles(NaN), { name: 'temp', noDataValue })
    await notebook.run(() => edit(record, { script: SCRIPT }))
    await notebook.run(() => cell(record))
    expect([record.doubts, notebook.warnings, bytesIn(notebook)]).toEqual([[], [], bytesIn(first.notebook)])
    expect([...record.dataX]).toEqual([...first.record.dataX])
    const applied = recordWith(withHoles(NaN), { noDataValue })
    expect((await applyScript(applied, notebook.script(SCRIPT))).differing).toEqual([])
  },
)

describe.each(['above', 'below'])('a cell %s edit that works out its own indices', (place) => {
  test.each([40, 55])('may find more in new data (over %i)', async (limit) => {
    const cell = (record) =>
      record.select.at([...record.dataY.keys()].filter((i) => record.dataY[i] > limit)).delete()
    const first = await runAll(undefined, { [place]: [cell] })
    await first.mouse([7], ['CHANGE_VALUES', 'ADD', 1])
    const { record } = await runAll(first.notebook, { [place]: [cell], data: rows(0, 48, { 30: 60 }) })
    expect([valuesAt(record, 7), valuesAt(record, 30), record.doubts]).toEqual([[11], [], []])
  })
})

test('a mouse rule whose typed end lies past the data is reported when it reaches new points', async () => {
  const first = await runAll()
  await first.mouse({ method: 'VALUE_THRESHOLD', args: [{ 'Greater than': 40 }, [null, hour(36)]] }, [
    'DELETE_POINTS',
  ])
  expect((await runAll(first.notebook, { data: rows(0, 48) })).record.doubts).toEqual([])
  const flood = { data: rows(0, 48, { 30: 45 }) }
  const { record } = await runAll((await runAll(first.notebook, flood)).notebook, flood)
  expect(record.doubts).toMatchObject([{ kind: 'differs', step: 1, spans: [[hour(30), hour(30)]] }])
})

test.each([
  ['has no name', {}, {}],
  ['has another name', { name: 'temp' }, { name: 'Temp_C' }],
])('a series that %s, and has grown, is offered its script', async (_, before, after) => {
  const first = new Notebook()
  await first.run(() => edit(recordWith(rows(), before)))
  const page = await first.page()
  await page.assign([4], 10)
  await page.settle()
  const notebook = first.restart()
  const record = recordWith(rows(2, 30), after)
  await notebook.run(() => edit(record))
  await (await notebook.page()).press('Use it')
  expect([valuesAt(record, 4), record.doubts]).toEqual([[10], []])
})

test('a result that is written without the step of a deleted cell says so, but not for an approval', async () => {
  const approve = (record) => record.approve(hour(0), hour(9))
  const first = await runAll(undefined, { below: [double, approve] })
  const { notebook, record } = await runAll(first.notebook, { headless: true })
  await writeSeries(record, notebook.path('out.csv'))
  expect(notebook.warnings.splice(0)).toEqual([
    expect.stringMatching(/out.csv was written without .*\n.*1 step .* Multiplied 24 points/),
  ])
  await notebook.run(() => double(record))
  await writeSeries(record, notebook.path('out.csv'))
  expect(notebook.warnings).toEqual([])
})

test('strict refuses a result that lacks the step of a deleted cell, until that step is dropped', async () => {
  const first = await runAll(undefined, { below: [double] })
  const { notebook, record } = await runAll(first.notebook, { headless: true })
  const file = notebook.path('out.csv')
  await expect(writeSeries(record, file, { strict: true })).rejects.toThrow(
    /out.csv was not written, as it lacks some saved steps:\n.*Multiplied 24 points/,
  )
  expect(existsSync(file)).toBe(false)
  await record.acceptDoubts()
  await writeSeries(record, file, { strict: true })
  expect(existsSync(file)).toBe(true)
})

test('a new approval above edit is no doubt, though it covers data already seen', async () => {
  const first = await runAll()
  await first.mouse([20], ['CHANGE_VALUES', 'ADD', 1])
  const approveTo = (h) => ({ data: rows(0, 48), above: [(record) => record.approve(hour(0), hour(h))] })
  expect((await runAll(first.notebook, approveTo(9))).record.doubts).toEqual([])
  // This one keeps the mouse edit out.
  expect(kindsOf((await runAll(first.notebook, approveTo(30))).record)).toEqual(['differs 2'])
})

test('acceptDoubts, left in a cell, does not accept a change to approved values', async () => {
  const below = [
    (record) => record.approve(hour(0), hour(9)),
    (record) => new Station([record]).acceptDoubts(),
  ]
  const first = await runAll(undefined, { below })
  const { notebook, record } = await runAll(first.notebook, {
    below,
    data: rows(0, 48, { 5: 11 }),
    headless: true,
  })
  expect(kindsOf(record)).toEqual(['differs 1'])
  expect(notebook.warnings.join()).toMatch(
    /temp has changed where it was approved, and that was not accepted/,
  )
  await expect(writeSeries(record, notebook.path('out.csv'), { strict: true })).rejects.toThrow('Approve')
  await record.acceptDoubts(record.doubts)
  expect(record.doubts).toEqual([])
})

test('a waiting edit that is accepted stays a doubt if a widened approval now keeps it out', async () => {
  const approveTo = (h) => [(record) => record.approve(hour(0), hour(h))]
  const first = await runAll(undefined, { below: approveTo(9) })
  await first.mouse([12], ['CHANGE_VALUES', 'ASSIGN', 10])
  const { record } = await runAll(first.notebook, { below: approveTo(23) })
  expect(kindsOf(record)).toEqual(['missing 1', 'waiting 2'])
  await record.acceptDoubts()
  expect(valuesAt(record, 12)).toEqual([50])
  expect(record.doubts).toMatchObject([
    { kind: 'differs', message: expect.stringContaining('It now changes nothing.') },
  ])
})

test('only the editor’s file is of format 2, and a copy of a row is edited by either kind', async () => {
  const first = await runAll()
  await first.mouse([12], ['INTERPOLATE'])
  const data = [...rows(), ...rows(10, 30)]
  const { notebook, record } = await runAll(first.notebook, { data })
  for (const name of ['copy.qc.json', SCRIPT]) await writeScript(record, notebook.path(name))
  const scripts = [serializeHistory(record), notebook.script('copy.qc.json'), notebook.script(SCRIPT)]
  expect(scripts.map(({ gaugebook }) => gaugebook.format)).toEqual([1, 1, 2])
  for (const script of scripts) {
    const applied = recordFrom(data)
    expect([(await applyScript(applied, script)).resultMatches, valuesAt(applied, 12)]).toEqual([
      true,
      [10, 10],
    ])
  }
})

test('a deleted cell’s step can be dropped from code', async () => {
  const first = await runAll(undefined, { below: [double] })
  const { notebook, record } = await runAll(first.notebook, { headless: true })
  await record.acceptDoubts()
  expect(notebook.script(SCRIPT).operations).toEqual([])
})

test('a mouse edit made before an approval’s cell has run again is reported by that approval', async () => {
  const below = [(record) => record.approve(hour(0), hour(23))]
  const data = rows(0, 48, { 30: 45 })
  const { notebook, record, mouse } = await runAll((await runAll(undefined, { below })).notebook, { data })
  await mouse({ method: 'VALUE_THRESHOLD', args: [{ 'Greater than': 40 }] }, ['CHANGE_VALUES', 'ASSIGN', 10])
  await notebook.run(() => below[0](record))
  expect(record.doubts).toMatchObject([{ kind: 'differs', step: 2, points: 2 }])
  expect(kindsOf((await runAll(notebook, { data, below })).record)).toEqual(['differs 2'])
})

test('an undo that took back a cell’s second run, and was left in the notebook, is reported on every run', async () => {
  const undo = (record) => record.undo().then(() => record.undo())
  const first = await runAll(undefined, { below: [double, double, undo] })
  expect([valuesAt(first.record, 0), first.record.doubts]).toEqual([[20], []])
  let run = first
  for (let count = 0; count < 2; count++) {
    run = await runAll(run.notebook, { below: [double, undo] })
    expect(run.record.doubts).toMatchObject([
      { kind: 'missing', message: expect.stringContaining('taken back by code') },
    ])
  }
  const mended = await runAll(run.notebook, { below: [double] })
  expect([valuesAt(mended.record, 0), mended.record.doubts]).toEqual([[20], []])
  await run.record.acceptDoubts()
  expect((await runAll(run.notebook, { below: [double, undo] })).record.doubts).toEqual([])
})

test('edits that wait for a cell get one line between them, and no warning', async () => {
  const first = await runAll(undefined, { below: [double] })
  for (const h of [1, 2, 3]) await first.mouse([h], ['CHANGE_VALUES', 'ADD', 1])
  const { notebook } = await runAll(first.notebook, { below: [double], headless: true })
  expect([notebook.notes, notebook.warnings]).toEqual([
    [expect.stringMatching(/waits for step 1 .* 2 later mouse edits/)],
    [],
  ])
})

test('a loop of many steps that an edit waits for is not planned afresh for each', async () => {
  async function loop(record) {
    for (let k = 1; k <= 200; k++) await record.select.at([4]).add(k)
  }
  const first = await runAll(undefined, { below: [loop] })
  await first.mouse([4], ['CHANGE_VALUES', 'MULT', 2])
  const plan = vi.spyOn(KeptScript.prototype, 'mayMoveEdits')
  onTestFinished(() => plan.mockRestore())
  const { record } = await runAll(first.notebook, { below: [loop], headless: true })
  expect([valuesAt(record, 4), record.doubts]).toEqual([[40_300], []])
  expect(plan.mock.results.filter(({ value }) => value).length).toBeLessThan(5)
})
