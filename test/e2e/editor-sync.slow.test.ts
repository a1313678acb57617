import { readFileSync, rmSync, writeFileSync } from 'node:fs'
import path from 'node:path'
import { describe, expect, test } from 'vitest'
import { runPython } from '../jupyter'
import { EditorPage } from './editor-page'
import { openNotebook } from './notebook'

const HOUR = 3_600_000
const START = Date.UTC(2024, 0, 1)
const SPIKES = [20, 40, 60, 80]
const PATIENTLY = { timeout: 60_000 }

const READ = `import * as fs from 'node:fs'
import { edit, ObservationRecord } from 'gaugebook'
const hours = Array.from({ length: 100 }, (_, i) => i)
const read = (name = 'temp') => new ObservationRecord(
  { datetimes: hours.map((i) => ${START} + i * ${HOUR}), dataValues: hours.map((i) => [${SPIKES}].includes(i) ? 30 : 10 + i % 3) },
  { name },
)
const temp = read()`
const SPIKES_LEFT = 'console.log(temp.dataY.filter((value) => value >= 30).length, temp.history.length)'
const UNTIL_GO =
  "while (!fs.existsSync('go')) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20)"

async function open(cells = ['await edit(temp)', SPIKES_LEFT]) {
  const notebook = await openNotebook({
    cells: [READ, ...cells],
    browser: { viewport: { width: 1400, height: 1400 } },
  })
  await notebook.run(0)
  await notebook.run(1)
  return { notebook, page: notebook.page, editor: await EditorPage.find(notebook.page) }
}

async function fixSpike(editor, nth) {
  await editor.clickPoint(START + SPIKES[nth] * HOUR, 30)
  await editor.press('Interpolate')
}

/** Starts a cell without waiting for it. */
async function start(notebook, index) {
  await notebook.select(index)
  await notebook.page.evaluate(
    () => void window.jupyterapp.commands.execute('notebook:run-cell').catch(() => {}),
  )
}

async function downloadedBy(page, click) {
  const [download] = await Promise.all([page.waitForEvent('download'), click()])
  const chunks = await (await download.createReadStream()).toArray()
  return { name: download.suggestedFilename(), text: Buffer.concat(chunks).toString() }
}

const notice = (editor, text) => editor.root.locator('.gb-notice', { hasText: text })
const workersOf = (page) => page.workers().filter((worker) => worker.url().includes('gaugebook')).length
const savedHtml = (notebook) =>
  [JSON.parse(notebook.read('test.ipynb')).cells[1].outputs[0].data['text/html']].flat().join('')

test('edits go on while the kernel is busy, and a reload or a second view shows the same history', async () => {
  const { notebook, editor } = await open([
    'await edit(temp)',
    `${UNTIL_GO}\nawait temp.dispatch([['SELECTION', [0, 1]], ['DELETE_POINTS']])`,
    SPIKES_LEFT,
    'await edit(temp)',
  ])
  await start(notebook, 2)
  await fixSpike(editor, 0)
  await fixSpike(editor, 1)
  await expect
    .poll(() => editor.root.locator('.gb-saving').textContent(), PATIENTLY)
    .toMatch(/busy, 2 changes/)
  writeFileSync(path.join(notebook.folder, 'go'), '')
  await editor.saved()
  expect(await notebook.run(3)).toBe('2 6')
  const history = await editor.history()
  expect(history.map((sentence) => sentence.split(' ')[0])).toEqual([
    'Deleted',
    'Interpolated',
    'Interpolated',
  ])

  await notebook.reload()
  const back = await EditorPage.find(notebook.cell(1))
  expect(await back.history()).toEqual(history)
  await notebook.run(4)
  const second = await EditorPage.find(notebook.cell(4))
  await fixSpike(second, 2)
  await second.saved()
  await notebook.select(1)
  await expect
    .poll(() => back.history(), PATIENTLY)
    .toEqual([...history, expect.stringContaining('Interpolated')])
  await back.press('Undo')
  expect(await notebook.run(3)).toBe('2 6')
  expect(notebook.errors).toEqual([])
})

test('an edit that waits for a busy kernel outlasts a reload of the page', async () => {
  const { notebook, page, editor } = await open(['await edit(temp)', UNTIL_GO, SPIKES_LEFT])
  await start(notebook, 2)
  await fixSpike(editor, 0)
  await notebook.save()
  await page.reload()
  await notebook.cell(1).getByRole('img', { name: 'Plot of temp' }).waitFor()
  writeFileSync(path.join(notebook.folder, 'go'), '')
  const back = await EditorPage.find(page)
  expect(await back.history()).toEqual([expect.stringContaining('Interpolated')])
  expect(await notebook.run(3)).toBe('3 2')
  expect(await back.root.locator('.gb-notice').count()).toBe(0)
})

