// npm run pictures: retakes every picture of the manual from the real product, on the simulated creek.
import { writeFileSync } from 'node:fs'
import path from 'node:path'
import { pathToFileURL } from 'node:url'
import UPNG from 'upng-js'
import { test } from 'vitest'
import { EditorPage } from '../e2e/editor-page'
import { newPage, openNotebook } from '../e2e/notebook'

const root = path.resolve(import.meta.dirname, '../..')
const at = (text) => Date.parse(`2024-${text.replace(' ', 'T')}-07:00`)
const pixelsOf = (png) => UPNG.toRGBA8(UPNG.decode(png))[0]

/** With 256 colours, a screenshot is a third of the size. Several frames, each with its milliseconds, make an animation. */
function save(name, frames, delays) {
  const { width, height } = UPNG.decode(frames[0])
  const png = UPNG.encode(frames.map(pixelsOf), width, height, 256, delays)
  writeFileSync(path.join(root, 'docs/pictures', `${name}.png`), Buffer.from(png))
}

const take = async (name, target) => save(name, [await target.screenshot()])

const IMPORTS = "import * as gb from 'gaugebook'\nconst timeZone = '-07:00'"
const COND =
  "const cond = await gb.readSeries('data/simulated-creek.csv', { column: 'cond', timeZone, unit: 'µS/cm', author: 'technician' })"

/** A notebook beside the example data, with its cells run. */
async function notebookOf(...cells) {
  const notebook = await openNotebook({
    cells: [IMPORTS, ...cells],
    copy: [path.join(root, 'examples/data')],
    browser: { viewport: { width: 1440, height: 1000 } },
  })
  for (let cell = 0; cell <= cells.length; cell++) await notebook.run(cell)
  return notebook
}

const lastOutput = ({ page }) => page.locator('.jp-OutputArea-output').last()

const around = (time, value, days, height) =>
  Array.from({ length: 13 }, (_, k) => [
    time + days * 86_400_000 * Math.cos((k * Math.PI) / 6),
    value + height * Math.sin((k * Math.PI) / 6),
  ])

test('a first edit, and the animation', async () => {
  const { page } = await notebookOf(`${COND}\nawait gb.edit(cond, { author: 'technician' })`)
  const editor = await EditorPage.find(page)
  await editor.showPanel('History')
  // A form makes the editor taller.
  const box = await editor.root.boundingBox()
  const clip = { ...box, height: box.height + 70 }
  const [frames, delays] = [[], []]
  async function frame(delay) {
    await editor.settled()
    frames.push(await page.screenshot({ clip }))
    delays.push(delay)
  }
  await editor.press('Lasso')
  await frame(1200)
  const [start, ...rest] = await editor.pixels(around(at('06-20 03:30'), 515, 2, 22))
  await page.mouse.move(...start)
  await page.mouse.down()
  for (const [k, pixel] of rest.entries()) {
    await page.mouse.move(...pixel)
    if (k % 3 === 2) await frame(150)
  }
  await page.mouse.up()
  await editor.button('Interpolate').hover()
  await frame(1300)
  await take('first-edit', editor.root)
  await editor.press('Interpolate')
  await editor.saved()
  await frame(1500)
  await editor.band(at('07-01 10:00'), at('07-15 08:00'))
  await frame(1000)
  await editor.choose('Edit', 'Correct drift')
  await frame(1200)
  await editor.form.getByRole('button', { name: /^End at the larger jump/ }).click()
  await frame(2200)
  await editor.press('Apply')
  await editor.saved()
  await frame(3000)
  save('animation', frames, delays)
  await take('editor', editor.root)
})

test('a station, its review page and its report', async () => {
  const notebook = await notebookOf(`const units = { temp: '°C', cond: 'µS/cm', do: 'mg/L', stage: 'm' }
const folders = ['data/simulated-downloads', 'data/simulated-next-download']
const site = await gb.readStation(folders, { name: 'creek', timeZone, units, author: 'technician' })
await site.get('cond').select.outside(225, 450, { to: '2024-07-01' }).interpolate({ note: 'Spikes' })
await site.get('cond').select.stuck(12).mark('rejected', { note: 'Stuck' })
await site.approve(null, '2024-06-30 23:45', { note: 'June' })
await gb.writePage(site, 'review.html')
await gb.renderQcReport(site, { file: 'report.html' })
await gb.edit(site)`)
  const { page, folder } = notebook
  const editor = await EditorPage.find(page)
  await editor.clickPane('cond (µS/cm)')
  await page.mouse.move(0, 0)
  await take('station', editor.root)

  const other = await newPage({ viewport: { width: 1200, height: 860 }, offline: true })
  await other.goto(pathToFileURL(path.join(folder, 'review.html')).href)
  await EditorPage.find(other.locator('.gb-page-editor'))
  await take('page', other)
  await other.goto(pathToFileURL(path.join(folder, 'report.html')).href)
  await take('report', other)
  await other.context().browser().close()
})

test('field visits and flags', async () => {
  const { page } = await notebookOf(`${COND}
await cond.select.outside(225, 450).mark('rejected')
await cond.select.during('2024-06-24 08:00', '2024-06-26 19:45').mark('questionable')
await cond.select.during('2024-06-12 16:00', '2024-06-13 06:00').addQualifiers('Storm')
await cond.correctFromVisits(await gb.readTable('data/simulated-visits.csv', { timeZone }), { rating: 'conductance' })
await gb.edit(cond)`)
  const editor = await EditorPage.find(page)
  await take('field-visits', editor.root)
  await editor.zoomTo(at('06-10 00:00'), at('06-29 00:00'))
  await take('flags', editor.root)
})

test('suggestions', async () => {
  const { page } = await notebookOf(`${COND}\nawait gb.edit(cond, { author: 'technician' })`)
  const editor = await EditorPage.find(page)
  await editor.showPanel('Suggestions')
  await editor.root.locator('.gb-suggestion').first().waitFor()
  await editor.settled()
  await take('suggestions', editor.root)
})

test('a comparison, and a plan to publish', async () => {
  const notebook =
    await notebookOf(`const oxygen = await gb.readSeries('data/simulated-creek.csv', { column: 'do', timeZone })
await oxygen.select.during('2024-07-05', '2024-07-15 10:00').correctDrift(0.9)
await gb.compareScripts(oxygen, oxygen, 'data/simulated-creek.do.model.json', { tolerance: 0.05 })`)
  await notebook.page.locator('.jp-OutputArea-output :is(img, .js-plotly-plot)').first().waitFor()
  await take(
    'comparison',
    notebook.page.locator('.jp-OutputArea').filter({ has: notebook.page.locator('table') }),
  )
  await notebook.runNew(`import { cwms } from 'gaugebook/sources'
import { startService } from './data/simulated-service'
const service = await startService()
const database = { endpoint: service.cwms, office: 'SIM', apiKey: service.key }
const raw = await cwms.read('CREEK.Cond.Inst.15Minutes.0.SIMULATED-RAW', { ...database, start: '2024-06-20 10:00', end: '2024-06-20 11:00' })
await raw.select.above(450).interpolate()
await cwms.planWrite(raw, 'CREEK.Cond.Inst.15Minutes.0.SIMULATED-REV', database)`)
  await take('plan', lastOutput(notebook))
})
