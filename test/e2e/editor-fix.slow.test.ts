import { expect, test } from 'vitest'
import { at, creekNotebook } from './creek'
import { EditorPage } from './editor-page'

const creek = creekNotebook()
const around = (n, value) => [
  [at(n - 40), value + 1],
  [at(n + 40), value + 1],
  [at(n + 60), value - 1],
  [at(n - 40), value - 1],
]
const outcome = (editor) => editor.form.locator('.gb-form-result').textContent()
const withoutDates = (sentences) => sentences.map((sentence) => sentence.replace(/, \d+ Ju[nl] .*/, ''))

test('click, box, lasso and band select, add, subtract and invert; the selection survives zoom and is visited by group', async () => {
  const editor = await creek.open()
  await editor.clickPoint(at(300), 30)
  expect(await editor.selectedCount()).toBe(1)
  await editor.lasso(around(900, 28), 'Shift')
  expect(await editor.selectedCount()).toBe(2)
  await editor.press('Add to selection')
  await editor.box([at(1150), 6], [at(1300), 4])
  await editor.press('Add to selection')
  expect(await editor.root.locator('.gb-count').textContent()).toBe('22 selected in 3 groups')

  const visits = []
  for (const button of ['Next group', 'Next group', 'Next group', 'Previous group']) {
    await editor.press(button)
    const { from, to } = await editor.axes()
    visits.push([300, 900, 1210].filter((n) => from < at(n) && at(n) < to))
  }
  expect(visits).toEqual([[300], [900], [1210], [900]])
  expect([await editor.selectedCount(), await editor.marks('selected')]).toEqual([22, 1])

  await editor.band(at(889.5), at(909.5), 'Shift')
  expect(await editor.selectedCount()).toBe(41)
  await editor.clickPoint(at(900), 28, 'Alt')
  expect(await editor.selectedCount()).toBe(40)
  await editor.press('Invert')
  expect(await editor.selectedCount()).toBe(3920)
  await editor.keys('Escape')
  expect([await editor.selectedCount(), await editor.history()]).toEqual([0, []])
})

test('a spike goes with one gesture and one key, however quickly the key follows', async () => {
  const editor = await creek.open()
  const [spike] = await editor.pixels([[at(300), 30]])
  await editor.page.mouse.click(...spike)
  await editor.keys('Delete')
  expect(await editor.history()).toEqual(['Deleted 1 point, 4 Jun 2024 03:00'])
})

test('a click takes all of a spike that is drawn as one dot, and undo selects it again', async () => {
  const editor = await creek.open(`const wide = creekOf()
await wide.dispatch([['SELECTION', [301, 302]], ['CHANGE_VALUES', 'ASSIGN', 30.1]])
await edit(wide, { script: false })`)
  await editor.clickPoint(at(2000), 8.3)
  expect(await editor.selectedCount()).toBe(1)
  await editor.clickPoint(at(300), 30)
  expect(await editor.message()).toMatch(/^4 Jun 2024 03:00 to 03:30\. /)
  await editor.keys('Delete')
  expect([await editor.selectedCount(), Math.max(...(await editor.line()).y.filter(Boolean))]).toEqual([
    0, 28,
  ])
  await editor.keys('Control+z')
  expect(await editor.selectedCount()).toBe(3)
  await editor.keys('Control+y')
  expect(await editor.selectedCount()).toBe(0)

  await editor.keys('Control+z', 'v')
  await editor.clickPoint(at(301), 30.1)
  await editor.edit('Set to missing')
  expect((await editor.history()).at(-1)).toBe('Set 1 point to -9999, 4 Jun 2024 03:15')
  expect(await editor.marks('missing')).toBe(1)
})