test('a dead kernel is announced, and unsaved steps can be downloaded, imported or recovered', async () => {
  const { notebook, page, editor } = await open([
    'await edit(temp)',
    // Jupyter moves a kernel that dies in its first 10 to 13 seconds to new ports, and the page may miss the move.
    `${UNTIL_GO}
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 15_000 - 1000 * process.uptime())
    process.kill(process.pid, 'SIGKILL')`,
    SPIKES_LEFT,
  ])
  await fixSpike(editor, 0)
  await editor.saved()
  await start(notebook, 2)
  await fixSpike(editor, 1)
  writeFileSync(path.join(notebook.folder, 'go'), '')
  await page.locator('.jp-Dialog .jp-mod-accept').click()
  await notice(editor, 'kernel has stopped').waitFor()
  await notebook.screenshot('editor-dead-kernel')
  const download = await downloadedBy(page, () =>
    notice(editor, '1 change to temp is not saved').getByRole('button', { name: 'Download' }).click(),
  )
  expect([download.name, JSON.parse(download.text).operations.length]).toEqual(['temp.qc.json', 4])

  await notebook.idle()
  await notebook.run(0)
  await notebook.run(1)
  const next = await EditorPage.find(page)
  expect(await notebook.run(3)).toBe('3 2')
  await notice(next, 'never reached').getByText('Apply them').click()
  await notice(next, 'never reached').waitFor({ state: 'detached' })
  expect(await notebook.run(3)).toBe('2 4')

  await next.press('Undo')
  const [chooser] = await Promise.all([page.waitForEvent('filechooser'), next.choose('Script', 'Import')])
  const buffer = Buffer.from(`\uFEFF${download.text}`, 'utf16le')
  await chooser.setFiles({ name: 'mine.qc.json', mimeType: 'application/json', buffer })
  await notice(next, 'Added 1 step from mine.qc.json. The history had 1 step of it already.').waitFor()
  expect(await notebook.run(3)).toBe('2 4')
  await expect.poll(() => workersOf(page), PATIENTLY).toBe(1)
})

