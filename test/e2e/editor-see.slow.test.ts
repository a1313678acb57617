import { describe, expect, test } from 'vitest'
import { at, creekNotebook, DAY } from './creek'

const creek = creekNotebook()
const lengthOf = ({ from, to }) => to - from

describe('seeing', () => {
  test('missing points stay off the axis and can be selected, gaps break the line, and markers come with zoom', async () => {
    const editor = await creek.open()
    expect((await editor.axes()).low).toBeGreaterThan(0)
    const { x, y } = await editor.line()
    expect(x.filter((_, k) => Number.isNaN(y[k]))).toEqual([at(599), at(1499)])
    expect(await editor.plot.locator('.js-line').count()).toBe(3)
    expect(await editor.marks('dots')).toBe(0)

    await editor.box([at(550), 6], [at(650), (await editor.axes()).low - 2])
    expect(await editor.selectedCount()).toBe(4)
    await editor.zoomTo(at(560), at(640))
    const { from, to } = await editor.axes()
    const inView = Math.floor((to - at(0)) / 900_000) - Math.ceil((from - at(0)) / 900_000) + 1
    expect([await editor.marks('dots'), await editor.marks('missing')]).toEqual([inView - 4, 4])
    await editor.clickPoint(at(602), NaN)
    expect(await editor.selectedCount()).toBe(1)
    expect(await (await editor.hover(at(602), NaN)).textContent()).toBe('missing (-9999) 2024-06-07 06:30')
  })

  test('changed, added and deleted points have their own marks and stories, over the raw line', async () => {
    const editor = await creek.open()
    await editor.clickPoint(at(300), 30)
    await editor.edit('Change values', { Operation: 'Set to', Value: 16, Note: 'leaf on the probe' })
    await editor.edit('Add points', { 'Times and values': '2024-06-16 20:00, 20' })
    await editor.clickPoint(at(900), 28)
    await editor.keys('Delete')
    for (const kind of ['changed', 'added', 'deleted']) expect(await editor.marks(kind), kind).toBe(1)
    expect(await editor.marks('raw')).toBe(2)
    expect((await editor.root.locator('.gb-overview-edited').getAttribute('d')).match(/M/g)).toHaveLength(3)
    expect(await editor.plot.locator('.gb-legend').allTextContents()).toEqual([
      'raw',
      'changed',
      'added',
      'deleted',
    ])
    const glyphs = await editor.plot
      .locator('.gb-legend path')
      .evaluateAll((all) => all.map((path) => path.getAttribute('d')))
    expect(new Set(glyphs).size).toBe(4)

    await editor.saved()
    const author = await creek.evaluate('creek.history[1].author')
    const changed = await (await editor.hover(at(300), 16)).innerText()
    expect(changed).toContain(`16 °C 2024-06-04 03:00\nRaw value 30 °C\nSet 1 point to 16 (${author} · `)
    expect(changed).toContain('“leaf on the probe”')
    expect(await (await editor.hover(at(1520), 20)).innerText()).toContain('Added: not in the raw data')
    // Its value is above the axis now, so it is marked at the top edge.
    const deleted = await editor.hover(at(900), (await editor.axes()).high)
    expect(await deleted.innerText()).toMatch(/^Deleted 2024-06-10 09:00\nRaw value 28 °C\nDeleted 1 point/)
  })

  test('wheel, pan, overview, presets, fit and zoom history move the view, and the crosshair reads it', async () => {
    const editor = await creek.open()
    const { mouse } = editor.page
    expect(await editor.root.locator('.gb-zone').textContent()).toBe('UTC')
    const whole = await editor.axes()
    const [pivot] = await editor.pixels([[at(1000), 20]])
    await mouse.move(...pivot)
    expect(await editor.plot.locator('.gb-readout').textContent()).toMatch(
      /^2024-06-11 (09|10):\d\d · (19\.9|20)/,
    )
    expect(await editor.plot.locator('.gb-crosshair').count()).toBe(1)
    await mouse.wheel(0, -300)
    await expect.poll(async () => lengthOf(await editor.axes())).toBeCloseTo(lengthOf(whole) / 2, 0)
    expect(Math.abs((await editor.pixels([[at(1000), 20]]))[0][0] - pivot[0])).toBeLessThan(1.5)

    await editor.press('Week')
    const week = await editor.axes()
    expect(lengthOf(week)).toBeCloseTo(7 * DAY, 0)
    await editor.drag(
      'Pan',
      [3, 2, 1].map((days) => [week.from + days * DAY, 10]),
    )
    expect(((await editor.axes()).from - week.from) / DAY).toBeCloseTo(2, 1)
    await editor.press('Previous zoom')
    expect(await editor.axes()).toEqual(week)
    await editor.press('Next zoom')
    expect(((await editor.axes()).from - week.from) / DAY).toBeCloseTo(2, 1)

    const before = await editor.axes()
    const box = await editor.root.locator('.gb-overview-window').boundingBox()
    const [x, y] = [box.x + box.width / 2, box.y + 10]
    await editor.dragPixels([
      [x, y],
      [x + whole.width / 4, y],
    ])
    expect(((await editor.axes()).from - before.from) / lengthOf(whole)).toBeCloseTo(0.25, 2)

    await editor.press('Month')
    expect(lengthOf(await editor.axes())).toBeCloseTo(30 * DAY, 0)
    await editor.press('Year')
    expect(await editor.axes()).toEqual(whole)
    await editor.drag('Zoom to a box', [
      [at(2000), 20],
      [at(3000), 10],
    ])
    expect((await editor.axes()).high).toBeCloseTo(20, 0)
    await editor.press('Fit values to view')
    expect(await editor.axes()).toMatchObject({ low: expect.closeTo(7.7, 1), high: expect.closeTo(12.3, 1) })
    await editor.press('All')
    expect(await editor.axes()).toEqual(whole)
    await editor.press('Ignore outliers')
    expect(await editor.axes()).toMatchObject({ low: expect.closeTo(4.5, 1), high: expect.closeTo(12.5, 1) })
    expect(await editor.marks('outlier')).toBe(2)
    // The spikes are off the axis now, and must not be selected unseen.
    await editor.filter('Value threshold', { 'Limit 1': 20 })
    expect(await editor.marks('selected')).toBe(2)
  })

  test('a zoom or an edit is one redraw by Plotly, and a selection is none', async () => {
    const editor = await creek.open()
    const plotly = editor.root.locator('.js-plotly-plot')
    await plotly.evaluate(
      (plot) => void plot.on('plotly_react', () => (plot.redraws = (plot.redraws ?? 0) + 1)),
    )
    const redraws = () => plotly.evaluate((plot) => plot.redraws ?? 0)
    await editor.clickPoint(at(300), 30)
    expect(await redraws()).toBe(0)
    await editor.keys('i')
    await editor.saved()
    expect(await redraws()).toBe(1)
    await editor.keys('+')
    expect(await redraws()).toBe(2)
  })

  test('an edit asks the worker for one frame', async () => {
    const editor = await creek.open()
    await editor.clickPoint(at(300), 30)
    await editor.page.evaluate(() => {
      const { postMessage } = Worker.prototype
      window.framesAsked = 0
      Worker.prototype.postMessage = function (message, ...rest) {
        if (message.argumentList?.[1]?.value === 'frame') window.framesAsked++
        postMessage.call(this, message, ...rest)
      }
    })
    await editor.keys('i')
    await editor.saved()
    expect(await editor.history()).toHaveLength(1)
    expect(await editor.page.evaluate(() => window.framesAsked)).toBe(1)
  })

  test('the table draws only the rows in sight, shares the selection, and edits values and times in place', async () => {
    const editor = await creek.open()
    await editor.showPanel('Table')
    const rows = editor.root.getByRole('row')
    const cell = (text) => editor.root.getByRole('gridcell', { name: text, exact: true })
    const selectedRows = editor.root.getByRole('row', { selected: true })
    expect(await rows.count()).toBeLessThan(40)
    await editor.root.locator('.gb-scrollbar').evaluate((bar) => bar.scrollTo(0, bar.scrollHeight))
    await cell('2024-07-12 15:45').waitFor()

    await editor.clickPoint(at(300), 30)
    expect(await selectedRows.allTextContents()).toEqual(['☑2024-06-04 03:0030'])
    await cell('2024-06-04 03:15').click()
    await cell('2024-06-04 03:45').click({ modifiers: ['Shift'] })
    expect([await editor.selectedCount(), await editor.marks('selected')]).toEqual([3, 3])

    await cell('30').dblclick()
    await editor.page.keyboard.type('11,5')
    await editor.keys('Enter')
    expect(await editor.message()).toBe('The value must be a finite number, not "11,5".')
    await editor.root.getByRole('textbox', { name: 'Value' }).fill('11.5')
    await editor.keys('Enter', 'ArrowLeft', 'Enter')
    await editor.page.keyboard.type('2024-06-04 03:05')
    await editor.keys('Enter')
    expect(await selectedRows.allTextContents()).toEqual(['☑2024-06-04 03:0511.530okay, modified'])
    await editor.saved()
    expect(await creek.evaluate('[creek.dataX[300], creek.dataY[300]]')).toEqual([at(300) + 300_000, 11.5])

    await selectedRows.getByText('11.5').dblclick()
    await editor.page.keyboard.type('99')
    await editor.keys('Escape', 'Enter')
    await editor.page.keyboard.type('11.25')
    await cell('2024-06-04 03:30').click()
    expect((await editor.history()).slice(2)).toEqual(['Set 1 point to 11.25, 4 Jun 2024 03:05'])
  })

  test('typing in the table is never dropped in silence, and never deletes a row', async () => {
    const editor = await creek.open()
    const { keyboard, mouse } = editor.page
    const cell = (text) => editor.root.getByRole('gridcell', { name: text, exact: true })
    await editor.showPanel('Table')
    await editor.clickPoint(at(300), 30)
    await cell('30').click()
    await editor.keys('9', '.', '6', 'Backspace', '5')
    await mouse.wheel(0, 2000)
    await editor.page.locator('#jp-main-statusbar').click({ position: { x: 600, y: 5 } })
    await cell('9.5').click()
    await editor.keys('9', ',', '4')
    await cell('2024-06-04 03:15').click({ delay: 150 })
    await editor.root
      .getByRole('alert')
      .getByText(/Not applied to 2024-06-04 03:00.*not "9,4"/)
      .waitFor()
    await creek.nb.screenshot('editor-table-refusal', editor.root)
    await keyboard.press('ArrowDown')
    await editor.settled()
    await editor.keys('Delete')
    expect(await editor.message()).toContain('this row is not in it')
    expect(await editor.history()).toEqual(['Set 1 point to 9.5, 4 Jun 2024 03:00'])
  })

  test('five context series each get an axis and a unit, and can be hidden', async () => {
    const editor =
      await creek.open(`const others = [1, 2, 3, 4, 5].map((k) => creekOf({ name: 'n' + k, unit: 'u' + k }, 10 ** k))
await edit(creekOf(), { context: others, script: false })`)
    const titles = editor.plot.locator('.gb-pane-name')
    await expect
      .poll(() => titles.allTextContents())
      .toEqual(['temp (°C)', ...[1, 2, 3, 4, 5].map((k) => `n${k} (u${k})`)])
    await editor.settled()
    const tops = await editor.root
      .locator('.js-plotly-plot')
      .evaluate(({ _fullLayout }) => [2, 3, 4, 5, 6].map((k) => _fullLayout[`yaxis${k}`].range[1]))
    expect(tops.map((top, k) => Math.round(top / 10 ** (k + 1)))).toEqual([12, 12, 12, 12, 12])
    expect(await editor.marks('outlier')).toBe(10)
    await editor.tick('Context', 'n2')
    expect(await titles.allTextContents()).not.toContain('n2 (u2)')
    await editor.root.getByLabel('Series to edit').selectOption({ label: 'n1' })
    await editor.clickPoint(at(300), 300)
    expect(await editor.selectedCount()).toBe(1)
    expect(await editor.panes()).toEqual(['temp (°C)', 'n1 (u1)', 'n3 (u3)', 'n4 (u4)', 'n5 (u5)'])
  })
})
