import { copyFileSync, mkdtempSync, readdirSync, rmSync } from 'node:fs'
import path from 'node:path'
import { expect, onTestFinished } from 'vitest'
import { EditorPage } from './editor-page'
import { newPage, Notebook } from './notebook'

const STEM = "Río O'Hara ${1} #2"
export const DATA_FILE = `${STEM}.csv`
const DAY = 86_400_000

/** Shows a new folder that holds the simulated creek, at `route`: 'lab/tree', or Notebook 7's 'tree'. */
export async function openFolder(server, route, browser) {
  const folder = mkdtempSync(path.join(server.root, 'año '))
  copyFileSync(
    path.resolve(__dirname, '../../examples/data/simulated-creek.csv'),
    path.join(folder, DATA_FILE),
  )
  const view = new Notebook(await newPage(browser), server, folder, `${STEM}.ipynb`)
  onTestFinished(async ({ task }) => {
    view.page = view.page.context().pages().at(-1)
    if (task.result?.state === 'fail') await view.reportFailure(task.name)
    await view.close()
  })
  await view.page.goto(
    `${server.url}${route}/${encodeURIComponent(path.basename(folder))}?token=${server.token}`,
  )
  await view.page.locator('.jp-DirListing-item', { hasText: DATA_FILE }).waitFor()
  await view.page.locator('#jupyterlab-splash').waitFor({ state: 'detached' })
  return view
}

export async function contextMenuOf({ page }, name) {
  await page.locator('.jp-DirListing-item', { hasText: name }).click({ button: 'right' })
  await page.getByRole('menuitem', { name: 'Rename' }).waitFor()
  return page.getByRole('menuitem', { name: 'Open in QC notebook' })
}

/** The main job as a newcomer does it: from the data file's menu, to a result that a restart gives again. */
export async function mendFromTheMenu(view, { inNewTab = false } = {}) {
  const item = await contextMenuOf(view, DATA_FILE)
  const [tab] = await Promise.all([inNewTab && view.page.context().waitForEvent('page'), item.click()])
  const nb = tab ? new Notebook(tab, view.server, view.folder, `${STEM}.ipynb`) : view
  await nb.idle()
  expect((await nb.sources())[0]).toContain("columns: ['temp', 'cond', 'do', 'stage']")

  await nb.run(0)
  await nb.run(1)
  const editor = await EditorPage.find(nb.page)
  await editor.press('Fit values to view')
  const evening = Date.UTC(2024, 6, 9, 21)
  await editor.lasso([
    [evening - 3 * DAY, 8200],
    [evening + 3 * DAY, 8200],
    [evening + 3 * DAY, 5000],
    [evening - 3 * DAY, 5000],
  ])
  await expect.poll(() => editor.selectedCount()).toBe(20)
  await editor.press('Interpolate')
  await editor.saved()
  await nb.run(2)
  const result = `${STEM}.clean.csv`
  const written = nb.read(result)
  const values = written
    .trim()
    .split('\n')
    .slice(1)
    .map((line) => Number(line.split(',')[1]))
  expect([values.length, Math.max(...values)]).toEqual([5628, 24.81])

  rmSync(path.join(nb.folder, result))
  await nb.restartAndRunAll()
  expect(nb.read(result)).toBe(written)
  expect(
    readdirSync(nb.folder)
      .filter((name) => /\.(ipynb|json)$/.test(name))
      .sort(),
  ).toEqual([`${STEM}.ipynb`, 'Río_O_Hara_1_2.temp.qc.json'])
  return nb
}