test('Copy to cell never applies a step twice, and a script changed in the cell shows in the editor', async () => {
  const { notebook, editor } = await open([
    'await edit(temp)',
    "await temp.dispatch([['SELECTION', [0]], ['CHANGE_VALUES', 'ADD', 5]])",
    'console.log(temp.dataY[0], temp.dataY[20], temp.history.length)',
  ])
  await fixSpike(editor, 0)
  await notebook.run(2)
  await expect.poll(() => editor.history(), PATIENTLY).toHaveLength(2)
  await editor.choose('Script', 'Copy to cell')
  await expect.poll(() => notebook.sources(), PATIENTLY).toHaveLength(5)
  const source = (await notebook.sources())[3]
  expect(source).toMatch(/applyScript\(temp, \{\n[^]*"method": "INTERPOLATE"/)
  await notebook.run(3)
  await notebook.screenshot('editor-copy-to-cell')
  await notebook.run(3)
  expect(await notebook.run(4)).toBe('15 10.5 4')
  await notebook.restartAndRunAll()
  expect(await notebook.text(4)).toBe('15 10.5 4')

  await notebook.setSource(3, source.replace('["ADD",5]', '["ADD",50]'))
  await notebook.run(3)
  await notebook.select(1)
  const again = await EditorPage.find(notebook.page)
  await expect.poll(async () => (await again.line()).y[0], PATIENTLY).toBe(60)
})

test('6,000 edits in a loop leave the open editor equal to the kernel, and a failed save shows at once', async () => {
  const { notebook, page, editor } = await open([
    "fs.mkdirSync('scripts')\nawait edit(temp, { script: 'scripts/temp.qc.json' })",
    `for (let k = 0; k < 6000; k++) {
      await temp.dispatch([['SELECTION', [k % 100]], ['CHANGE_VALUES', 'ADD', k / 6000]])
      if (k % 2) await new Promise((resolve) => setImmediate(resolve))
    }
    console.log(JSON.stringify([...temp.dataY]))`,
    // A test cannot fill a disk, and root can write to any folder, so the kernel's writes are refused for it.
    `const disk = require('node:fs')
    const write = disk.writeFileSync
    disk.writeFileSync = (...args: unknown[]) => {
      if (!fs.existsSync('refusal')) return write(...args)
      const code = fs.readFileSync('refusal', 'utf8')
      throw Object.assign(new Error(code), { code })
    }`,
  ])
  const values = JSON.parse(await notebook.run(2))
  expect(JSON.parse(notebook.read('scripts/temp.qc.json')).operations).toHaveLength(12_000)
  await expect.poll(async () => (await editor.line()).y, PATIENTLY).toEqual(values)
  const { text } = await downloadedBy(page, () => editor.choose('Script', 'Download'))
  expect(JSON.parse(text).gaugebook.result).toEqual(
    JSON.parse(notebook.read('scripts/temp.qc.json')).gaugebook.result,
  )
  expect(await editor.root.locator('.gb-notice').count()).toBe(0)

  await notebook.run(3)
  const refusal = path.join(notebook.folder, 'refusal')
  for (const [code, words] of [
    ['ENOSPC', /Not saved.*the disk is full/],
    ['EROFS', /Not saved.*read-only/],
  ]) {
    writeFileSync(refusal, code)
    await editor.press('Undo')
    await notice(editor, words).waitFor()
    expect(await editor.root.locator('.gb-saving').textContent()).toBe('Not saved')
  }
  await notebook.screenshot('editor-not-saved')
  rmSync(refusal)
  await editor.press('Try again')
  await editor.saved()
  expect(JSON.parse(notebook.read('scripts/temp.qc.json')).operations).toHaveLength(11_996)
})

test('the saved notebook holds the current picture and steps, for when the kernel is gone', async () => {
  const { notebook, page, editor } = await open()
  const saved = (count) =>
    expect
      .poll(() => notebook.save().then(() => savedHtml(notebook).match(/<li>Interpolated/g)), PATIENTLY)
      .toHaveLength(count)
  await fixSpike(editor, 0)
  await saved(1)
  const first = savedHtml(notebook)
  expect(await editor.root.count()).toBe(1)
  await notebook.reload()
  await fixSpike(await EditorPage.find(page), 1)
  await saved(2)
  const [picture] = savedHtml(notebook).match(/data:image\/svg[^"]+/)
  expect(first).not.toContain(picture)

  await runPython(['-m', 'nbconvert', '--to=html', notebook.file])
  expect(readFileSync(notebook.file.replace('.ipynb', '.html'), 'utf8')).toContain(picture)

  await page.evaluate(() => window.jupyterapp.shell.currentWidget.sessionContext.shutdown())
  await notice(new EditorPage(page.locator('.gb-editor')), 'kernel has stopped').waitFor()
  await notebook.reload()
  const output = notebook.cell(1).locator('.jp-OutputArea')
  await output.getByRole('img', { name: 'Plot of temp' }).waitFor()
  expect(await output.getByRole('listitem').count()).toBe(2)
  await notebook.screenshot('editor-without-kernel')
})

test('Snackbar shows a notice once, as text, and leaves a line', async () => {
  const notebook = await openNotebook({
    cells: ["import { Snackbar } from 'gaugebook'\nSnackbar.error('<b>Low</b> battery')"],
  })
  expect(await notebook.run(0)).toBe('Error: <b>Low</b> battery')
  const toast = notebook.page.locator('.jp-Notification-Toast-error', { hasText: '<b>Low</b> battery' })
  await toast.waitFor()
  expect(await toast.count()).toBe(1)
})

describe('workers', () => {
  test('thirty runs of one cell leave one, and no blank plot', async () => {
    const { notebook, page, editor } = await open([
      'await edit(read())',
      'await edit(read(), { script: false })',
    ])
    await fixSpike(editor, 0)
    for (let run = 0; run < 30; run++) await notebook.run(1)
    expect(await (await EditorPage.find(page)).history()).toHaveLength(1)
    await expect.poll(() => workersOf(page), PATIENTLY).toBe(1)
    for (let run = 0; run < 30; run++) await notebook.run(2)
    expect((await (await EditorPage.find(notebook.cell(2))).line()).y).toHaveLength(100)
    await expect.poll(() => workersOf(page), PATIENTLY).toBe(2)
    expect(notebook.errors).toEqual([])
  })

  test('twenty editors all draw, and leave none when they are cleared', async () => {
    const { notebook, page } = await open(
      Array.from({ length: 20 }, (_, k) => `await edit(read('temp ${k}'))`),
    )
    await notebook.select(2)
    await notebook.command('notebook:run-all-below')
    // Down the notebook and back to the top, since JupyterLab lays out only the cells that are near the view.
    for (const cell of [...Array(20).keys(), 0].map((k) => k + 1)) {
      await notebook.select(cell)
      const editor = await EditorPage.find(notebook.cell(cell))
      expect((await editor.plot.locator('.js-line').boundingBox()).width).toBeGreaterThan(500)
    }
    expect(workersOf(page)).toBe(20)
    await notebook.command('notebook:clear-all-cell-outputs')
    await expect.poll(() => workersOf(page), PATIENTLY).toBe(0)
    expect(notebook.errors).toEqual([])
  })
})
