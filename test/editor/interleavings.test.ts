import { expect, test } from 'vitest'
import { edit } from '../../kernel/editor/edit'
import { applyScript, ObservationRecord } from '../../kernel/engine'
import { isFilter } from '../../kernel/engine/operations'
import { randomEdit, randomFilter, randomFrom, randomSeries } from '../engine/random-steps'
import { bytesOf } from '../engine/records'
import { Notebook } from './notebook'

const SEEDS = Array.from({ length: Number(process.env.SEEDS ?? 25) }, (_, k) => k + 1)

const mouseEditsOf = (record) =>
  record.history.filter(({ origin, method }) => origin === 'editor' && !isFilter(method)).map(({ id }) => id)

function randomCalls(random, { dataX }) {
  const filter = randomFilter(random, dataX)
  return [filter, randomEdit(random, dataX, filter[0] === 'SELECTION' ? filter[1].length : 1)]
}

// Two pages and a kernel act at random, over a line that delays and loses messages.
test.each(SEEDS)('all copies and the file agree, and no edit is lost or doubled (seed %i)', async (seed) => {
  const random = randomFrom(seed)
  const { int, pick } = random
  const data = randomSeries(random)
  const read = () => new ObservationRecord(data, { name: 'temp' })
  const notebook = new Notebook()
  let record = read()
  await record.dispatch('DATETIME_RANGE')
  await notebook.run(() => edit(record))
  const first = await notebook.page()
  await notebook.run(() => edit(record))
  const pages = [first, await notebook.page(pick(notebook.comms))]

  const made = new Set()
  const takenBack = new Set()
  /** Notes what a page's action added to its history and took out of it. */
  const acting = (action) => async (page) => {
    if (!page.record) return
    const before = mouseEditsOf(page.record)
    const { id } = pick(page.record.history) ?? {}
    // A random step may not suit the data.
    await action(page, id).catch((error) => expect(error).not.toBeInstanceOf(TypeError))
    const after = mouseEditsOf(page.record)
    for (const id of after) if (!before.includes(id)) made.add(id)
    for (const id of before) if (!after.includes(id)) takenBack.add(id)
  }
  const mouseEdit = acting(({ series, record }) =>
    series.apply(randomCalls(random, record).map(([method, ...args]) => ({ method, args }))),
  )
  let cell
  const inCell = (code) => async () => {
    if (!cell)
      await new Promise((started) => {
        const done = notebook.run(() => new Promise((end) => started((cell = () => (end(), done)))))
      })
    await code().catch(() => undefined)
  }
  const endCell = async () => {
    await cell?.()
    cell = undefined
  }
  const moves = [
    ...Array(5).fill(mouseEdit),
    acting(({ series }) => series.undo()),
    acting(({ series }) => series.redo()),
    acting(({ series }, id) => pick([series.remove, series.rollBack]).call(series, id)),
    acting(({ series }, id) => series.amend({ id, note: `note ${int(0, 9)}` })),
    ...Array(4).fill((page) => page.sendToKernel(int(1, 4))),
    ...Array(4).fill((page) => page.readFromKernel(int(1, 4))),
    (page) => pick([page.inbox, page.outbox]).splice(int(0, 2), 1),
    ...Array(2).fill(inCell(() => record.dispatch(randomCalls(random, record)))),
    inCell(() => pick([record.undo, record.undo, record.redo, record.reload]).call(record)),
    inCell(() => record.removeHistoryItem(int(0, record.history.length))),
    inCell(() => edit((record = pick([record, read()])))),
    ...Array(3).fill(endCell),
  ]
  for (let k = 0; k < 80; k++) await pick(moves)(pick(pages))

  await endCell()
  // Every mouse edit that code took out comes back with a new record.
  for (const last of [() => undefined, () => edit((record = read()))]) {
    await notebook.run(last)
    // The cells that made the other steps will not run again.
    await notebook.run(() => record.acceptDoubts())
    for (const page of pages) page.replica.command(0, 'remove-not-run')
    for (const page of pages) await page.settle()
    for (const page of [...pages, ...pages]) {
      page.replica.requestHistory()
      await page.settle()
    }
    for (const page of pages) {
      expect(page.status.unsaved).toBe(0)
      expect(bytesOf(page.record)).toBe(bytesOf(record))
      expect(mouseEditsOf(page.record)).toEqual(mouseEditsOf(record))
      // A reload would mend a difference, so it must not have been needed.
      expect(page.reloads).toBe(0)
    }
    const replayed = read()
    await applyScript(replayed, notebook.script())
    expect(bytesOf(replayed)).toBe(bytesOf(record))
  }
  const kept = mouseEditsOf(record)
  expect(made.size).toBeGreaterThan(0)
  expect(new Set(kept).size).toBe(kept.length)
  expect([...made].filter((id) => !takenBack.has(id) && !kept.includes(id))).toEqual([])

  const afterRestart = read()
  await notebook.restart().run(() => edit(afterRestart))
  expect(bytesOf(afterRestart)).toBe(bytesOf(record))
})
