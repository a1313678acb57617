import { expect, test } from 'vitest'
import { edit } from '../../kernel/editor/edit'
import { Notebook } from '../editor/notebook'
import { hour, simulatedSite } from '../widget/site'
import { showInBarePage } from './bare-page'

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
