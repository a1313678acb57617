import { expect, test } from 'vitest'
import { edit } from '../../kernel/editor/edit'
import { Notebook } from '../editor/notebook'
import { hour, simulatedSite } from '../widget/site'
import { screenshot, showInBarePage } from './bare-page'

async function open(subject, options) {
  const notebook = new Notebook()
  await notebook.run(() => edit(subject))
  return { notebook, editor: await showInBarePage(notebook, options) }
}

test('the whole editor works with no Jupyter, in a shadow root, with its worker from a Blob', async () => {
  const temp = simulatedSite().get('temp')
  const { notebook, editor } = await open(temp)
  const { page } = editor
  expect(page.workers().map((worker) => worker.url())).toEqual([expect.stringMatching(/^blob:/)])
  expect(await page.evaluate(() => document.querySelector('.gb-editor'))).toBeNull()
  const colours = () =>
    editor.root.evaluate((root) =>
      [root, root.querySelector('.js-line')]
        .map(getComputedStyle)
        .map((style, k) => (k ? style.stroke : style.backgroundColor)),
    )
  expect(await colours()).toEqual(['rgb(255, 255, 255)', 'rgb(25, 118, 210)'])

  await editor.box([hour(90), 8300], [hour(120), 7000])
  await editor.keys('i')
  await editor.filter('Value threshold', { 'Limit 1': 12.05 })
  // The form has closed, and the keys must still reach the editor.
  await editor.keys('Delete', 'Control+z', 'Escape')
  await editor.band(hour(200), hour(299.5))
  await editor.choose('Edit', 'Correct drift')
  await editor.fill({ 'Correction at the end': 5 })
  await editor.form.getByRole('button', { name: /^Close the jump/ }).click()
  await editor.press('Apply')
  await editor.showPanel('Table')
  await editor.root.getByRole('row').nth(2).getByRole('gridcell').nth(2).dblclick()
  await page.keyboard.type('9.5')
  await editor.keys('Enter')
  await editor.saved()
  expect((await editor.history()).map((sentence) => sentence.split(' ')[0])).toEqual([
    'Interpolated',
    'Corrected',
    'Set',
  ])
  expect(temp.dataY[299]).toBeCloseTo(temp.dataY[300], 9)
  expect(Math.max(...temp.dataY)).toBeLessThan(20)
  expect(notebook.script().operations).toHaveLength(6)

  await page.emulateMedia({ colorScheme: 'dark' })
  await expect.poll(async () => (await colours())[0]).toBe('rgb(33, 33, 33)')
})

test('six variables fit a laptop, a click edits one, and its outliers are selected at its edge', async () => {
  const site = simulatedSite()
  const { editor } = await open(site)
  expect(await editor.panes()).toEqual(site.names)
  expect((await editor.root.boundingBox()).height).toBeLessThanOrEqual(780)
  const highs = await editor.root
    .locator('.js-plotly-plot')
    .evaluate(({ layout }) => ['', 2, 3, 4, 5, 6].map((k) => Math.floor(layout[`yaxis${k}`].range[1] / 12)))
  expect(highs).toEqual([1, 2, 3, 4, 5, 6])
  expect(await editor.marks('outlier')).toBeGreaterThanOrEqual(6)

  await editor.clickPane('do')
  expect([await editor.panes(), await editor.root.getByLabel('Series to edit').inputValue()]).toEqual([
    site.names,
    '3',
  ])
  const { high } = await editor.axes()
  expect(await (await editor.hover(hour(105), high)).textContent()).toMatch(/^7999/)
  await editor.box([hour(90), high + 1], [hour(120), high - 0.8])
  expect(await editor.selectedCount()).toBe(12)
  await editor.choose('Apply to', 'All variables')
  await editor.tick('Apply to', 'stage')
  expect((await editor.root.boundingBox()).height).toBeLessThanOrEqual(780)
  await editor.keys('Delete')
  await editor.saved()
  expect([...site].map(({ dataX }) => dataX.length)).toEqual([708, 708, 708, 708, 708, 720])
  await editor.keys('Control+z')
  await editor.saved()
  expect([...site].flatMap(({ history }) => history)).toEqual([])
  await editor.press('Fit values to view')
  expect((await editor.axes()).high).toBeGreaterThan(7999)
})

test('of twenty variables the user picks which to show, and unapproving waits for a note', async () => {
  const site = simulatedSite({ count: 20 })
  const { editor } = await open(site)
  await editor.tick('Variables', 'cond', 'v20')
  expect(await editor.panes()).toEqual(['temp', 'ph', 'do', 'turb', 'stage', 'v20'])
  await editor.press('Approve…')
  await editor.fill({ To: '2024-06-15 00:00', v19: false })
  expect(await editor.marks('approved')).toBe(6)
  await screenshot(editor.root, 'station-of-twenty')
  await editor.press('Apply')
  await editor.saved()
  expect([...site].filter(({ approvedUntil }) => !approvedUntil).map(({ name }) => name)).toEqual(['v19'])
  expect(await editor.marks('approved')).toBe(6)

  await editor.choose('Edit', 'Unapprove')
  expect(await editor.button('Apply').getAttribute('aria-disabled')).toBe('true')
  await editor.fill({ Note: 'Wrong month' })
  await editor.press('Apply')
  await editor.saved()
  expect([await editor.marks('approved'), site.get('v20').history.at(-1).note]).toEqual([0, 'Wrong month'])
})
