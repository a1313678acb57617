import { afterAll, beforeAll, expect, test } from 'vitest'
import { openNotebook } from './notebook'

const WAIT = { timeout: 30_000 }
const AWKWARD = '<b>$5 & $7</b> %{x}'

let notebook
beforeAll(async () => {
  notebook = await openNotebook({
    cells: [
      `import { plotEnsemble } from 'gaugebook/ensemble'
const awkward = ${JSON.stringify(AWKWARD)}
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
