import path from 'node:path'
import { expect, test } from 'vitest'
import { edit } from '../../kernel/editor/edit'
import { Notebook } from '../editor/notebook'
import { hour, simulatedSite } from '../widget/site'
import { showInBarePage } from './bare-page'
import { resultsFolder } from './server'

test('the forms of steps that draw on another series preview, apply, undo and reach the script', async () => {
  const [notebook, site] = [new Notebook(), simulatedSite({ count: 3 })]
  const [temp, cond] = [site.get('temp'), site.get('cond')]
  await notebook.run(() => edit(site))
  const editor = await showInBarePage(notebook)

  await editor.band(hour(290), hour(314))
  await editor.choose('Edit', 'Fill from a neighbour')
  await editor.fill({ 'Estimate from': 'cond' })
  await expect.poll(() => editor.form.textContent()).toMatch(/Preview: Estimated 2\d points from cond.*R²/)
  await editor.page.screenshot({ path: path.join(resultsFolder, 'fill-from.png') })
  await editor.press('Apply')
  await editor.saved()
  expect(temp.qualifiersAt(300)).toEqual(['Estimated from cond'])

  await editor.edit('Adopt corrections', { 'Make equal to': 'cond' })
  await editor.saved()
  expect([...temp.dataY]).toEqual([...cond.dataY])
  await editor.keys('Control+z')

  await editor.filter('Value threshold', { 'Limit 1': 100 })
  await editor.choose('Edit', 'Interpolate')
  await editor.fill({ 'Only holes up to': 3 })
  await expect.poll(() => editor.form.textContent()).toContain('Left 1 hole longer than 3 hours alone')
  await editor.page.screenshot({ path: path.join(resultsFolder, 'max-gap.png') })
  await editor.press('Cancel')

  await editor.clickPane('cond')
  await editor.choose('Find', 'Same times as')
  await expect.poll(() => editor.form.textContent()).toContain('Finds 12 points')
  await editor.page.screenshot({ path: path.join(resultsFolder, 'same-times.png') })
  await editor.press('Select')
  await editor.keys('Delete')
  await editor.saved()
  expect(cond.history.map(({ method }) => method)).toEqual(['SAME_TIMES', 'DELETE_POINTS'])
  expect([cond.dataX.length, temp.dataX.length]).toEqual([708, 720])
})
