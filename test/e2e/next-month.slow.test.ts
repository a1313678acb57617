// The second month, with a real mouse: hourly readings of 10, with spikes of 50 at hours 4 and 12.
import { renameSync, writeFileSync } from 'node:fs'
import path from 'node:path'
import { expect, test } from 'vitest'
import { hour, rows, SCRIPT } from '../editor/hourly'
import { EditorPage } from './editor-page'
import { openNotebook } from './notebook'

const csv = (data) =>
  ['time,temp', ...data.map(([h, value]) => `${new Date(hour(h)).toISOString()},${value}`)].join('\n')
const read = (file = 'creek.csv') => `import { edit, readSeries } from 'gaugebook'
const temp = await readSeries('${file}')
const at = (h: number) => [...temp.dataY].filter((_, i) => temp.dataX[i] === ${hour(0)} + h * 3_600_000).join(' ')`

async function open(cells) {
  const notebook = await openNotebook({
    cells: [read(), ...cells],
    files: { 'creek.csv': csv(rows()) },
    browser: { viewport: { width: 1400, height: 1300 } },
  })
  /** Reads the data again and runs every cell. Gives the text of the last. */
  async function runAll(data) {
    if (data) writeFileSync(path.join(notebook.folder, 'creek.csv'), csv(data))
    for (let cell = 0; cell < cells.length; cell++) await notebook.run(cell)
    return (await notebook.run(cells.length)).trim()
  }
  await runAll()
  return { notebook, runAll, editor: await EditorPage.find(notebook.page) }
}

const doubtsIn = (editor) => editor.root.locator('.gb-doubt')

test('an edit keeps its place after a cell below, and one that lacks its cell is listed until it is accepted', async () => {
  const { notebook, runAll, editor } = await open([
    'await temp.select.all().add(100)',
    'await edit(temp)',
    'await temp.select.all().multiply(2)',
    'console.log(at(4), temp.doubts.length)',
  ])
  await editor.clickPoint(hour(4), 300)
  await editor.edit('Change values', { Operation: 'Subtract', Value: 80 })
  await editor.saved()
  expect((await notebook.run(4)).trim()).toBe('220 0')
  const saved = notebook.read(SCRIPT)

  await notebook.setSource(1, '')
  await notebook.restartAndRunAll()
  expect([(await notebook.text(4)).trim(), notebook.read(SCRIPT)]).toEqual(['20 3', saved])
  const again = await EditorPage.find(notebook.page)
  await expect
    .poll(() => doubtsIn(again).allTextContents())
    .toEqual([
      expect.stringMatching(/no cell made it: Added 100 to 24 points/),
      expect.stringMatching(/^Step 1 .* at 24 points/),
      expect.stringMatching(/^Step 2 .* at 1 point, 1 Jan 2024 04:00/),
    ])
  await expect.poll(() => again.marks('doubted')).toBe(24)
  for (const left of [2, 1]) {
    await doubtsIn(again).first().getByRole('button', { name: 'Accept' }).click()
    await expect.poll(() => doubtsIn(again).count()).toBe(left)
  }
  await expect.poll(() => again.marks('doubted')).toBe(1)
  await notebook.screenshot('replay-differs', again.root)
  await doubtsIn(again).getByRole('button', { name: 'Remove' }).click()
  await expect.poll(() => doubtsIn(again).count()).toBe(0)
  expect(await runAll()).toBe('100 0')
})

test('edits follow a download that grows, starts later, is pasted twice or is renamed', async () => {
  const { notebook, runAll, editor } = await open([
    'await edit(temp)',
    'console.log([12, 30].map(at).join(), temp.doubts.length)',
  ])
  await editor.box([hour(2), 52], [hour(14), 30])
  await editor.press('Interpolate')
  await editor.saved()
  expect(await runAll(rows(8, 28))).toBe('10, 0')
  await editor.root.getByText('4 new points').waitFor()
  expect(await runAll([...rows(), ...rows(10, 28)])).toBe('10 10, 0')
  expect(await runAll([...rows(), ...rows(10, 28, { 12: 49 })])).toBe('50 49, 2')
  await doubtsIn(editor).getByText('could not be replayed').waitFor()
  await expect.poll(() => editor.marks('doubted')).toBeLessThan(4)
  expect(await editor.message()).not.toContain('still loading')
  await notebook.screenshot('replay-failed', editor.root)

  await runAll(rows(0, 28))
  await editor.press('Undo')
  await editor.filter('Value threshold', { 'Limit 1': 40 })
  await editor.keys('Delete')
  await editor.saved()
  expect(await runAll(rows(0, 48, { 30: 45 }))).toBe(',45 0')
  await editor.filter('Value threshold', { 'Limit 1': 44, 'Also on future data': true })
  await editor.keys('Delete')
  await editor.saved()
  await runAll(rows(0, 60, { 30: 45, 55: 47 }))
  expect(await notebook.run(2)).toMatch(/^, 0/)
  expect(await editor.history()).toEqual([
    expect.stringMatching(/^Deleted 2 points/),
    expect.stringMatching(/^Deleted 2 points/),
  ])

  renameSync(path.join(notebook.folder, 'creek.csv'), path.join(notebook.folder, 'river.csv'))
  await notebook.setSource(0, read('river.csv'))
  expect(await runAll()).toBe('50,45 0')
  const renamed = await EditorPage.find(notebook.page)
  await renamed.press('Use it')
  await expect.poll(() => renamed.history()).toHaveLength(2)
  expect(await runAll()).toBe(', 0')
})
