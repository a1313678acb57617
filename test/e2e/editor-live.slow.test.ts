import { describe, expect, onTestFinished, test } from 'vitest'
import { at, creekNotebook } from './creek'
import { EditorPage } from './editor-page'
import { openNotebook } from './notebook'
import { startServer } from './server'

describe('living in JupyterLab', () => {
  const creek = creekNotebook()

  test('follows the theme, and the size of its pane', async () => {
    const editor = await creek.open()
    const { nb } = creek
    const colours = () =>
      editor.root.evaluate((root) => {
        const light = (selector, property) =>
          Number(/\d+/.exec(getComputedStyle(root.querySelector(selector))[property])) > 150
        return {
          lightGround: /255/.test(getComputedStyle(root).backgroundColor),
          lightText: light('.gb-value-tick', 'fill'),
        }
      })
    expect(await colours()).toEqual({ lightGround: true, lightText: false })
    await nb.command('apputils:change-theme', { theme: 'JupyterLab Dark' })
    await expect.poll(colours).toEqual({ lightGround: false, lightText: true })
    await nb.page.locator('#jupyterlab-splash').waitFor({ state: 'detached' })
    // The theme is a setting of the server, which other tests share.
    await nb.command('apputils:change-theme', { theme: 'JupyterLab Light' })
    await expect.poll(colours).toEqual({ lightGround: true, lightText: false })
    await nb.page.locator('#jupyterlab-splash').waitFor({ state: 'detached' })

    const wide = await editor.axes()
    const size = nb.page.viewportSize()
    await nb.page.setViewportSize({ ...size, width: 650 })
    await expect.poll(async () => (await editor.axes()).width).toBeLessThan(500)
    expect(await editor.root.evaluate((root) => root.scrollWidth - root.clientWidth)).toBe(0)
    await nb.page.setViewportSize(size)
    await expect.poll(async () => (await editor.axes()).width).toBe(wide.width)
  })

  test('works by keyboard alone, names every control, and lets no key through to the notebook', async () => {
    const editor = await creek.open()
    const { nb } = creek
    const notebook = () =>
      nb.page.evaluate(() => {
        const { content, model } = window.jupyterapp.shell.currentWidget
        return [
          content.activeCellIndex,
          model.sharedModel.cells.map((cell) => [cell.cell_type, cell.getSource(), cell.execution_count]),
        ]
      })
    const before = await notebook()
    await editor.plot.focus()
    await editor.keys('?')
    expect(await editor.root.getByRole('dialog').innerText()).toMatch(/I\s+Interpolate/)
    await editor.keys('Escape', '/', 'Enter')
    await nb.page.keyboard.type('20')
    await editor.keys('Enter', 'n')
    expect(await editor.message()).toBe('Group 1 of 2: 1 point, 4 Jun 2024 03:00')
    await editor.keys('e', 'ArrowDown', 'ArrowUp', 'Enter')
    await nb.page.keyboard.type('-1')

    const unnamed = await editor.root
      .locator('button, input, select, textarea, [tabindex="0"]')
      .evaluateAll((controls) =>
        controls
          .filter((c) => !(c.getAttribute('aria-label') || c.labels?.[0]?.textContent || c.textContent))
          .map((c) => c.outerHTML),
      )
    expect(unnamed).toEqual([])
    await editor.keys('Enter', '.', 'Shift+ArrowRight', 'Delete')
    expect(await editor.root.locator('.gb-step-sentence').allTextContents()).toEqual([
      expect.stringMatching(/^Added -1 to 2 points/),
      expect.stringMatching(/^Deleted 2 points/),
    ])

    const notebookKeys = [
      'd',
      'd',
      'a',
      'b',
      'x',
      'v',
      'm',
      'r',
      '1',
      'j',
      'ArrowDown',
      '0',
      '0',
      'Escape',
      'Shift+Enter',
      'Control+Enter',
    ]
    for (const key of notebookKeys) await nb.page.keyboard.press(key)
    // Here the control that has the focus goes away.
    await editor.press('Remove step 2')
    await editor.keys('d', 'd', 'Control+z', 'Control+z')
    await editor.press('Remove step 1')
    await editor.keys('d', 'd')
    expect(await notebook()).toEqual(before)
    expect(await nb.page.locator('.jp-Dialog').count()).toBe(0)
  })

  test('opens as a full tab, by its button or its command', async () => {
    const inCell = await creek.open()
    const { nb } = creek
    const small = await inCell.axes()
    for (const open of [
      () => inCell.button('Open in a tab').click(),
      () => nb.command('gaugebook:open-editor-in-tab'),
    ]) {
      await open()
      const inTab = await EditorPage.find(nb.page.locator('.gb-tab'))
      expect((await inTab.axes()).height).toBeGreaterThan(2 * small.height)
      await inTab.clickPoint(at(300), 30)
      await inTab.choose('Edit', 'Enter values')
      expect(await nb.page.locator('.gb-tab').evaluate((tab) => tab.scrollHeight - tab.clientHeight)).toBe(0)
      await nb.command('application:close')
      await nb.page.locator('.gb-tab').waitFor({ state: 'detached' })
      expect(await inCell.selectedCount()).toBe(1)
      await inCell.press('Clear')
    }
  })

  test.each([
    ['[]', 'This series has no points.', 0],
    ['[4.5]', undefined, 1],
    ['[NaN, -9999]', 'Every point here is missing.', 0],
  ])('shows something sensible for the values %s', async (values, words, dots) => {
    const editor = await creek.open(`const dataValues: number[] = ${values}
await edit(new ObservationRecord({ datetimes: dataValues.map((_, n) => ${at(0)} + n * 9e5), dataValues }), { script: false })`)
    expect((await editor.plot.locator('.gb-emptiness').allTextContents())[0]).toBe(words)
    expect(await editor.marks('dots')).toBe(dots)
    await editor.showPanel('Table')
    await editor.edit('Add points', { 'Times and values': '2024-06-02 00:00, 7' })
    expect((await editor.line()).y.at(-1)).toBe(7)
  })

  test('names, units and notes stay text', async () => {
    const [name, unit, note] = [
      '<img src=x onerror="window.ran=1">',
      '<a href="#x">$\\mu$</a>',
      '<b id=bold>x</b> &amp;',
    ]
    const editor = await creek.open(`const marked = ${JSON.stringify({ name, unit })}
await edit(creekOf(marked), { context: [creekOf(marked)], script: false })`)
    await editor.clickPoint(at(300), 30)
    await editor.edit('Change values', { Operation: 'Set to', Value: 20, Note: note })
    expect(await editor.plot.locator('.gb-pane-name').allTextContents()).toEqual(
      Array(2).fill(`${name} (${unit})`),
    )
    expect(await editor.root.locator('.gb-step-note').textContent()).toBe(note)
    const story = await (await editor.hover(at(300), 20)).textContent()
    expect([story.includes(`20 ${unit}`), story.includes(note)]).toEqual([true, true])
    expect(await editor.root.locator('img, a, #bold').count()).toBe(0)
    expect(await editor.page.evaluate(() => window.ran)).toBeUndefined()
  })
})

test('loads its plot and its worker under a base URL, as on JupyterHub', async () => {
  const server = await startServer(['--ServerApp.base_url=/user/technician/'], 'jupyterlab-base-url.log')
  onTestFinished(server.stop)
  const nb = await openNotebook({
    server,
    cells: [
      `import { ObservationRecord, edit } from 'gaugebook'
await edit(new ObservationRecord({ datetimes: [${[0, 1, 2].map(at)}], dataValues: [1, 9, 3] }))`,
    ],
  })
  await nb.run(0)
  const editor = await EditorPage.find(nb.page)
  await editor.clickPoint(at(1), 9)
  await editor.keys('i')
  await editor.saved()
  expect((await editor.line()).y).toEqual([1, 2, 3])
  expect(nb.requests.filter((url) => url.startsWith('http') && !url.startsWith(server.url))).toEqual([])
})
