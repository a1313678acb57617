import { expect, test } from 'vitest'
import { at, creekNotebook } from './creek'

const creek = creekNotebook()
const outcome = (editor) => editor.form.locator('.gb-form-result').textContent()
const marksOf = (editor, ...kinds) => Promise.all(kinds.map((kind) => editor.marks(kind)))

async function photograph(editor, name) {
  for (const theme of ['Dark', 'Light']) {
    await creek.nb.command('apputils:change-theme', { theme: `JupyterLab ${theme}` })
    await editor.page.locator(`body[data-jp-theme-name="JupyterLab ${theme}"]`).waitFor({ state: 'attached' })
    await editor.page.locator('#jupyterlab-splash').waitFor({ state: 'detached' })
    await editor.settled()
    await creek.nb.screenshot(`${name}-${theme.toLowerCase()}`, editor.root)
  }
}

const paste = (box, text) =>
  box.evaluate((input, text) => {
    const clipboardData = new DataTransfer()
    clipboardData.setData('text/plain', text)
    input.dispatchEvent(new ClipboardEvent('paste', { clipboardData, bubbles: true, cancelable: true }))
  }, text)

test('verdicts, qualifiers and protection show on the plot, on hover and in the table, and reach the kernel', async () => {
  const editor = await creek.open()
  await editor.clickPoint(at(900), 28)
  await editor.edit('Mark quality', { Verdict: 'Questionable' })
  await editor.clickPoint(at(300), 30)
  await editor.edit('Mark quality', { Verdict: 'Rejected', 'Failed test': 'fixed limits' })
  await editor.edit('Add qualifiers', { 'Qualifier 1': '<b>Ice</b>', 'Qualifier 2': 'Debris' })
  await editor.edit('Protect')
  expect(await marksOf(editor, 'rejected', 'questionable', 'qualified', 'protected')).toEqual([1, 1, 1, 1])
  const told = [
    'Rejected; failed test: fixed limits; protected. Code 2147516433',
    'Qualified as “<b>Ice</b>”, “Debris”',
  ]
  const story = await editor.hover(at(300), 30)
  await expect.poll(() => story.innerText()).toContain(told.join('\n'))

  await editor.showPanel('Table')
  const cell = editor.root.getByRole('gridcell', { name: 'rejected, protected, <b>Ice</b>, Debris' })
  expect(await cell.getAttribute('title')).toBe(told.join('\n'))
  await photograph(editor, 'flags')

  await editor.press('Clear')
  await editor.filter('By quality')
  expect(await editor.selectedCount()).toBe(2)
  await editor.press('Interpolate')
  expect(await editor.message()).toMatch('Skipped 1 protected point')
  await editor.saved()
  const state = '[creek.dataY[300], creek.quality[300], creek.qualifiersAt(300), creek.quality[900]]'
  expect(await creek.evaluate(state)).toEqual([30, 2147516433, ['<b>Ice</b>', 'Debris'], 2691])
  await editor.press('Undo')
  await editor.press('Undo')
  expect(await marksOf(editor, 'questionable', 'protected')).toEqual([1, 0])
})

test('QARTOD previews, flags and filters from a form, and leaves a verdict given in a cell', async () => {
  const editor = await creek.open(
    "const creek = creekOf()\nawait creek.select.at([900]).mark('okay')\nawait edit(creek, { script: false })",
  )
  await editor.choose('Edit', 'Flag with QARTOD')
  await editor.fill({ 'Gross range, fail above': '' })
  expect(await outcome(editor)).toBe('Tests: Gross range needs a number for "fail above".')
  const config = {
    gross_range_test: { suspect_span: [6, 15], fail_span: [0, 20] },
    rate_of_change_test: { threshold: 0.1 },
    climatology_test: { config: [{ period: 'month', tspan: [6, 7], vspan: [0, 40] }] },
  }
  await paste(editor.form.getByLabel('Gross range, fail above'), JSON.stringify({ qartod: config }))
  await expect
    .poll(() => outcome(editor))
    .toMatch(/20 suspect, 2 failed.*flagged 1 point that already had a verdict/)
  expect(await editor.form.getByLabel('Rate of change, suspect above').inputValue()).toBe('360')
  await photograph(editor, 'qartod-form')
  await editor.press('Apply')
  await editor.saved()
  expect(await editor.marks('rejected')).toBe(1)
  expect(
    await creek.evaluate(
      '[creek.history.at(-1)!.args, [0, 300, 600, 900, 1200].map((i) => creek.quality[i])]',
    ),
    // A rule that is made with the mouse stops at the last point then loaded.
  ).toEqual([
    [config, [Date.UTC(2024, 5, 1), Date.UTC(2024, 6, 12, 15, 45)]],
    [3, 32785, 5, 32771, 32777],
  ])

  await editor.choose('Find', 'QARTOD tests')
  expect(await editor.selectedCount()).toBe(22)
  await editor.fill({ Suspect: false })
  expect(await editor.selectedCount()).toBe(2)
})

test('a pasted field sheet is previewed, applied, drawn with its ratings, and amended', async () => {
  const editor = await creek.open()
  const ratings = () =>
    editor.plot.locator('.gb-period').evaluateAll((all) => all.map(({ dataset }) => dataset.rating))
  await editor.choose('Edit', 'Correct from field visits')
  const sheet = [
    'time,before,after,standard,reading',
    '2024-06-02 00:00,,,,',
    '2024-06-12 00:00,10,10.1,,',
    '2024-06-22 00:00,10,10.3,20,19.9',
    '2024-07-02 00:00,10,10.7,20,20',
    '2024-07-10 00:00,10,8.5,20,20',
  ]
  await paste(editor.form.getByLabel('Visit 1, time'), sheet.join('\n'))
  await expect.poll(ratings).toEqual(['excellent', 'good', 'fair', 'poor'])
  await editor.press('Apply')
  await editor.saved()
  expect(await editor.marks('visit')).toBe(5)
  const [index, raw] = [21 * 96 - 40, 10]
  expect(await creek.evaluate(`creek.dataY[${index}]`)).toBeCloseTo(raw + 0.4, 9)
  const story = await editor.hover(at(900), 28.08)
  await expect
    .poll(() => story.innerText())
    .toMatch(/Between visits, .*: fouling \+0.1, drift \+0.05, rated excellent/)

  await editor.showPanel('History')
  await editor.root.getByRole('button', { name: /^Amend/ }).click()
  await photograph(editor, 'visits')
  await editor.fill({ 'Visit 5, after': 10 })
  await editor.press('Amend')
  expect(await ratings()).toEqual(['excellent', 'good', 'fair', 'excellent'])
  await editor.saved()
  expect(await creek.evaluate('creek.history.at(-1)!.description')).toMatch('4 periods, fair at worst')
})
