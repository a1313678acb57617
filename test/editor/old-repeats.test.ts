// Release fe14523 saved the fixture. The rows at hours 4 and 12 were repeated after they had been edited, so their
// selections say nothing of that. Never remake it.
import { readFileSync, writeFileSync } from 'node:fs'
import path from 'node:path'
import { expect, test } from 'vitest'
import { applyScript } from '../../kernel/engine'
import { SeriesSession } from '../../kernel/session/series-session'
import { bytesIn, kindsOf, recordFrom, rows, runAll, SCRIPT, valuesAt } from './hourly'
import { Notebook } from './notebook'

const text = readFileSync(path.join(__dirname, 'fixtures/repeated-times.qc.json'), 'utf8')
const dataTo = (end) => [...rows(0, end), [2, 11], [4, 51], [12, 50]]
const outcomeOf = (record) => [...[2, 4, 12, 19].map((h) => valuesAt(record, h)), kindsOf(record)]
const AS_RELEASED = [[110, 11], [150, 51], [250, 50], [310], []]

function folder() {
  const notebook = new Notebook()
  writeFileSync(notebook.path(SCRIPT), text)
  return notebook
}

test.each([24, 48])('edit gives the release’s values on %i hours, and again after a save', async (end) => {
  const data = dataTo(end)
  const { notebook, record, page, mouse } = await runAll(folder(), { data })
  expect([outcomeOf(record), outcomeOf(page.record)]).toEqual([AS_RELEASED, AS_RELEASED])
  expect(bytesIn(notebook) === text).toBe(end === 24)
  await mouse([7], ['CHANGE_VALUES', 'ADD', 1])
  const again = await runAll(notebook, { data })
  expect([outcomeOf(again.record), valuesAt(again.record, 7)]).toEqual([AS_RELEASED, [11]])
})

test('so do applyScript, and a page that has no cells', async () => {
  const [applied, opened] = [recordFrom(dataTo(24)), recordFrom(dataTo(24))]
  await applyScript(applied, text)
  const store = { name: SCRIPT, path: SCRIPT, read: () => text, write: () => expect.unreachable() }
  await new SeriesSession(opened).open(opened, store, { withCodeSteps: true })
  expect([outcomeOf(applied), outcomeOf(opened)]).toEqual([AS_RELEASED, AS_RELEASED])
})

test('a repeat that has come since, with another value, still fails its step', async () => {
  const { record } = await runAll(folder(), { data: [...dataTo(24), [19, 12]] })
  expect(kindsOf(record)).toContain('failed 3')
})
