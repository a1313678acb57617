import fs from 'node:fs'
import { describe, expect, test, vi } from 'vitest'
import { edit } from '../../kernel/editor/edit'
import { defaultScriptName } from '../../kernel/editor/script-name'
import { applyScript, serializeHistory } from '../../kernel/engine'
import { setCurrentKernel } from '../../kernel/jupyter'
import { Station } from '../../kernel/station/station'
import { MINUTE, recordOf, START, valuesOf } from '../engine/records'
import { Notebook } from './notebook'
import { double, edited, read, rerun } from './edited'

describe('the default name', () => {
  test.each([
    [{ source: { file: '/data/main-street.csv', column: 'temp' } }, 'main-street.temp.qc.json'],
    [{ source: { file: '/data/Río.xlsx', column: 'Temp (°C)' } }, 'Río.Temp_C.qc.json'],
    [{ name: '../a/b: c' }, 'a_b_c.qc.json'],
    [{ name: 'COM1' }, 'COM1_.qc.json'],
  ])('of %j is %s', (options, name) => expect(defaultScriptName(read(options))).toBe(name))

  test('fits a file system, and tells long names and nameless series apart', () => {
    const names = [
      read({ name: `${'水'.repeat(300)}a` }),
      read({ name: `${'水'.repeat(300)}b` }),
      recordOf([1, 2]),
      recordOf([1, 3]),
    ].map((record) => defaultScriptName(record))
    expect(new Set(names).size).toBe(4)
    expect(Math.max(...names.map((name) => Buffer.byteLength(name)))).toBeLessThan(200)
  })
})

