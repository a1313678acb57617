import { readFileSync, statSync, truncateSync, writeFileSync } from 'node:fs'
import path from 'node:path'
import { pathToFileURL } from 'node:url'
import { expect, onTestFinished, test } from 'vitest'
import { edit } from '../../kernel/editor/edit'
import { writePage } from '../../kernel/editor/write-page'
import { applyScript, ObservationRecord } from '../../kernel/engine'
import { readSeries, writeScript, writeSeries } from '../../kernel/files'
import { Station } from '../../kernel/station'
import { Notebook } from '../editor/notebook'
import { temporaryFolder } from '../temporary-folder'
import { screenshot, showInBarePage } from './bare-page'
import { EditorPage } from './editor-page'
import { newPage } from './notebook'
import { CREEK, gaugebook, MARKUP, readCond, SPIKE, writeCondPage } from './written-page'

/** An offline browser on a file. It must ask for nothing else, and meet no error. */
async function openFile(file, options?) {
  const page = await newPage({ viewport: { width: 1500, height: 900 }, offline: true, ...options })
  const problems = []
  page.on('pageerror', (error) => problems.push(error.stack))
  page.on('console', (message) => message.type() === 'error' && problems.push(message.text()))
  page.on(
    'request',
    (request) => /^(blob|data):|^file:.*\.html$/.test(request.url()) || problems.push(request.url()),
  )
  onTestFinished(async ({ task }) => {
    if (task.result?.state === 'fail')
      await screenshot(page, `failed-page-${task.name.replace(/\W+/g, '-').slice(0, 40)}`)
    await page.context().browser().close()
    expect(problems).toEqual([])
  })
  await page.goto(pathToFileURL(file).href)
  return page
}

const editorIn = (page) => EditorPage.find(page.locator('.gb-page-editor'))
const button = (page, name) => page.getByRole('button', { name, exact: true })

async function download(page, item) {
  await page.locator('[data-menu=Download]').click()
  const [file] = await Promise.all([
    page.waitForEvent('download'),
    page.getByRole('menuitem', { name: item }).click(),
  ])
  const saved = path.join(temporaryFolder(), file.suggestedFilename())
  await file.saveAs(saved)
  return saved
}

async function choose(page, press, files) {
  const [chooser] = await Promise.all([page.waitForEvent('filechooser'), press()])
  await chooser.setFiles(files)
}

async function drop(page, files) {
  const given = files.map((file) => [path.basename(file), [...readFileSync(file)]])
  const dataTransfer = await page.evaluateHandle((given) => {
    const transfer = new DataTransfer()
    for (const [name, bytes] of given) transfer.items.add(new File([new Uint8Array(bytes)], name))
    return transfer
  }, given)
  await page.dispatchEvent('body', 'drop', { dataTransfer })
}

/** Reloads, and resolves to whether the page asked first. */
async function asksBeforeReload(page) {
  let asked = false
  const agree = (dialog) => ((asked = dialog.type() === 'beforeunload'), dialog.accept())
  page.on('dialog', agree)
  await page.reload()
  page.off('dialog', agree)
  return asked
}