test('every filter counts and highlights as it is typed, within a date mask if wanted', async () => {
  const editor = await creek.open()
  await editor.choose('Find', 'Value threshold')
  await editor.page.keyboard.type('2')
  expect(await editor.selectedCount()).toBe(3956)
  await editor.page.keyboard.type('0')
  expect([await editor.selectedCount(), await editor.marks('selected'), await outcome(editor)]).toEqual([
    2,
    2,
    'Finds 2 points',
  ])
  await editor.fill({ 'Limit 2': 6 })
  expect(await editor.selectedCount()).toBe(22)
  await editor.fill({ 'Only between': true, From: '2024-06-08', To: '2024-06-12' })
  expect([await editor.selectedCount(), await editor.marks('mask')]).toEqual([1, 2])
  await editor.fill({ To: '12 June' })
  expect([await editor.selectedCount(), await outcome(editor)]).toEqual([
    0,
    expect.stringMatching(/^Only between: to must be a time/),
  ])
  await editor.press('Cancel')

  for (const [name, fields, count] of [
    ['Date range', { From: '2024-06-02 00:00', To: '2024-06-02 01:00' }, 5],
    ['Change…', { 'Change from the point before': 10 }, 2],
    ['Relative change', { Comparison: 'Less than', 'Fraction of the point before': -0.55 }, 2],
    ['Gaps', {}, 2],
    ['Stuck values', {}, 20],
  ]) {
    await editor.choose('Find', name)
    await editor.fill(fields)
    expect([await editor.selectedCount(), await editor.marks('selected')], name).toEqual([count, count])
  }
  await editor.press('Interpolate')
  expect(await editor.root.locator('.gb-step').innerText()).toMatch(
    /Interpolated 20 points, 13 Jun 2024 12:00 to 16:45\nPoints in runs of 12 or more equal values/,
  )
})

test('every edit previews first, starts from the series, and reaches the kernel with its note', async () => {
  const editor = await creek.open()
  await editor.clickPoint(at(300), 30)
  await editor.button('Interpolate').hover()
  expect(await editor.marks('preview')).toBe(1)
  await editor.choose('Edit', 'Change values')
  await editor.fill({ Operation: 'Divide by', Value: 0 })
  expect(await outcome(editor)).toContain('cannot divide by zero')
  await editor.press('Cancel')

  const edits = [
    ['Change values', [300, 30], { Operation: 'Divide by', Value: 1.5 }, 'Divided 1 point by 1.5'],
    ['Enter values', [300, 20], { Values: 22 }, 'Set 1 point to 22'],
    ['Shift times', [300, 22], {}, 'Shifted 1 point 15 minutes later'],
    ['Enter times', [301, 22], { Times: '2024-06-04 03:07' }, 'Entered times for 1 point'],
    ['Restore to raw', [300, 22], {}, 'Restored 1 point to raw'],
    ['Interpolate', [300, 30], {}, 'Interpolated 1 point'],
    ['Delete', [900, 28], {}, 'Deleted 1 point'],
    [
      'Fill gaps',
      null,
      {},
      'Filled gaps longer than 15 minutes with 41 points, 15 minutes apart, interpolated',
    ],
    [
      'Add points',
      null,
      { 'Times and values': '2024-06-20 00:01, 9\n2024-06-20 00:02\t9.5' },
      'Added 2 points',
    ],
  ]
  for (const [k, [name, point, fields, sentence]] of edits.entries()) {
    if (point) await editor.clickPoint(at(point[0]), point[1])
    await editor.choose('Edit', name)
    await editor.fill({ ...fields, Note: `note ${k}` })
    expect(await outcome(editor)).toContain(`Preview: ${sentence}`)
    expect(await editor.marks('preview'), name).toBeGreaterThan(0)
    expect(await editor.root.locator('.gb-step').count()).toBe(k)
    await editor.press('Apply')
  }
  expect(withoutDates(await editor.history())).toEqual(edits.map((edit) => edit[3]))
  await editor.saved()
  expect(
    await creek.evaluate(
      '[creek.dataX.length, creek.dataX[300], creek.dataY[300], creek.history.flatMap((s) => s.note ?? [])]',
    ),
  ).toEqual([4002, at(300), expect.closeTo(11.41, 2), edits.map((_, k) => `note ${k}`)])
})

