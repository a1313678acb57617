import { writeFileSync } from 'node:fs'
import path from 'node:path'
import { pathToFileURL } from 'node:url'
import { afterAll, beforeAll, beforeEach, expect, it, onTestFailed } from 'vitest'
import { EditorPage } from './editor-page'
import { openNotebook } from './notebook'
import { resultsFolder } from './server'

const NOTE = '<img src=x onerror=alert(1)> $5 to $6, río'
const CELLS = [
  `import { applyScript, edit, readSeries, renderQcReport, serializeHistory, writeScript } from 'gaugebook'
const cond = await readSeries('simulated-creek.csv', { column: 'cond', unit: 'µS/cm', timeZone: '-07:00' })
await cond.select.outside(225, 450).interpolate({ note: '${NOTE}' })
await cond.select.at([700, 701, 900]).delete({ note: 'Sonde out of the water' })
await cond.select.during('2024-07-01 10:00', '2024-07-15 10:00').correctDrift(32)
await writeScript(cond, 'cond.qc.json')
serializeHistory(cond)`,
  `await renderQcReport(cond, { file: 'report.html' })`,
]

let nb
const rowsOf = (view) => view.locator('tbody tr').allTextContents()

async function openFile(name) {
  await nb.command('docmanager:open', { path: `${path.basename(nb.folder)}/${name}` })
  return nb.page.locator('.gb-script-viewer:visible')
}

beforeAll(async () => {
  const copy = [path.resolve(__dirname, '../../examples/data/simulated-creek.csv')]
  nb = await openNotebook({ cells: CELLS, copy, keep: true })
  await nb.run(0)
})
beforeEach(async () => {
  onTestFailed(({ task }) => nb.reportFailure(task.name))
  await nb.command('docmanager:open', { path: nb.serverPath })
})
afterAll(async () => {
  await nb.close()
  expect(nb.errors).toEqual([])
})

it('a script reads the same in a cell and as a file, and the file is followed as it changes', async () => {
  await expect.poll(() => rowsOf(nb.cell(0))).toHaveLength(3)
  const inCell = await rowsOf(nb.cell(0))
  expect(inCell[0]).toMatch(/Interpolated 3 points/)
  expect(inCell[0]).toContain(NOTE)
  await nb.screenshot('script-in-cell')

  const viewer = await openFile('cond.qc.json')
  await expect.poll(() => rowsOf(viewer)).toEqual(inCell)
  expect(await viewer.locator('img').count()).toBe(0)
  await nb.screenshot('script-viewer')

  const script = JSON.parse(nb.read('cond.qc.json'))
  script.operations.splice(2)
  writeFileSync(path.join(nb.folder, 'cond.qc.json'), `\uFEFF${JSON.stringify(script)}`, 'utf16le')
  await expect.poll(() => rowsOf(viewer)).toEqual(inCell.slice(0, 1))
  writeFileSync(path.join(nb.folder, 'cond.qc.json'), JSON.stringify(script).slice(0, -30))
  await expect.poll(() => viewer.textContent()).toMatch(/cut short\. Operation 2.*Open With/)
})

it('a report shows its pictures in a cell, and as a page that asks for nothing else', async () => {
  await nb.run(1)
  const widths = (view) => view.locator('img').evaluateAll((all) => all.map((image) => image.naturalWidth))
  const drawn = [960, 960, 480, 480]
  await expect.poll(() => widths(nb.cell(1).locator('.jp-OutputArea'))).toEqual(drawn)
  await nb.screenshot('report-in-cell')

  const page = await nb.page.context().newPage()
  const requests = []
  page.on('request', (request) => requests.push(request.url()))
  const address = pathToFileURL(path.join(nb.folder, 'report.html')).href
  await page.goto(address)
  expect(await widths(page)).toEqual(drawn)
  expect(await page.locator('body').textContent()).toContain(NOTE)
  expect(requests).toEqual([address])
  writeFileSync(path.join(resultsFolder, 'report-page.png'), await page.screenshot({ fullPage: true }))
  await page.close()
})

it('a script that is changed in a cell and applied shows in the open editor', async () => {
  await nb.runNew('await edit(cond, { script: false })')
  const editor = await EditorPage.find(nb.page)
  await nb.runNew(`const changed = serializeHistory(cond)
changed.operations[5].args = [17]
await applyScript(cond, changed)`)
  await nb.select(2)
  await expect
    .poll(async () => (await editor.history()).filter((line) => /drift.*17/i.test(line)))
    .toHaveLength(1)
})
