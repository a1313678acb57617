import { describe, expect, test } from 'vitest'
import { edit } from '../../kernel/editor/edit'
import { applyScript, serializeHistory } from '../../kernel/engine'
import { MINUTE, START, valuesOf } from '../engine/records'
import { double, edited, open, read, rerun } from './edited'
import { Notebook } from './notebook'

test('an undone edit stays undone however often the edit cell runs, and can be redone', async () => {
  const { notebook, record } = await edited()
  await notebook.run(() => record.undo())
  for (let run = 0; run < 2; run++) await notebook.run(() => edit(record), 'edit')
  expect(valuesOf(record)).toEqual([1, 2, 3, 4, 5])
  await notebook.run(() => record.redo())
  expect(valuesOf(record)).toEqual([1, 12, 3, 4, 5])
})

test('a mouse edit outlives code that removes only its selection', async () => {
  const { notebook, record, page } = await edited()
  await page.add([2], 10)
  await page.settle()
  await notebook.run(() => record.removeHistoryItem(0))
  expect(valuesOf(record)).toEqual([1, 2, 13, 4, 5])
  expect((await rerun(notebook)).values).toEqual([1, 12, 13, 4, 5])
  await notebook.run(() => edit(record), 'edit')
  expect([valuesOf(record), record.history.length, record.warnings]).toEqual([[1, 12, 13, 4, 5], 4, []])
})

test('a mouse edit does not lean on a cell’s filter that chose the same points', async () => {
  const record = read()
  await record.dispatch('VALUE_THRESHOLD', { Equal: 2 })
  const { notebook } = await edited(record)
  expect(notebook.script().operations.map(({ origin }) => origin)).toEqual(['editor', 'editor'])
  expect((await rerun(notebook)).values).toEqual([1, 12, 3, 4, 5])
})

describe('a script that a cell applies', () => {
  async function applied(script) {
    const record = read()
    await applyScript(record, script)
    return record
  }

  test('takes effect when it is revised, without the mouse edits that were withdrawn from it', async () => {
    const theirs = await edited()
    const first = theirs.notebook.script()
    await theirs.page.series.undo()
    await theirs.page.add([1], 20)
    await theirs.page.settle()
    const second = theirs.notebook.script()

    const { notebook, page } = await open(await applied(first))
    await page.add([4], 100)
    await page.settle()
    const alone = await applied(notebook.script())
    expect(valuesOf(alone)).toEqual([1, 12, 3, 4, 105])
    expect(await rerun(notebook, await applied(first))).toMatchObject({
      values: [1, 12, 3, 4, 105],
      warnings: '',
    })
    expect((await rerun(notebook, await applied(second))).values).toEqual([1, 22, 3, 4, 105])
    const record = await applied(second)
    await notebook.run(() => edit(record))
    expect(valuesOf(record)).toEqual([1, 22, 3, 4, 105])
  })

  test('does not disown the mouse edits of the series’ own file', async () => {
    const { notebook } = await edited()
    const next = await rerun(notebook, await applied(notebook.script()))
    expect(next.values).toEqual([1, 12, 3, 4, 5])
    expect((await rerun(next.notebook)).values).toEqual([1, 12, 3, 4, 5])
  })

  test('keeps a mouse edit that failed, for the editor to show', async () => {
    const record = read({}, [1, 2.5, 3, 4, 5])
    await applyScript(record, (await edited()).notebook.script())
    await double(record)
    await open(record)
    expect(record.history.map(({ error }) => !!error)).toEqual([true, true, false, false])
  })

  test('is named as the thing to change when the editor takes out one of its edits', async () => {
    const { page } = await open(await applied((await edited()).notebook.script()))
    await page.series.undo()
    await page.settle()
    expect(page.notices).toContain('You changed a step that a cell made')
  })

  test('is not applied twice for having been imported as well', async () => {
    const source = read()
    await double(source)
    const script = serializeHistory(source)
    const { notebook, page } = await open()
    await page.series.importScript(JSON.stringify(script))
    await page.settle()
    const next = await rerun(notebook, await applied(script))
    expect(next.values).toEqual([2, 4, 6, 8, 10])
    expect((await rerun(next.notebook)).values).toEqual([2, 4, 6, 8, 10])
  })
})

test.each([0, 1])(
  'a mouse edit keeps its place after a later cell, when edit has run %i more times',
  async (more) => {
    const { notebook, record, page } = await edited()
    await notebook.run(() => double(record), 'below')
    if (more) await notebook.run(() => edit(record), 'edit')
    await page.settle()
    await page.assign([0], 7)
    await page.settle()
    expect(page.notices).toBe('')
    const next = await rerun(notebook)
    await next.notebook.run(() => double(next.record))
    expect([valuesOf(next.record), next.record.doubts]).toEqual([[7, 24, 6, 8, 10], []])
  },
)

test('a cell that starts with reload and lies above edit goes before the mouse edits', async () => {
  const { notebook, record } = await edited()
  await notebook.run(() => record.reload().then(() => double(record)), 'above')
  await notebook.run(() => edit(record), 'edit')
  expect(valuesOf(record)).toEqual([2, 14, 6, 8, 10])
  const again = read()
  await double(again)
  expect((await rerun(notebook, again)).values).toEqual([2, 14, 6, 8, 10])
})

test('an imported script that was made on a window says that its rules reach further here', async () => {
  const source = read()
  await source.applyWindow(START, START + MINUTE)
  await double(source)
  const { page } = await open()
  const { warnings } = await page.series.importScript(JSON.stringify(serializeHistory(source)))
  expect(warnings).toEqual([expect.stringContaining('made on 1 Jan 2024 00:00 to 00:01 only')])
})

test('two windows of one column do not share their edits', async () => {
  const notebook = new Notebook()
  async function part(name, from, options) {
    const record = read({ source: { file: '/data/creek.csv', column: 'temp' } })
    notebook.variables[name] = record
    await record.applyWindow(START + from * MINUTE, START + (from + 1) * MINUTE)
    await edit(record, options)
  }
  await notebook.run(() => part('spring', 0))
  await notebook.run(() => part('spring', 1))
  await expect(notebook.run(() => part('summer', 3))).rejects.toThrow('another window of this series')
  await notebook.run(() => part('summer', 3, { script: 'summer.qc.json' }))
})
