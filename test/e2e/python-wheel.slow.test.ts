// The wheel, built from a git URL and installed outside the checkout, with no Node on the PATH. npm and pip are
// offline, and use what fetch-packages.mjs has downloaded. GAUGEBOOK_WHEEL may name a wheel that is already built.
import { execFile } from 'node:child_process'
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, realpathSync } from 'node:fs'
import { rmSync, symlinkSync } from 'node:fs'
import { tmpdir } from 'node:os'
import path from 'node:path'
import { promisify } from 'node:util'
import { unzipSync } from 'fflate'
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest'
import { findPython, venvPython } from '../../kernel/cli/python'
import { executeHeadless, runPython, writeNotebook } from '../jupyter'
import { onPath } from './chromium.mjs'
import { EditorPage } from './editor-page'
import { OFFLINE } from './fetch-packages.mjs'
import { launchFirefox } from './firefox.mjs'
import { gitUrlOfCheckout } from './git-url'
import { openNotebook } from './notebook'
import { AROUND_SPIKE, CREEK, DIGEST, mendSpike, READ, SCRIPT } from './python-job'
import { startServer } from './server'

const run = promisify(execFile)
let outside, wheel, python, server

/** A folder for the PATH with the few programs that pip and npm need, since Node may share theirs. */
function toolsFolder() {
  const folder = path.join(outside, 'tools')
  mkdirSync(folder)
  for (const name of ['git', 'sh', 'env', 'uname'])
    for (const file of onPath(name).filter(existsSync).slice(0, 1)) symlinkSync(file, path.join(folder, name))
  return folder
}

beforeAll(async () => {
  outside = realpathSync(mkdtempSync(path.join(tmpdir(), 'gaugebook río ')))
  const inVenv = path.join(outside, 'Python é')
  const PATH = [path.dirname(venvPython(inVenv)), toolsFolder()].join(path.delimiter)
  python = { inVenv, cwd: outside, env: { ...OFFLINE, PATH, GAUGEBOOK_NODE: '' } }
  const [command, ...args] = findPython()
  await run(command, [...args, '-m', 'venv', inVenv])
  const pip = (...args) => runPython(['-m', 'pip', '--quiet', '--disable-pip-version-check', ...args], python)
  wheel = process.env.GAUGEBOOK_WHEEL
  if (!wheel) {
    await pip('wheel', '--no-deps', await gitUrlOfCheckout(outside))
    wheel = path.join(
      outside,
      readdirSync(outside).find((name) => name.endsWith('.whl')),
    )
  }
  await pip('install', '--no-compile', `${wheel}[lab]`)
  server = await startServer([], 'jupyterlab-wheel.log', python.env, inVenv)
}, 900_000)

afterAll(async () => {
  await server?.stop()
  rmSync(outside, { recursive: true, force: true })
})

it('is pure Python, and carries the notices of what it bundles', () => {
  expect(wheel).toMatch(/-py3-none-any\.whl$/)
  const files = unzipSync(readFileSync(wheel), { filter: ({ name }) => /dist-info.*NOTICES/.test(name) })
  const notices = Buffer.from(Object.values(files)[0]).toString()
  for (const name of ['plotly.js-dist', 'preact', 'zeromq', 'tslab', 'luxon', '@tslab/typescript-for-tslab'])
    expect(notices).toMatch(new RegExp(`^${name} \\d`, 'm'))
})

it('has paths that leave room within the 260 characters that Windows allows', () => {
  const tooLong = unzipSync(readFileSync(wheel), { filter: ({ name }) => name.length > 130 })
  expect(Object.keys(tooLong)).toEqual([])
})

it('brings the command, and finds nothing to mend', async () => {
  const command = path.join(path.dirname(venvPython(python.inVenv)), 'gaugebook')
  const options = { cwd: outside, env: { PATH: python.env.PATH, HOME: outside } }
  expect((await run(command, ['doctor'], options)).stdout).toMatch(/Nothing to mend/)
  expect((await run(command, ['inspect', CREEK], options)).stdout).toMatch(/5,628/)
})

