import { expect, test } from 'vitest'
import { edit } from '../../kernel/editor/edit'
import { Notebook } from '../editor/notebook'
import { methodsOf } from '../engine/records'
import { during, siteOf } from '../quality/suggest/sonde'
import { screenshot, showInBarePage } from './bare-page'

test('a failure is mended in all its variables at once, and spikes are previewed and accepted together', async () => {
  const SPIKES = { 250: 4, 600: 5, 1700: 3, 2300: 6, 2600: 0.45 }
  const site = siteOf({
    temp: (y, i) => during(1000, 1039, () => y + 14)(y + (SPIKES[i] ?? 0), i),
    cond: during(1000, 1039, (_, i) => 1 + (i % 3) / 10),
  })
  const temp = site.get('temp')
  const notebook = new Notebook()
  await notebook.run(() => edit(site))
  const editor = await showInBarePage(notebook)
  const rows = editor.root.locator('.gb-suggestion')
  await editor.showPanel('Suggestions')
  await expect.poll(() => rows.count()).toBe(5)

  await rows.filter({ hasText: 'cond: Set 40 points to no data' }).getByRole('button').click()
  await expect.poll(() => editor.selectedCount()).toBe(40)
  await screenshot(editor.root, 'suggestions-failure')
  await editor.keys('a')
  await editor.saved()
  expect([...site].map((record) => methodsOf(record)[1])).toEqual([
    'CHANGE_VALUES',
    'CHANGE_VALUES',
    'MARK_QUALITY',
    'MARK_QUALITY',
    undefined,
  ])

  await editor.keys('k')
  await expect.poll(() => editor.marks('preview')).toBe(4)
  expect([await editor.selectedCount(), temp.history.length]).toEqual([4, 2])
  expect(await editor.button('All 4 like this').getAttribute('aria-pressed')).toBe('true')
  await screenshot(editor.root, 'suggestions-alike')
  await editor.press('Accept 4')
  await editor.saved()
  expect([methodsOf(temp).slice(2), Math.max(...temp.dataY) < 18]).toEqual([
    ['SELECTION', 'INTERPOLATE'],
    true,
  ])
  await expect.poll(() => rows.count()).toBe(0)

  await editor.root.getByLabel('Sensitivity').selectOption('high')
  await expect
    .poll(() => rows.allTextContents())
    .toEqual([expect.stringMatching(/A spike of 1 reading, 0\.\d+ °C above/)])
})
