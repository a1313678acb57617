// The editor in real JupyterLab, in Plotly redraws of a 4,800-point SVG line in the same page.
import path from 'node:path'
import { test } from 'vitest'
import { EditorPage } from '../e2e/editor-page'
import { openNotebook } from '../e2e/notebook'
import { installStopwatch } from './page-stopwatch'
import { figure, median } from './stopwatch.mjs'

const SIZES = [100_000, 1_000_000, 10_000_000]
const REPEATS = 5
const NO_TRAFFIC = { 'to kernel': 0, 'to page': 0, 'of pictures': 0 }
/** The second cuts through the daily swing, and takes about 1% of all points in hundreds of groups. */
const LOWER_EDGES = { '25 spikes': [500, 600], '1%': [28, 0] }

const load = (points) => `import { ObservationRecord } from 'gaugebook'
const record = new ObservationRecord(require('./river.mjs').river(${points}))`

async function timeOpening(nb) {
  await nb.command('notebook:clear-all-cell-outputs')
  await nb.select(1)
  await nb.page.evaluate(() => window.stopwatch.longestBlock())
  return nb.page.evaluate(() => window.stopwatch.opening())
}

const plotly = async (nb, points, repeats) =>
  nb.page.evaluate((args) => window.stopwatch.plotly(...args), [points, repeats])

/** Each gesture's median milliseconds, the unit's, the longest block, and the most bytes that an edit of spikes sent. */
async function timeGestures(nb, traffic) {
  const { page } = nb
  const editor = await EditorPage.find(page)
  const times = {}
  const units = []
  let block = 0
  const bytes = { ...NO_TRAFFIC }
  async function time(name, event, act) {
    await page.evaluate((event) => void (window.lap = window.stopwatch.gesture(event)), event)
    await act()
    times[name] = [...(times[name] ?? []), await page.evaluate(() => window.lap)]
    await editor.saved()
  }
  const key = (name, key) => time(name, 'keydown', () => page.keyboard.press(key))
  async function edit(name, pressed) {
    Object.assign(traffic, NO_TRAFFIC)
    await key(name, pressed)
    // The picture for the saved notebook follows a moment later, and counts too.
    await page.waitForTimeout(500)
    if (name.includes('spikes')) for (const way in bytes) bytes[way] = Math.max(bytes[way], traffic[way])
  }
  /** Around the spikes in a fortieth of the series, and down to a lower edge that slants between two values. */
  async function lasso(name, at, [left, right]) {
    const { from, to, high } = await editor.axes()
    const [start, end] = [at, at + 0.025].map((share) => from + share * (to - from))
    const top = (999 + high) / 2
    const pixels = await editor.pixels([
      [start, top],
      [end, top],
      [end, right],
      [start, left],
    ])
    await time(name, 'pointerup', () => editor.dragPixels(pixels))
  }

  await editor.plot.focus()
  for (let k = 0; k < REPEATS; k++) {
    await key('zoom', '+')
    await key('pan', 'ArrowRight')
    await editor.keys('0')
    let at = 0.02 + 0.18 * k
    for (const [what, edge] of Object.entries(LOWER_EDGES))
      for (const [name, pressed] of Object.entries({ interpolate: 'i', delete: 'Delete' })) {
        await lasso(`lasso ${what}`, (at += 0.035), edge)
        await edit(`${name} ${what}`, pressed)
      }
    // In every round, so that a machine that slows down slows the unit too. Its own blocks are not the editor's.
    block = Math.max(block, await page.evaluate(() => window.stopwatch.longestBlock()))
    units.push(...(await plotly(nb, 4800, 7)))
    await page.evaluate(() => window.stopwatch.longestBlock())
  }
  const medians = Object.entries(times).map(([name, laps]) => [name, median(laps)])
  return { times: medians, unit: median(units), block, bytes }
}

test('the editor', async () => {
  const nb = await openNotebook({
    cells: ['', `import { edit } from 'gaugebook'\nawait edit(record, { script: false })`],
    copy: [path.join(import.meta.dirname, 'river.mjs')],
  })
  const traffic = { ...NO_TRAFFIC }
  nb.page.on('websocket', (socket) => {
    socket.on('framesent', ({ payload }) => (traffic['to kernel'] += payload.length))
    socket.on(
      'framereceived',
      ({ payload }) => (traffic[payload.includes('"still"') ? 'of pictures' : 'to page'] += payload.length),
    )
  })
  await nb.reload()
  await nb.page.evaluate(installStopwatch)

  // The first editor loads Plotly.
  await nb.setSource(0, load(SIZES[0]))
  await nb.run(0)
  await timeOpening(nb)

  const table = {}
  for (const points of SIZES) {
    const report = (name, value) => ((table[name] ??= {})[points.toLocaleString('en')] = value)
    await nb.setSource(0, load(points))
    const openings = []
    for (let k = 0; k < 3; k++) {
      await nb.run(0)
      openings.push([
        ...(await timeOpening(nb)),
        await nb.page.evaluate(() => window.stopwatch.longestBlock()),
      ])
    }
    const [picture, ready, openingBlock] = [0, 1, 2].map((k) => median(openings.map((laps) => laps[k])))
    const { times, unit, block, bytes } = await timeGestures(nb, traffic)

    report('one unit, ms', figure(unit))
    for (const [name, ms] of times) report(name, figure(ms / unit))
    report('longest block, opening', figure(openingBlock / unit))
    report('longest block, editing', figure(block / unit))
    report('first picture', figure(picture / unit))
    report('ready to edit', figure(ready / unit))
    for (const way in bytes) report(`an edit, kB ${way}`, figure(bytes[way] / 1000))
    report('plain Plotly, one redraw', figure((await plotly(nb, points, 1))[0] / unit))
  }
  console.table(table)
})
