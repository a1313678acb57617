import { mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import path from 'node:path'
import { expect, inject, test } from 'vitest'
import { describeShared, sharedPath } from '../shared-data'
import { contextMenuOf, openFolder } from './data-file-job'
import { EditorPage } from './editor-page'
import { Notebook } from './notebook'

const VARIABLES = ['temp', 'cond', 'ph', 'do', 'turb', 'stage']
/** The files state no zone, so they are read as UTC. */
const time = (text) => Date.parse(`${text}Z`)

/** The raw columns of Main Street from one day to another, as a logger's download. */
function download(from, to) {
  const [header, ...rows] = readFileSync(sharedPath('data/logan-river/MainStreet2019.csv'), 'utf8').split(
    /\r?\n/,
  )
  const kept = ['datetime', ...VARIABLES].map((name) => header.split(',').indexOf(name))
  const cut = (line) => kept.map((k) => line.split(',')[k]).join(',')
  return [header, ...rows.filter((row) => row >= from && row < to)].map(cut).join('\n')
}

describeShared('a station, month after month', () => {
  test('a second download leaves the bytes of the approved month unchanged', async () => {
    const server = inject('server')
    const view = await openFolder(server, 'lab/tree', { viewport: { width: 1440, height: 900 } })
    const add = (name, text) => writeFileSync(path.join(view.folder, 'main street', name), text)
    mkdirSync(path.join(view.folder, 'main street'))
    add('sonde b.csv', download('2019-07-30', '2019-08-20'))
    add('sonde c.csv', download('2019-08-18', '2019-09-01'))
    await view.command('filebrowser:refresh')
    await (await contextMenuOf(view, 'main street')).click()
    const nb = new Notebook(view.page, server, view.folder, 'main street.ipynb')
    await nb.idle()
    await nb.run(0)
    await nb.run(1)

    let editor = await EditorPage.find(nb.page)
    expect(await editor.panes()).toEqual(VARIABLES)
    expect((await editor.root.boundingBox()).height).toBeLessThanOrEqual(780)
    expect(await editor.marks('download')).toBe(2)
    await editor.clickPane('cond')
    await editor.band(time('2019-08-15T06:00'), time('2019-08-21T06:00'))
    const failed = await editor.selectedCount()
    expect(failed).toBeGreaterThan(500)
    await editor.choose('Apply to', 'All variables')
    await nb.screenshot('station-first-month')
    await editor.edit('Mark quality', { Verdict: 'Rejected', Note: 'The sonde failed' })
    await editor.keys('Escape')
    await editor.press('Approve…')
    await editor.fill({ Note: 'August' })
    await editor.press('Apply')
    await editor.saved()
    await nb.run(2)
    const august = nb.read('main street.clean.csv')
    const steps = await nb.runNew(
      'for (const { history } of site) console.log(history.flatMap((s) => (s.note ? s.description : [])).join())',
    )
    expect(steps.match(new RegExp(`Marked ${failed} points rejected.*,Approved`, 'g'))).toHaveLength(6)

    // It overlaps August by ten days, and its name sorts first.
    add('sonde a.csv', download('2019-08-21', '2019-10-01'))
    await nb.restartAndRunAll()
    const both = nb.read('main street.clean.csv')
    expect(both.slice(0, august.length)).toBe(august)
    expect(both.trimEnd().split('\n').at(-1)).toMatch(/^2019-09-27T15:00/)

    await nb.select(1)
    editor = await EditorPage.find(nb.page)
    const { from, to } = await editor.axes()
    expect([from, to].map((end) => new Date(end).toISOString().slice(0, 10))).toEqual([
      '2019-08-29',
      '2019-09-28',
    ])
    expect(await editor.root.locator('.gb-notice').allTextContents()).toEqual([])
    expect(await editor.marks('approved')).toBe(6)
    expect((await editor.root.boundingBox()).height).toBeLessThanOrEqual(780)

    // An edit that reaches back into August changes only September.
    await editor.band(time('2019-08-30T12:00'), time('2019-09-02T00:00'))
    await editor.keys('Shift+A', 'Delete')
    expect(await editor.message()).toMatch(/^Deleted.*Skipped \d+ approved points/)
    await editor.saved()
    for (const theme of ['Dark', 'Light']) {
      await nb.command('apputils:change-theme', { theme: `JupyterLab ${theme}` })
      await nb.page.locator(`[data-gb-theme=${theme.toLowerCase()}]`).waitFor()
      await nb.page.locator('#jupyterlab-splash').waitFor({ state: 'detached' })
      await nb.screenshot(`station-second-month-${theme.toLowerCase()}`)
    }
    await nb.run(2)
    const edited = nb.read('main street.clean.csv')
    expect(edited).not.toBe(both)
    expect(edited.slice(0, august.length)).toBe(august)
  })
})
