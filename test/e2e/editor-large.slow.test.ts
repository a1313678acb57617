import { expect, test } from 'vitest'
import { EditorPage } from './editor-page'
import { openNotebook } from './notebook'

const COUNT = 5_000_000
const SPIKE = 3_141_592
const START = Date.UTC(2010, 0, 1)
// Integer arithmetic, so that the kernel and this test make the same numbers.
const VALUE = `i === ${SPIKE} ? 40 : Math.abs((i % 1e6) - 5e5) / 5e4 + (Math.imul(i, 2654435761) >>> 22) / 256`
const valueAt = new Function('i', `return ${VALUE}`)
const timeAt = (i) => START + i * 60_000

function isInside(corners, x, y) {
  let inside = false
  for (let k = 0, [bx, by] = corners.at(-1); k < corners.length; [bx, by] = corners[k++]) {
    const [ax, ay] = corners[k]
    if (ay > y !== by > y && x < ax + ((y - ay) * (bx - ax)) / (by - ay)) inside = !inside
  }
  return inside
}

/** Runs in the worker: keeps its answers from the page until `release`. */
function holdAnswers() {
  const post = self.postMessage
  const held = []
  self.postMessage = (...answer) => held.push(answer)
  self.heldText = () => JSON.stringify(held)
  self.release = () => {
    self.postMessage = post
    for (const answer of held) self.postMessage(...answer)
  }
}

test('five million points: a one-point spike shows, and the worker lassoes exactly what brute force does', async () => {
  const nb = await openNotebook({
    cells: [
      `import { ObservationRecord, edit } from 'gaugebook'
const datetimes = new Float64Array(${COUNT}).map((_, i) => ${START} + i * 60_000)
const large = new ObservationRecord({ datetimes, dataValues: datetimes.map((_, i) => ${VALUE}) })
await edit(large, { script: false })`,
      `const at = []
for (let i = 0, y = large.dataY; i < y.length; i++) if (y[i] === -1) at.push(i)
console.log(at.length, at.reduce((sum, i) => sum + i, 0))`,
    ],
  })
  await nb.run(0)
  const editor = await EditorPage.find(nb.page)
  const { from, to, low, high, left, top, width, height } = await editor.axes()

  const line = await editor.line()
  expect([from < timeAt(0), to > timeAt(COUNT - 1)]).toEqual([true, true])
  expect(line.x.length).toBeLessThanOrEqual(4 * width + 4)
  expect(line.x.filter((_, k) => line.y[k] > 20)).toEqual([timeAt(SPIKE)])
  const [[, tip]] = await editor.pixels([[timeAt(SPIKE), 40]])
  const drawnTop = await editor.plot.locator('.js-line').evaluate((path) => {
    return path.ownerSVGElement.getBoundingClientRect().top + path.getCTM().f + path.getBBox().y
  })
  expect(drawnTop).toBeCloseTo(tip, 0)

  // Around the spike, and slantwise through the noise, with a notch.
  const places = [
    [3.1e6, 41],
    [3.2e6, 41],
    [3.21e6, 9],
    [3.17e6, 9.5],
    [3.16e6, 7],
    [3.09e6, 10.5],
  ]
  const lasso = (await editor.pixels(places.map(([i, value]) => [timeAt(i), value]))).map((pixel) =>
    pixel.map(Math.round),
  )
  let [count, indexSum] = [0, 0]
  for (let i = 0; i < COUNT; i++) {
    const x = left + ((timeAt(i) - from) / (to - from)) * width
    if (!isInside(lasso, x, top + ((high - valueAt(i)) / (high - low)) * height)) continue
    count++
    indexSum += i
  }
  expect(count).toBeGreaterThan(20_000)

  const worker = nb.page.workers().find((candidate) => candidate.url().includes('/gaugebook/'))
  await worker.evaluate(holdAnswers)
  await nb.page.evaluate(() => {
    window.kernelMessages = 0
    window.jupyterapp.shell.currentWidget.sessionContext.session.kernel.anyMessage.connect(
      () => window.kernelMessages++,
    )
  })
  const drawing = editor.dragPixels(lasso)
  // The count is in the worker's answer, and until that arrives the page does not know it.
  const heldText = () => worker.evaluate(() => self.heldText())
  await expect.poll(async () => (await heldText()).includes(`"selection":{"count":${count},`)).toBe(true)
  expect((await heldText()).length).toBeLessThan(1e6)
  expect(await editor.root.locator('.gb-count').textContent()).toBe('0 selected')
  await worker.evaluate(() => self.release())
  await drawing
  expect(await editor.selectedCount()).toBe(count)
  expect(await nb.page.evaluate(() => window.kernelMessages)).toBe(0)

  await editor.edit('Change values', { Operation: 'Set to', Value: -1 })
  await editor.saved()
  expect((await nb.run(1)).trim()).toBe(`${count} ${indexSum}`)
  expect(nb.errors).toEqual([])
})
