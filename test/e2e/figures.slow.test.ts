import { createServer } from 'node:http'
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest'
import { pngAddress } from '../../kernel/figures/charts/png'
import { openNotebook } from './notebook'

const WAIT = { timeout: 30_000 }
const AWKWARD = '<b>$5 & $7</b> %{x}'

let notebook
beforeAll(async () => {
  notebook = await openNotebook({
    cells: [
      `import { plotEnsemble } from 'gaugebook/ensemble'
import { iqa, plotBox, plotHeatmap, plotIqa, plotMap, plotSeries, wqDemo } from 'gaugebook/water'
import { display } from 'gaugebook'
const awkward = ${JSON.stringify(AWKWARD)}
const rated = iqa(wqDemo().rows.map((row) => (row.ponto === 'P3' ? { ...row, ponto: awkward } : row)))
const walks = (count: number, steps: number) => Array.from({ length: count }, (_, run) =>
  new Float64Array(steps).map((_, step) => Math.sqrt(step) * (Math.sin(run) + Math.sin(run * 1.7 + step / 99))))`,
      '',
    ],
    browser: { timezoneId: 'Asia/Tokyo' },
    keep: true,
  })
  await notebook.run(0)
})
afterAll(() => notebook.close())

async function show(source, selector = '.main-svg .gtitle') {
  await notebook.setSource(1, source)
  await notebook.run(1)
  await notebook.cell(1).locator(selector).first().waitFor()
  return notebook.cell(1)
}

test('a figure keeps its text and its clock, and follows the theme', async () => {
  const cell =
    await show(`const times = Array.from({ length: 25 }, (_, hour) => new Date(Date.UTC(2024, 5, 1, 7 + hour)))
plotEnsemble(walks(30, 25), { times, timeZone: '-07:00', at: ['2024-06-01 12:00'], title: awkward })`)
  expect(await cell.locator('.gtitle').textContent()).toBe(AWKWARD)
  expect(await cell.locator('.xtick').first().textContent()).toBe('00:00Jun 1, 2024')
  const ink = () =>
    cell
      .locator('.scatterlayer .js-line')
      .first()
      .evaluate((line) => line.style.stroke)
  expect(await ink()).toBe('rgb(0, 0, 0)')
  await notebook.command('apputils:change-theme', { theme: 'JupyterLab Dark' })
  await expect.poll(ink, WAIT).toBe('rgb(255, 255, 255)')
  await notebook.command('apputils:change-theme', { theme: 'JupyterLab Light' })
  await expect.poll(ink, WAIT).toBe('rgb(0, 0, 0)')
  await notebook.page.locator('#jupyterlab-splash').waitFor({ state: 'detached' })
})

test('10,000 runs can be zoomed, and the saved notebook stays under 2 MB', async () => {
  const cell = await show(
    `plotEnsemble(walks(10_000, 1000), { at: [250, 750], bands: [[0.05, 0.95]] })`,
    '.hm image',
  )
  const area = await cell.locator('.nsewdrag').boundingBox()
  const { mouse } = notebook.page
  await mouse.move(area.x + 0.4 * area.width, area.y + 50)
  await mouse.down()
  await mouse.move(area.x + 0.6 * area.width, area.y + 200, { steps: 3 })
  await mouse.up()
  const start = () => cell.locator('.js-plotly-plot').evaluate((plot) => plot.layout.xaxis.range[0])
  await expect.poll(start, WAIT).toBeGreaterThan(300)
  await notebook.save()
  expect(notebook.read('test.ipynb').length).toBeLessThan(2e6)
})

test('each water-quality plot draws, and a site keeps its name in a legend, on an axis and under the pointer', async () => {
  const cell = await show(
    `display(plotIqa(rated)); display(plotSeries(rated, 'od')); display(plotBox(rated, 'od')); plotHeatmap(rated)`,
    '.hm image',
  )
  await expect.poll(() => cell.locator('.boxlayer path.box').count(), WAIT).toBe(4)
  await expect.poll(() => cell.locator('.barlayer .point').count(), WAIT).toBe(20)
  await expect.poll(() => cell.locator('.legendtext').allTextContents(), WAIT).toContain(AWKWARD)
  const bars = cell.locator('.js-plotly-plot').first()
  expect(await bars.locator('.xtick').allTextContents()).toContain(AWKWARD)
  await bars.locator('.barlayer .point').last().hover({ force: true })
  await expect.poll(() => bars.locator('.hovertext').textContent(), WAIT).toContain(AWKWARD)
})

test('the map clusters its sites and opens their popups, with tiles or without', async () => {
  const tile = Buffer.from(pngAddress(1, 1, () => [200, 225, 200, 255]).split(',')[1], 'base64')
  const server = createServer(({ url }, response) =>
    url.startsWith('/good/')
      ? response.setHeader('content-type', 'image/png').end(tile)
      : response.writeHead(404).end(),
  )
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve))
  onTestFinished(() => void server.close().closeAllConnections())
  const mapOf = (folder) =>
    `plotMap(rated, { colorBy: 'iqa', attribution: awkward, tiles: 'http://127.0.0.1:${server.address().port}/${folder}/{z}/{x}/{y}.png' })`

  const cell = await show(mapOf('good'), '.leaflet-tile-loaded')
  expect(await cell.locator('.leaflet-control-attribution').textContent()).toContain(AWKWARD)
  expect(await cell.getByText('could not be loaded').isVisible()).toBe(false)
  await notebook.screenshot('map-tiles', cell)

  await show(mapOf('absent'), '.gb-map-site')
  await cell.getByText('The background map could not be loaded.').waitFor()
  const legend = await cell.locator('.gb-map-box', { hasText: 'IQA' }).boundingBox()
  for (const marker of await cell.locator('.leaflet-marker-icon').all())
    expect((await marker.boundingBox()).x + 32).toBeLessThan(legend.x)
  await cell.locator('.leaflet-control-zoom-out').click()
  await expect.poll(() => cell.locator('.gb-map-name').allTextContents(), WAIT).toEqual(['P1', 'P2'])
  await cell.locator('.gb-map-cluster', { hasText: '2' }).click()
  await cell.locator('.gb-map-name', { hasText: AWKWARD }).click()
  const popup = cell.locator('.leaflet-popup')
  await expect.poll(() => popup.locator('tr').count(), WAIT).toBe(6)
  expect(await popup.locator('td').first().textContent()).toBe(AWKWARD)
  await expect.poll(() => popup.evaluate((element) => getComputedStyle(element).opacity), WAIT).toBe('1')
  await notebook.screenshot('map-popup', cell)
})

test('an untrusted output shows its picture', async () => {
  const cell = await show(`plotEnsemble(walks(3, 5))`)
  await notebook.page.evaluate(
    () => (window.jupyterapp.shell.currentWidget.model.cells.get(1).trusted = false),
  )
  await expect
    .poll(() => cell.locator('.gb-figure img').evaluate((image) => image.naturalWidth), WAIT)
    .toBe(760)
  expect(await cell.locator('.js-plotly-plot').count()).toBe(0)
})