describe('running again', () => {
  test('the file reproduces the result by itself, and a new kernel restores it without rewriting it', async () => {
    const record = read()
    await double(record)
    const { notebook } = await edited(record)
    const replayed = read()
    await applyScript(replayed, notebook.script())
    expect(valuesOf(replayed)).toEqual([2, 14, 6, 8, 10])
    const again = read()
    await double(again)
    const next = await rerun(notebook, again)
    expect(next).toMatchObject({ values: [2, 14, 6, 8, 10], warnings: '' })
    expect(next.notebook.script()).toEqual(notebook.script())
  })

  test('the edit cell repeats nothing, and shows the same editor', async () => {
    const { notebook, record } = await edited()
    for (let k = 0; k < 3; k++) await notebook.run(() => edit(record), 'edit')
    expect([valuesOf(record), notebook.comms.length]).toEqual([[1, 12, 3, 4, 5], 1])
  })

  test('an editor that its cell no longer shows is closed', async () => {
    const notebook = new Notebook()
    const two = () => Promise.all([edit(read(), { script: false }), edit(read(), { script: false })])
    await notebook.run(two, 'edit')
    await notebook.run(two, 'edit')
    expect(notebook.comms.map(({ closed }) => closed)).toEqual([true, true, false, false])
    expect(fs.readdirSync(notebook.folder)).toEqual([])
  })

  test('an edit undone in the editor does not come back', async () => {
    const { notebook, page } = await edited()
    await page.series.undo()
    await page.settle()
    const record = read()
    await notebook.run(() => edit(record))
    expect([record.history, (await rerun(notebook)).record.history]).toEqual([[], []])
  })

  test('a record that is read again takes over the open editor, with the edits still on their way', async () => {
    const { notebook, page } = await edited()
    await page.add([2], 10)
    const record = read()
    await notebook.run(() => edit(record), 'another')
    await page.settle()
    expect([valuesOf(record), page.reloads]).toEqual([[1, 12, 13, 4, 5], 0])
    expect((await rerun(notebook)).values).toEqual([1, 12, 13, 4, 5])
  })

  test('a station’s variable is named through the station, until that is read again', async () => {
    const notebook = new Notebook()
    const readSite = () =>
      (notebook.variables.site = new Station([read({ name: 'Temp, °C' })], { name: 'creek' }))
    await notebook.run(() => edit(readSite()))
    const page = await notebook.page()
    await page.add([1], 10)
    await page.settle()
    expect(await page.replica.asCode(0, 'typescript')).toContain("await site.get('Temp, °C').select.during(")
    await notebook.run(readSite)
    await vi.waitFor(
      () => page.settle().then(() => expect(page.notices).toMatch(/^site no longer holds/)),
      30_000,
    )
  })

  test('an editor says when its variable has been given another record', async () => {
    const notebook = new Notebook()
    await notebook.run(() => edit((notebook.variables.temp = read())))
    const page = await notebook.page()
    await notebook.run(() => (notebook.variables.temp = read()))
    await vi.waitFor(
      () => page.settle().then(() => expect(page.notices).toContain('temp no longer holds')),
      30_000,
    )
    await page.add([1], 10)
    await page.settle()
    await notebook.run(() => edit(notebook.variables.temp))
    await page.settle()
    expect([valuesOf(notebook.variables.temp), page.notices]).toEqual([[1, 12, 3, 4, 5], ''])
  })

  test('deleting the file and reading again starts afresh', async () => {
    const { notebook } = await edited()
    fs.rmSync(notebook.path('temp.qc.json'))
    const record = read()
    await notebook.run(() => edit(record))
    expect([record.history, fs.readdirSync(notebook.folder)]).toEqual([[], []])
  })

  test('a changed earlier cell takes effect, and what it moves is reported', async () => {
    const { notebook } = await edited()
    const record = read()
    await double(record)
    const { values, warnings } = await rerun(notebook, record)
    expect(values).toEqual([2, 14, 6, 8, 10])
    expect(warnings).toMatch(
      /Step 1 .* is not in temp.qc.json.*5 points.*\n.*Step 2 .* another result .* 1 point/,
    )
  })

  test('code after the edit cell runs once, and the mouse edits made after it wait for it', async () => {
    const { notebook, record, page } = await edited()
    await notebook.run(() => double(record))
    const quiet = await rerun(notebook)
    await quiet.notebook.run(() => double(quiet.record))
    expect([valuesOf(quiet.record), quiet.warnings]).toEqual([valuesOf(record), ''])

    await page.settle()
    await page.add([0], 10)
    await page.settle()
    const next = await rerun(notebook)
    expect(next.values).toEqual([1, 12, 3, 4, 5])
    expect((await next.notebook.page()).notices).toMatch(
      /Step 3 .* waits for step 2 \(Multiplied 5 points by 2/,
    )
    await next.notebook.run(() => double(next.record))
    expect(valuesOf(next.record)).toEqual([12, 24, 6, 8, 10])
  })

  test('on revised data a step that fails stays in the file, and works again on the old data', async () => {
    const { notebook } = await edited()
    const revised = await rerun(notebook, read({}, [1, 2.5, 3, 4, 5]))
    expect(revised.values).toEqual([1, 2.5, 3, 4, 5])
    expect(revised.warnings).toMatch(/Failed. The span 1 Jan 2024 00:01[^]*raw data has changed/)
    expect(revised.notebook.script()).toEqual(notebook.script())
    expect((await rerun(revised.notebook)).values).toEqual([1, 12, 3, 4, 5])
  })

  test('a mouse edit of a point that a later cell adds is made when that cell has run', async () => {
    const add = (record) => record.addPoints([[START + 9 * MINUTE, 6]])
    const { notebook, record, page } = await edited()
    await notebook.run(() => add(record))
    await page.settle()
    await page.add([5], 10)
    await page.settle()
    const next = await rerun(notebook)
    await next.notebook.run(() => add(next.record))
    expect(valuesOf(next.record)).toEqual([1, 12, 3, 4, 5, 16])
  })

  test('with no browser, or no kernel, the edits are applied and no widget is made', async () => {
    const { notebook } = await edited()
    const headless = Object.assign(notebook.restart(), { hasFrontEnd: false })
    const [first, second] = [read(), read()]
    await headless.run(() => edit(first))
    expect([valuesOf(first), headless.comms]).toEqual([[1, 12, 3, 4, 5], []])
    const plain = notebook.restart()
    setCurrentKernel(undefined)
    await edit(second, { script: plain.path('temp.qc.json') })
    await double(second)
    expect([valuesOf(second), plain.script().operations.length]).toEqual([[2, 24, 6, 8, 10], 4])
  })
})

describe('code that takes mouse edits out', () => {
  const cells = {
    reload: (record) => record.reload(),
    applyScript: (record) => applyScript(record, serializeHistory(read())),
    undo: (record) => record.undo(),
  }

  test.each(Object.keys(cells))('%s gives the same result on every run, and loses none', async (name) => {
    const { page, ...first } = await edited()
    let { notebook, record } = first
    await page.add([2], 10)
    await page.settle()
    await notebook.run(() => cells[name](record))
    expect(notebook.warnings.join()).toMatch(/Code took \d mouse edits? out/)
    const replayed = read()
    await applyScript(replayed, notebook.script())
    expect(valuesOf(replayed)).toEqual(valuesOf(record))
    for (let run = 0; run < 2; run++) {
      ;({ notebook, record } = await rerun(notebook))
      expect(valuesOf(record)).toEqual([1, 12, 13, 4, 5])
      await notebook.run(() => cells[name](record))
      expect(valuesOf(record)).toEqual(valuesOf(replayed))
    }
  })

  test('the edit cell brings them back after reload, but does not redo an undo', async () => {
    const { notebook, record } = await edited()
    await notebook.run(() => record.reload().then(() => edit(record)))
    expect(valuesOf(record)).toEqual([1, 12, 3, 4, 5])
    await notebook.run(() => record.undo().then(() => edit(record)))
    expect(valuesOf(record)).toEqual([1, 2, 3, 4, 5])
  })

  test('they come back in the order that they stood in', async () => {
    const { notebook, record, page } = await edited()
    await page.assign([1], 7)
    await page.series.remove(page.record.history[0].id)
    await page.series.undo()
    await page.settle()
    await notebook.run(() => record.reload())
    expect((await rerun(notebook)).values).toEqual([1, 7, 3, 4, 5])
  })

  test('the editor can put them back, or forget them', async () => {
    const { notebook, record, page } = await edited()
    for (const [button, values] of [
      ['Put back', [1, 12, 3, 4, 5]],
      ['Forget', [1, 2, 3, 4, 5]],
    ]) {
      await notebook.run(() => record.reload())
      await page.settle()
      await page.press(button)
      expect([valuesOf(record), page.notices]).toEqual([values, ''])
    }
    expect((await rerun(notebook)).values).toEqual([1, 2, 3, 4, 5])
  })
})
