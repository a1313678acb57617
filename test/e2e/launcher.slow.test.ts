import { readFileSync, writeFileSync } from 'node:fs'
import path from 'node:path'
import { expect, inject, it } from 'vitest'
import { contextMenuOf, DATA_FILE, openFolder } from './data-file-job'
import { EditorPage } from './editor-page'

// install.slow.test.ts does the main job from the menu, in JupyterLab and in Notebook 7.
it('the card makes a notebook that runs, the menu is for data files, and neither writes over a notebook', async () => {
  const nb = await openFolder(inject('server'), 'lab/workspaces/launcher/tree')
  const [taken, empty] = ['QC notebook.ipynb', 'empty.csv'].map((name) => path.join(nb.folder, name))
  writeFileSync(taken, 'theirs')
  writeFileSync(empty, '')
  await nb.command('filebrowser:refresh')
  expect(await (await contextMenuOf(nb, 'QC notebook.ipynb')).count()).toBe(0)
  await nb.page.keyboard.press('Escape')
  expect(await (await contextMenuOf(nb, DATA_FILE)).count()).toBe(1)
  await nb.screenshot('launcher')
  await nb.page.keyboard.press('Escape')

  await nb.page.locator('.jp-LauncherCard', { hasText: 'QC notebook' }).click()
  await nb.idle()
  await nb.run(0)
  await nb.run(1)
  expect(Math.max(...(await (await EditorPage.find(nb.page)).line()).y)).toBe(25)
  expect(JSON.parse(nb.read('QC notebook 2.ipynb')).metadata.kernelspec.name).toBe('gaugebook')
  expect(readFileSync(taken, 'utf8')).toBe('theirs')

  await (await contextMenuOf(nb, 'empty.csv')).click()
  await nb.page.locator('.lm-TabBar-tab.lm-mod-current', { hasText: 'empty.ipynb' }).waitFor()
  await nb.idle()
  expect(await nb.run(0, { allowError: true })).toMatch(/empty.csv is empty/)
  expect(nb.errors).toEqual([])
})