test('a reviewer edits offline, loses nothing on a reload, and downloads what gives the same bits in Node', async () => {
  const { record, file } = await writeCondPage(temporaryFolder())
  expect(readFileSync(file, 'utf8')).not.toContain('<img')
  const page = await openFile(file)
  let editor = await editorIn(page)
  expect(await page.locator('.gb-notice').allTextContents()).toEqual([])
  await page.getByLabel('Your name').fill('Ben')
  await editor.box(...SPIKE)
  await editor.press('Interpolate')
  await editor.saved()
  expect(await asksBeforeReload(page)).toBe(true)
  editor = await editorIn(page)
  expect(await editor.history()).toEqual([
    expect.stringMatching(/drift/),
    expect.stringMatching(/^Interpolated 1 point/),
  ])
  expect([await page.locator('h1').textContent(), await page.locator('.gb-step-note').textContent()]).toEqual(
    [MARKUP, MARKUP],
  )
  expect(await page.locator('img, .gb-notice').count()).toBe(0)
  await screenshot(page, 'page-1500')
  await page.setViewportSize({ width: 900, height: 700 })
  await editor.settled()
  await screenshot(page, 'page-900')

  const replayed = await readCond()
  const report = await applyScript(replayed, readFileSync(await download(page, 'Script'), 'utf8'))
  await record.select.above(500).interpolate()
  expect([report.resultMatches, report.warnings, replayed.history.at(-1).author]).toEqual([true, [], 'Ben'])
  expect(replayed.dataY.slice()).toEqual(record.dataY.slice())
  const clean = path.join(temporaryFolder(), 'clean.csv')
  await writeSeries(replayed, clean, { decimals: 'raw', verdict: true })
  expect(readFileSync(await download(page, 'CSV'), 'utf8')).toBe(readFileSync(clean, 'utf8'))

  const edited = await download(page, 'This page')
  expect(await asksBeforeReload(page)).toBe(false)
  await editorIn(page)
  await button(page, 'Start over').click()
  await expect.poll(async () => (await (await editorIn(page)).history()).length).toBe(1)
  await page.goto(pathToFileURL(edited).href)
  expect(await (await editorIn(page)).history()).toHaveLength(2)
  await button(page, 'About').click()
  await expect
    .poll(() => page.getByRole('dialog').textContent())
    .toMatch(/plotly\.js-dist [\d.]+[^]*Permission is hereby granted[^]*preact/)
})

test("a station's year goes from the editor's menu to a page of under 4 MB, and its review comes back", async () => {
  let seed = 1
  const noise = () => (seed = (seed * 48271) % 2147483647) / 2147483647
  const datetimes = Array.from({ length: 35_040 }, (_, k) => Date.UTC(2024, 0) + k * 900_000)
  const records = ['temp', 'cond', 'ph', 'do', 'turb', 'stage'].map((name) => {
    const dataValues = datetimes.map(
      (_, k) => Math.round(20_000 + 5000 * Math.sin(k / 5000) + 2000 * noise()) / 100,
    )
    return new ObservationRecord({ datetimes, dataValues }, { name })
  })
  const notebook = new Notebook()
  await notebook.run(() => edit(new Station(records, { name: 'creek' }), { author: 'Ana' }))
  const own = await showInBarePage(notebook)
  await own.band(Date.UTC(2024, 2), Date.UTC(2024, 3))
  await own.press('Delete')
  await own.choose('Script', 'Save as one HTML page')
  await own.root.getByText('Wrote creek.review.html').waitFor()
  expect(statSync(notebook.path('creek.review.html')).size).toBeLessThan(4e6)

  const page = await openFile(notebook.path('creek.review.html'), { colorScheme: 'dark' })
  const editor = await editorIn(page)
  await editor.showPanel('History')
  await editor.press('Remove step 1')
  await editor.clickPane('cond')
  await editor.band(Date.UTC(2024, 6), Date.UTC(2024, 7))
  await editor.press('Delete')
  await screenshot(page, 'page-station-dark')
  const zip = await download(page, 'Scripts')
  await choose(own.page, () => own.choose('Script', 'Import'), [zip])
  await own.root
    .getByText(/It removed step 1: Deleted[^]*Added 1 step to cond from creek.cond.qc.json/)
    .waitFor()
  await screenshot(own.page, 'page-import')
  const isWhole = () => records.map(({ dataX }) => dataX.length === 35_040)
  await expect.poll(isWhole).toEqual([false, false, true, true, true, true])
  await own.press('Remove and amend them here too')
  await expect.poll(isWhole).toEqual([true, false, true, true, true, true])
})