it('a spike lassoed under ipykernel gives the same values after a restart, in nbconvert and in TypeScript', async () => {
  const cells = [`${READ}\ngb.edit(temp)`, DIGEST]
  const nb = await openNotebook({ cells, language: 'python', copy: [CREEK], server })
  await nb.run(0)
  await mendSpike(await EditorPage.find(nb.page))
  const mended = await nb.run(1)
  expect(parseFloat(mended)).toBeLessThan(100)
  const saved = nb.read(SCRIPT)
  expect(await nb.runNew('import shutil\nprint(shutil.which("node"), "site-packages" in gb.__file__)')).toBe(
    'None True',
  )

  await nb.restartAndRunAll()
  expect(await nb.text(1)).toBe(mended)
  await nb.select(0)
  expect(await (await EditorPage.find(nb.page)).history()).toEqual([expect.stringMatching(/Interpolated 20/)])
  const [picture, headless] = await nb.executeHeadless()
  expect(headless.text).toBe(mended)
  expect(picture.text).toMatch(/Interpolated 20/)

  const inTypeScript = path.join(nb.folder, 'typescript.ipynb')
  writeNotebook(inTypeScript, [
    `import { edit, readSeries } from 'gaugebook'
import { createHash } from 'node:crypto'
const temp = await readSeries('simulated-creek.csv', { column: 'temp', timeZone: '-07:00' })
await edit(temp)`,
    `console.log(createHash('sha256').update(temp.dataX.slice()).update(temp.dataY.slice()).digest('hex'))`,
  ])
  expect((await executeHeadless(inTypeScript, python))[1].text).toBe(mended.split(' ')[1])
  expect(nb.read(SCRIPT)).toBe(saved)
  expect(nb.errors).toEqual([])
})

it('a station, its review page and a figure work from Python', async () => {
  const cells = [
    'import gaugebook as gb\nsite = gb.read_station("simulated-creek.csv", time_zone="-07:00")\ngb.edit(site)',
    'gb.water.plot_series(gb.water.wq_demo(), "od")',
  ]
  const nb = await openNotebook({ cells, language: 'python', copy: [CREEK], server })
  await nb.run(0)
  const editor = await EditorPage.find(nb.page)
  expect(await editor.panes()).toEqual(['temp', 'cond', 'do', 'stage'])
  await editor.filter('Stuck values')
  await editor.press('Delete')
  await editor.saved()
  await nb.screenshot('python-station')
  await editor.choose('Script', 'Save as one HTML page')
  await editor.root.getByText('Wrote simulated-creek.review.html').waitFor()
  await editor.choose('Script', 'Copy to cell')
  await expect.poll(() => nb.sources()).toHaveLength(3)
  await nb.run(1)
  expect(await nb.runNew('len(site["temp"]), len(site["temp"].history)')).toBe('(5608, 2)')

  await nb.run(2)
  await nb.cell(2).locator('.js-plotly-plot').waitFor()
  expect(nb.errors).toEqual([])
})

it('the editor works in Firefox', async () => {
  const folder = path.join(server.root, 'firefox')
  cpSync(CREEK, path.join(folder, path.basename(CREEK)))
  writeNotebook(path.join(folder, 'test.ipynb'), [`${READ}\ngb.edit(temp)`], 'python')
  const firefox = await launchFirefox({ height: 1100 })
  onTestFinished(() => firefox.close())
  const page = await firefox.newPage()
  page.setDefaultTimeout(120_000)
  await page.goto(`${server.url}lab/tree/firefox/test.ipynb?token=${server.token}`)
  await page.waitForFunction(() => document.body.innerText.includes('(ipykernel) | Idle'))
  await page.waitForSelector('#jupyterlab-splash', { hidden: true })
  await page.locator('.jp-NotebookPanel-toolbar [data-command="notebook:run-cell-and-select-next"]').click()
  const plot = await page.waitForSelector('.gb-editor[data-ready=true][data-working=false] .js-plotly-plot')
  await page.locator('.gb-editor button[aria-label=Lasso]').click()
  const [first, ...others] = await plot.evaluate((plot, places) => {
    plot.scrollIntoView({ block: 'center' })
    const { xaxis, yaxis } = plot._fullLayout
    const { left, top } = plot.getBoundingClientRect()
    const along = ({ range: [low, high], _length }, value) => ((value - low) / (high - low)) * _length
    return places.map(([time, value]) => [
      left + xaxis._offset + along(xaxis, time),
      top + yaxis._offset + yaxis._length - along(yaxis, value),
    ])
  }, AROUND_SPIKE)
  await page.mouse.move(...first)
  await page.mouse.down()
  for (const pixel of others) await page.mouse.move(...pixel, { steps: 3 })
  await page.mouse.up()
  await page.waitForSelector('.gb-count[data-count="20"]')
  await page.keyboard.press('i')
  const script = path.join(folder, SCRIPT)
  await expect.poll(() => existsSync(script) && readFileSync(script, 'utf8')).toMatch(/INTERPOLATE/)
})
