import { expect, test } from 'vitest'
import { at, creekNotebook } from './creek'
import { EditorPage } from './editor-page'

const creek = creekNotebook()
const reasons = (editor) => editor.root.locator('.gb-suggestion-reason').allTextContents()
const current = (editor) =>
  editor.root.locator('.gb-suggestion[aria-current=true] .gb-suggestion-reason').textContent()
const [HIGH, LOW, STUCK] = [
  /^A spike of 1 reading, 18\.\d+ °C above/,
  /^A spike of 1 reading, 16\.\d+ °C above/,
  /^Stuck at 5 °C for 20 readings/,
]
const matching = (...patterns) => patterns.map((pattern) => expect.stringMatching(pattern))

test('suggestions are stepped through, accepted and rejected by keyboard, and a rejection outlasts a restart', async () => {
  let editor = await creek.open("const creek = creekOf()\nawait edit(creek, { script: 'creek.qc.json' })")
  await editor.press('Pan')
  await editor.keys('a', 'r', 's')
  const all = await reasons(editor)
  expect(all).toEqual(matching(HIGH, LOW, STUCK))
  const visits = []
  for (const key of ['s', 's', 'Shift+S', 's', 's']) {
    await editor.keys(key)
    const { from, to } = await editor.axes()
    const inView = [300, 900, 1210].filter((n) => from < at(n) && at(n) < to)
    visits.push([all.indexOf(await current(editor)), ...inView, await editor.selectedCount()])
  }
  expect(visits).toEqual([
    [1, 900, 1],
    [2, 1210, 20],
    [1, 900, 1],
    [2, 1210, 20],
    [0, 300, 1],
  ])
  expect(await editor.marks('preview')).toBeGreaterThan(0)
  expect(await creek.evaluate('[creek.history.length, creek.dataY[300]]')).toEqual([0, 30])

  await editor.press('Pan')
  await editor.keys('a')
  await editor.saved()
  expect(await current(editor)).toMatch(LOW)
  await editor.keys('r')
  expect(await reasons(editor)).toEqual(matching(STUCK))
  await editor.saved()
  const outcome =
    '[creek.history.map((step) => step.method), creek.dataY[300] < 12, creek.dataY[900], creek.dataY[1210]]'
  const decided = [['SELECTION', 'INTERPOLATE', 'REJECT_SUGGESTIONS'], true, 28, 5]
  expect(await creek.evaluate(outcome)).toEqual(decided)

  await creek.nb.restartAndRunAll()
  editor = await EditorPage.find(creek.nb.page)
  await editor.showPanel('Suggestions')
  await expect.poll(() => reasons(editor)).toEqual(matching(STUCK))
  expect(await creek.evaluate(outcome)).toEqual(decided)
})

test('the mouse does the same, undo brings a suggestion back, and no key decides one that is out of sight', async () => {
  const editor = await creek.open()
  await editor.showPanel('Suggestions')
  expect(await editor.root.getByLabel('Parameter').inputValue()).toBe('temperature')
  expect(await editor.button('Accept').isEnabled()).toBe(false)
  await editor.root.locator('.gb-suggestion button').last().click()
  await editor.press('Reject')
  expect(await reasons(editor)).toEqual(matching(HIGH, LOW))
  await editor.press('Undo')
  await expect.poll(() => reasons(editor)).toEqual(matching(HIGH, LOW, STUCK))

  await editor.root.locator('.gb-suggestion button').first().click()
  await editor.keys('ArrowDown')
  expect(await current(editor)).toMatch(LOW)
  await editor.showPanel('History')
  await editor.keys('a', 'r')
  expect([await editor.history(), await editor.marks('preview')]).toEqual([[], 0])

  // The focus must outlive the row that had it, or the next key would go to the notebook.
  await editor.showPanel('Suggestions')
  await editor.root.locator('.gb-suggestion button').first().click()
  await editor.keys('a', 'a', 'a')
  expect(await editor.root.locator('.gb-panel-empty').textContent()).toMatch(/^Nothing to suggest/)
  await editor.keys('Control+z')
  await expect.poll(() => reasons(editor)).toEqual(matching(STUCK))
})