test('drift is set by dragging the end of the selection', async () => {
  const editor = await creek.open()
  await editor.filter('Date range', { From: '2024-06-22', To: '2024-07-01' })
  await editor.choose('Edit', 'Correct drift')
  const { x, y, width, height } = await editor.plot.locator('.gb-drift-handle').boundingBox()
  const [[, target]] = await editor.pixels([[at(2880), 12]])
  await editor.dragPixels([
    [x + width / 2, y + height / 2],
    [x, target + 20],
    [x, target],
  ])
  const amount = Number(await editor.form.getByLabel('Correction at the end').inputValue())
  expect(Math.abs(amount - 2)).toBeLessThan(0.05)
  expect(await editor.selectedCount()).toBe(865)
  await editor.keys('Enter')
  await editor.saved()
  expect(await creek.evaluate('[2016, 2448, 2880].map((n) => creek.dataY[n - 40])')).toEqual([
    10,
    10 + amount / 2,
    10 + amount,
  ])
})

test('a step can be shown, amended, removed and rolled back to, and one that then fails says why', async () => {
  const editor = await creek.open()
  const step = (number) => editor.root.locator('.gb-step').nth(number - 1)
  await editor.filter('Value threshold', { 'Limit 1': 29 })
  await editor.edit('Change values', { Operation: 'Subtract', Value: 5 })
  await editor.edit('Add points', { 'Times and values': '2024-06-16 20:00, 20' })
  await editor.clickPoint(at(1520), 20)
  await editor.edit('Change values', { Value: 1 })

  await step(1).locator('.gb-step-text').click()
  const { from, to } = await editor.axes()
  expect([from < at(300), to > at(300), to - from < at(200) - at(0), await editor.selectedCount()]).toEqual([
    true,
    true,
    true,
    1,
  ])

  await editor.press('Amend step 1')
  await editor.fill({ 'Limit 1': 25, Value: 10, Note: 'both' })
  await editor.press('Amend')
  const sentences = ['Subtracted 10 from 2 points', 'Added 1 point', 'Added 1 to 1 point']
  expect(withoutDates(await editor.history())).toEqual(sentences)
  await editor.saved()
  expect(await creek.evaluate('[300, 900, 1500].map((i) => creek.dataY[i])')).toEqual([20, 18, 21])

  await editor.press('Remove step 2')
  expect(await editor.message()).toContain('1 step can no longer be replayed')
  expect(await step(2).locator('.gb-failed').textContent()).toMatch(
    /16 Jun 2024 20:00 \(UTC\) held 1 point .* now holds 0 points/,
  )
  await editor.press('Undo')
  expect(withoutDates(await editor.history())).toEqual(sentences)
  await editor.press('Roll back to step 1')
  expect(withoutDates(await editor.history())).toEqual(sentences.slice(0, 1))
  await editor.press('Redo')
  expect(withoutDates(await editor.history())).toEqual(sentences.slice(0, 2))
})

test('a form that was filled in before a cell changed its points does not undo that change', async () => {
  const editor = await creek.open()
  await editor.clickPoint(at(300), 30)
  await editor.choose('Edit', 'Enter values')
  await creek.evaluate('await creek.select.at([300]).add(5)')
  await expect.poll(() => editor.history()).toHaveLength(1)
  await editor.press('Apply')
  expect(await editor.message()).toContain('have changed since this list was made')
  expect(await creek.evaluate('creek.dataY[300]')).toBe(35)
})

test('an open Amend form keeps what another editor has amended meanwhile', async () => {
  const first = await creek.open(
    'const creek = creekOf()\nfor (const _ of [1, 2]) await edit(creek, { script: false })',
  )
  const second = await EditorPage.find(creek.nb.page, 1)
  await first.clickPoint(at(300), 30)
  await first.edit('Change values', { Value: 1 })
  await first.press('Amend step 1')
  await second.press('Amend step 1')
  await second.fill({ Value: 5, Note: 'checked' })
  await second.press('Amend')
  await expect.poll(() => first.history()).toEqual([expect.stringContaining('Added 5')])
  await first.fill({ Operation: 'Subtract' })
  await first.press('Amend')
  await first.saved()
  expect(await creek.evaluate('[creek.dataY[300], creek.history[1].note]')).toEqual([25, 'checked'])
})