test('an empty page asks what a dropped file leaves open, takes a script with it, and keeps both', async () => {
  const folder = temporaryFolder({
    'site.csv':
      'time;temp;cond\n03/04/2024 10:00;1,5;300\n03/04/2024 11:00;99,5;301\n03/04/2024 12:00;2,5;302\n',
  })
  const [data, script, huge] = ['site.csv', 'site.temp.qc.json', 'huge.csv'].map((name) =>
    path.join(folder, name),
  )
  await gaugebook(folder, 'page')
  const page = await openFile(path.join(folder, 'gaugebook.html'), { viewport: { width: 900, height: 800 } })
  writeFileSync(huge, '')
  truncateSync(huge, 101 * 2 ** 20)
  await page.locator('.gb-drop').waitFor()
  await screenshot(page, 'page-start')
  await page.evaluate(() => {
    const dataTransfer = new DataTransfer()
    dataTransfer.items.add(new File([new ArrayBuffer(101 * 2 ** 20)], 'huge.csv'))
    document.dispatchEvent(new DragEvent('drop', { dataTransfer }))
  })
  await page.getByText('A page takes up to 100 MB of files, and these are 101 MB').waitFor()
  await expect(gaugebook(folder, 'page', huge)).rejects.toThrow('up to 100 MB')

  await drop(page, [data])
  await page.getByLabel('Order of dates').selectOption({ index: 1 })
  await page.getByText('does not say which clock').waitFor()
  await screenshot(page, 'page-form')
  await page.getByLabel('Time zone').fill('+01:00')
  await page.keyboard.press('Enter')
  const temp = await readSeries(data, { column: 'temp', dayFirst: true, timeZone: '+01:00' })
  await temp.select.at([1]).interpolate()
  await writeScript(temp, script)
  await drop(page, [script])
  await page.getByText('site.csv, site.temp.qc.json').waitFor()
  await button(page, 'Open').click()
  await editorIn(page)
  await page.reload()
  expect(await (await editorIn(page)).history()).toEqual(['Interpolated 1 point, 3 Apr 2024 11:00'])

  for (const format of ['Excel', 'Parquet']) {
    const clean = await download(page, format)
    expect([...(await readSeries(clean)).dataY]).toEqual([1.5, 2, 2.5])
    await button(page, 'Close').click()
    await choose(page, () => button(page, 'Choose files…').click(), [clean])
    await button(page, 'Open').click()
    await editorIn(page)
  }
  await button(page, 'Close').click()
  await button(page, 'Try a simulated creek').click()
  expect(await (await editorIn(page)).panes()).toHaveLength(4)
})

test('with storage refused, the page says so, and still gives the edits', async () => {
  const folder = temporaryFolder()
  const cond = await readCond()
  await cond.select.below(225).interpolate()
  await writeScript(cond, path.join(folder, 'cond.qc.json'))
  await gaugebook(folder, 'page', CREEK, 'cond.qc.json')
  await writePage(null, path.join(folder, 'empty.html'))
  const page = await openFile(path.join(folder, 'empty.html'))
  await page.addInitScript(() => {
    Storage.prototype.setItem = () => {
      throw new DOMException('Full', 'QuotaExceededError')
    }
  })
  await page.goto(pathToFileURL(path.join(folder, 'cond.review.html')).href)
  const editor = await editorIn(page)
  await editor.box(...SPIKE)
  await editor.press('Delete')
  await page.getByText('this browser cannot keep them').waitFor()
  const { operations } = JSON.parse(readFileSync(await download(page, 'Script'), 'utf8'))
  expect(operations.map(({ method }) => method)).toEqual([
    'VALUE_THRESHOLD',
    'INTERPOLATE',
    'SELECTION',
    'DELETE_POINTS',
  ])
})

test("a download has another tab's edits, and keeps its own when that tab starts over", async () => {
  const { file } = await writeCondPage(temporaryFolder())
  const page = await openFile(file)
  const other = await page.context().newPage()
  await other.goto(page.url())
  const editor = await editorIn(other)
  await editor.box(...SPIKE)
  await editor.press('Delete')
  await editor.saved()
  await page.bringToFront()
  await page.waitForFunction(() => Object.values(localStorage).join().includes('DELETE_POINTS'))
  const lastMethod = async () =>
    JSON.parse(readFileSync(await download(page, 'Script'), 'utf8')).operations.at(-1).method
  expect(await lastMethod()).toBe('DELETE_POINTS')
  await expect.poll(async () => (await editorIn(page)).history()).toHaveLength(2)

  other.on('dialog', (dialog) => dialog.accept())
  await button(other, 'Start over').click()
  await page.waitForFunction(() => !Object.values(localStorage).join().includes('DELETE_POINTS'))
  expect(await lastMethod()).toBe('DELETE_POINTS')
})
