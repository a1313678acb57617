import fs from 'node:fs'
import { describe, expect, test, vi } from 'vitest'
import { edit } from '../../kernel/editor/edit'
import { valuesOf } from '../engine/records'
import { Notebook } from './notebook'
import { double, edited, read, rerun } from './edited'

describe('a file that is not ours to overwrite', () => {
  test.each([
    ['cut short', (text) => text.slice(0, 400), 'not valid JSON'],
    ['empty', () => '', 'It is empty'],
    ['with a bad step', (text) => text.replace('CHANGE_VALUES', 'EXEC'), 'Step 2: method'],
    ['newer', (text) => text.replace('"format": 2', '"format": 3'), 'Upgrade'],
    ['from another tool', (text) => text.replace('"gaugebook"', '"other"'), 'Another tool'],
    ['with a step of no origin', (text) => text.replace('"origin": "editor",', ''), 'has no origin'],
  ])('one %s is refused and left alone', async (_, spoil, message) => {
    const notebook = (await edited()).notebook.restart()
    const file = notebook.path('temp.qc.json')
    const text = spoil(fs.readFileSync(file, 'utf8'))
    fs.writeFileSync(file, text)
    const record = read()
    await expect(notebook.run(() => edit(record))).rejects.toThrow(new RegExp(`^temp.qc.json: .*${message}`))
    await double(record)
    expect(fs.readFileSync(file, 'utf8')).toBe(text)
  })

  test.each(['utf8', 'utf16le'])('one in %s with a byte-order mark is just read', async (encoding) => {
    const { notebook } = await edited()
    const file = notebook.path('temp.qc.json')
    fs.writeFileSync(file, `\uFEFF${fs.readFileSync(file, 'utf8').replaceAll('\n', '\r\n')}`, encoding)
    expect((await rerun(notebook)).values).toEqual([1, 12, 3, 4, 5])
  })

  test('one that something else changed is kept, and Merge joins both sets of edits', async () => {
    const { notebook, record, page } = await edited()
    const other = await rerun(notebook)
    const otherPage = await other.notebook.page()
    await otherPage.add([4], 10)
    await otherPage.settle()
    fs.copyFileSync(other.notebook.path('temp.qc.json'), notebook.path('temp.qc.json'))
    await page.series.undo()
    await page.add([0], 10)
    await page.settle()
    expect(page.status.saveError).toContain('Something else has changed temp.qc.json')
    expect([notebook.script(), page.unsaved]).toEqual([other.notebook.script(), expect.any(String)])
    await page.press('Merge')
    expect([valuesOf(record), page.status.saveError, page.unsaved]).toEqual([[11, 2, 3, 4, 15], null, null])
    expect((await rerun(notebook)).values).toEqual([11, 2, 3, 4, 15])
  })

  test.each([
    ['run again elsewhere is no conflict', (text) => text, null],
    [
      'spoilt while it is open is kept',
      (text) => text.slice(0, 99),
      expect.stringContaining('not overwritten'),
    ],
  ])('one that was %s', async (_, change, saveError) => {
    const { notebook, record, page } = await edited()
    await notebook.run(() => double(record))
    const other = await rerun(notebook)
    await other.notebook.run(() => double(other.record))
    const text = change(fs.readFileSync(other.notebook.path('temp.qc.json'), 'utf8'))
    fs.writeFileSync(notebook.path('temp.qc.json'), text)
    await page.add([0], 10)
    await page.settle()
    expect(page.status.saveError).toEqual(saveError)
    expect(fs.readFileSync(notebook.path('temp.qc.json'), 'utf8') === text).toBe(saveError !== null)
  })

  test('a step amended in the file takes effect when the cell runs again', async () => {
    const { notebook, record } = await edited()
    const file = notebook.path('temp.qc.json')
    fs.writeFileSync(file, fs.readFileSync(file, 'utf8').replace('["ADD",10]', '["ADD",20]'))
    await notebook.run(() => edit(record))
    expect(valuesOf(record)).toEqual([1, 22, 3, 4, 5])
  })

  test('one series’ edits never land on another that would share its file', async () => {
    const from = (file, values) => read({ source: { file, column: 'temp' } }, values)
    const { notebook } = await edited(from('/a/data.csv'))
    await expect(notebook.run(() => edit(from('/b/data.csv', [7, 8])))).rejects.toThrow('read from')
    await expect(rerun(notebook, from('/b/data.csv', [7, 8]))).rejects.toThrow('read from')
    const script = 'data.temp.qc.json'
    await expect(rerun(notebook, read({ name: 'cond' }, [7]), { script })).rejects.toThrow(
      'the series "temp"',
    )
    expect((await rerun(notebook, from('/b/data.csv'))).values).toEqual([1, 12, 3, 4, 5])
    expect((await rerun(notebook, from('/b/data.csv', [1, 2]), { script })).values).toEqual([1, 12])
    const loop = () => edit(read()).then(() => edit(read({}, [7, 8])))
    await expect(new Notebook().run(loop)).rejects.toThrow('another open series of the same name')
  })
})

test.each([
  ['ENOSPC', 'the disk is full'],
  ['EROFS', 'read-only'],
])('%s shows in the editor with the edit that met it, and the edit is saved later', async (code, message) => {
  const { notebook, page } = await edited()
  const refusal = vi.spyOn(fs, 'writeFileSync').mockImplementation(() => {
    throw Object.assign(new Error(code), { code })
  })
  await page.add([2], 10)
  await page.settle()
  const record = read()
  await notebook.run(() => edit(record))
  refusal.mockRestore()
  expect(page.status.saveError).toContain(message)
  expect([valuesOf(record), notebook.script().operations.length]).toEqual([[1, 12, 13, 4, 5], 2])
  await page.press('Try again')
  expect([page.notices, fs.readdirSync(notebook.folder)]).toEqual(['', ['temp.qc.json']])
  expect((await rerun(notebook)).values).toEqual([1, 12, 13, 4, 5])
})

test.each([
  [() => edit(Promise.resolve(read())), 'Put await before'],
  [() => edit(read(), 'a.json'), 'options must be an object'],
  [() => edit(read(), { scrpit: 'a' }), 'no option "scrpit"'],
  [() => edit(read(), { script: '' }), 'a file name or false'],
  [() => edit(read(), { script: 'no/such.json' }), 'folder does not exist'],
  [() => edit(read(), { script: '.' }), 'that is a folder'],
  [() => edit(read(), { context: read() }), 'must be a list'],
  [() => edit(read(), { context: Array.from({ length: 6 }, () => read()) }), 'the most is 5'],
  [() => edit(read(), { context: [read()] }), 'would share temp.qc.json'],
])('bad call %# is refused clearly', async (call, message) => {
  await expect(new Notebook().run(call)).rejects.toThrow(message)
})
