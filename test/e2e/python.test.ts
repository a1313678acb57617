import { expect, it } from 'vitest'
import { EditorPage } from './editor-page'
import { openNotebook } from './notebook'
import { CREEK, DIGEST, mendSpike, READ, SCRIPT } from './python-job'

// python-wheel.slow.test.ts has the restart, nbconvert and the other hosts.
it('the editor in a Python notebook saves its edits and its picture, and outlives a reload', async () => {
  const cells = [READ, 'editor = gb.edit(temp)\neditor', DIGEST]
  const browser = { permissions: ['clipboard-read', 'clipboard-write'] }
  const nb = await openNotebook({ cells, language: 'python', copy: [CREEK], browser })
  await nb.run(0)
  await nb.run(1)
  await mendSpike(await EditorPage.find(nb.page))
  // No waiting here: a cell that is run straight after an edit must see it.
  const mended = await nb.run(2)
  expect(parseFloat(mended)).toBeLessThan(100)
  expect(nb.read(SCRIPT)).toContain('INTERPOLATE')
  await expect.poll(() => nb.text(1)).toMatch(/Interpolated 20 points/)
  expect(await nb.outputs(1)).toHaveLength(1)
  expect(await nb.runNew('editor.revision')).toBe('1')

  await nb.runNew('temp.select.at([0]).add(1, note="From code")')
  await nb.reload()
  expect(nb.read('test.ipynb').length).toBeLessThan(100_000)
  await nb.select(1)
  let editor = await EditorPage.find(nb.page)
  await expect.poll(() => editor.history()).toHaveLength(2)
  await editor.root.locator('.gb-step').first().hover()
  await editor.press('Copy step 1 as code')
  await nb.page.getByText('Copied the step as code').waitFor()
  expect(await nb.page.evaluate(() => navigator.clipboard.readText())).toMatch(
    /^temp\.select\.during\("2024-[^"]*", "2024-[^"]*"\)\.interpolate\(\)\n$/,
  )
  await nb.screenshot('python-editor')

  await nb.run(1)
  await nb.command('gaugebook:open-editor-in-tab')
  editor = await EditorPage.find(nb.page.locator('.gb-tab'))
  expect(await nb.page.locator('.gb-tab .gb-fill').count()).toBe(1)
  expect(await editor.history()).toHaveLength(2)
  await nb.screenshot('python-editor-tab')
  await editor.press('Box')
  await nb.command('application:close')
  await nb.page.locator('.gb-tab').waitFor({ state: 'detached' })

  await nb.runNew('gb._process.current().child.kill()')
  await nb.select(1)
  await nb.page.getByText('The next call starts another').waitFor()
  await nb.screenshot('python-editor-stopped')
  expect(await nb.run(2, { allowError: true })).toMatch(/EngineStopped/)
  await nb.run(0)
  await nb.run(1)
  expect(await (await EditorPage.find(nb.page)).history()).toEqual([expect.stringMatching(/Interpolated 20/)])
  expect(await nb.run(2)).toBe(mended)
  expect(nb.errors).toEqual([])
})
