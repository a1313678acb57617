import { cpSync, mkdirSync, mkdtempSync, readFileSync, writeFileSync } from 'node:fs'
import path from 'node:path'
import { chromium } from 'playwright-core'
import { expect, inject, onTestFinished } from 'vitest'
import { executeHeadless, outputText, writeNotebook } from '../jupyter'
import { resultsFolder } from './server'

/**
 * Opens a notebook in JupyterLab, in a new folder and a new browser profile, and waits for its kernel.
 *
 * - `cells`: sources of code cells for a new notebook. Without them, `name` is one of the copied files.
 * - `language`: 'python' for ipykernel.
 * - `files`: `{ name: text or bytes }` to write beside it; `copy`: paths of files to copy beside it.
 * - `browser`: Playwright's context options, such as `timezoneId` or `viewport`.
 * - `server`: a server of the test's own, from `startServer`.
 * - `keep`: true in `beforeAll`, with `close()` in `afterAll`. Otherwise it closes when the test ends.
 */
export async function openNotebook(options) {
  const { cells, name = 'test.ipynb', files = {}, copy = [], server = inject('server') } = options
  const folder = mkdtempSync(path.join(server.root, 'site '))
  for (const file of copy) cpSync(file, path.join(folder, path.basename(file)), { recursive: true })
  for (const [file, content] of Object.entries(files)) writeFileSync(path.join(folder, file), content)
  if (cells) writeNotebook(path.join(folder, name), cells, options.language)

  const notebook = new Notebook(await newPage(options.browser), server, folder, name)
  if (!options.keep)
    onTestFinished(async ({ task }) => {
      if (task.result?.state === 'fail') await notebook.reportFailure(task.name)
      await notebook.close()
    })
  await notebook.open()
  return notebook
}

/** A page in a new browser profile, with Playwright's context options. */
export async function newPage(options) {
  const browser = await chromium.connect(inject('browser'))
  const context = await browser.newContext({ viewport: { width: 1400, height: 1000 }, ...options })
  context.setDefaultTimeout(60_000)
  await context.addInitScript(exposeApp)
  return context.newPage()
}

/**
 * Asks the page for `window.jupyterapp`, so that the server's settings can stay stock. It also skips
 * the check of source extensions, which costs seconds at each load and has none to check.
 */
function exposeApp() {
  new MutationObserver((_, observer) => {
    const config = document.getElementById('jupyter-config-data')
    if (!config?.textContent.trimEnd().endsWith('}')) return
    config.textContent = JSON.stringify({
      ...JSON.parse(config.textContent),
      exposeAppInBrowser: true,
      buildCheck: false,
    })
    observer.disconnect()
  }).observe(document, { childList: true, subtree: true })
}

/** A notebook in a browser. Cells are counted from 0, markdown ones included. */
export class Notebook {
  /** Uncaught exceptions and `console.error` lines of the page. */
  errors = []
  /** The address of everything that the page has asked for. */
  requests = []

  constructor(page, server, folder, name) {
    Object.assign(this, { page, server, folder, file: path.join(folder, name) })
    this.serverPath = `${path.basename(folder)}/${name}`
    page.on('pageerror', (error) => this.errors.push(error.stack ?? error.message))
    page.on('console', (line) => line.type() === 'error' && this.errors.push(line.text()))
    page.context().on('request', (request) => this.requests.push(request.url()))
  }

  /** Loads the page, or loads it again. Each notebook has a workspace of its own. */
  async open() {
    const { url, token } = this.server
    const workspace = path.basename(this.folder).replace(' ', '-')
    await this.page.goto(
      `${url}lab/workspaces/${workspace}/tree/${encodeURI(this.serverPath)}?token=${token}`,
    )
    await this.idle()
    await this.page.locator('#jupyterlab-splash').waitFor({ state: 'detached' })
    await this.page.evaluate(() => window.jupyterapp.shell.collapseLeft())
  }

  /** Saves the notebook and reloads the page. The kernel goes on running. */
  async reload() {
    await this.save()
    await this.open()
  }

  /** Waits until the kernel is connected and has nothing to do. */
  async idle() {
    await this.page.waitForFunction(() => {
      const session = window.jupyterapp?.shell.currentWidget?.sessionContext
      return session?.isReady && session.kernelDisplayStatus === 'idle'
    })
  }

  /** Runs one of JupyterLab's commands to its end. */
  async command(id, args = {}) {
    await this.page.evaluate(
      async ([id, args]) => void (await window.jupyterapp.commands.execute(id, args)),
      [id, args],
    )
  }

  /** The locator of a cell. */
  cell(index) {
    return this.page.locator(`.jp-NotebookPanel:visible .jp-Cell[data-windowed-list-index="${index}"]`)
  }

  /** Makes a cell the active one, and scrolls to it. */
  async select(index) {
    await this.page.evaluate(async (index) => {
      const { content } = window.jupyterapp.shell.currentWidget
      content.deselectAll()
      content.activeCellIndex = index
      await content.scrollToItem(index)
    }, index)
  }

  /** Runs a cell and gives its text. An error in the cell rejects, unless `allowError`. */
  async run(index, { allowError = false } = {}) {
    await this.select(index)
    await this.command('notebook:run-cell')
    const outputs = await this.outputs(index)
    if (!allowError) refuseErrors(outputs, index)
    return outputText(outputs)
  }

  /** Adds a cell at the end, runs it and gives its text. */
  async runNew(source, options) {
    const index = await this.page.evaluate((source) => {
      const { sharedModel } = window.jupyterapp.shell.currentWidget.model
      sharedModel.addCell({ cell_type: 'code', source, metadata: { trusted: true } })
      return sharedModel.cells.length - 1
    }, source)
    return this.run(index, options)
  }

  async setSource(index, source) {
    await this.page.evaluate(
      ([index, source]) =>
        window.jupyterapp.shell.currentWidget.model.sharedModel.cells[index].setSource(source),
      [index, source],
    )
  }

  /** The source of every cell. */
  sources() {
    return this.page.evaluate(() =>
      window.jupyterapp.shell.currentWidget.model.sharedModel.cells.map((cell) => cell.getSource()),
    )
  }

  /** A cell's outputs, as a notebook file holds them. */
  outputs(index) {
    return this.page.evaluate(
      (index) => window.jupyterapp.shell.currentWidget.model.cells.get(index).outputs?.toJSON() ?? [],
      index,
    )
  }

  async text(index) {
    return outputText(await this.outputs(index))
  }

  /** Restart Kernel and Run All Cells, through its dialog. An error in any cell rejects. */
  async restartAndRunAll() {
    await Promise.all([
      this.command('notebook:restart-run-all'),
      this.page.locator('.jp-Dialog .jp-mod-accept').click(),
    ])
    await this.idle()
    for (const index of (await this.sources()).keys()) refuseErrors(await this.outputs(index), index)
  }

  async save() {
    await this.page.evaluate(() => window.jupyterapp.shell.currentWidget.context.save())
  }

  /** Saves the notebook and executes it with nbconvert. Gives each code cell's `{ outputs, text }`. */
  async executeHeadless() {
    await this.save()
    return executeHeadless(this.file, this.server.python)
  }

  /** The text of a file beside the notebook. */
  read(name) {
    return readFileSync(path.join(this.folder, name), 'utf8')
  }

  /** Writes test-results/NAME.png, of the page or of one locator. */
  async screenshot(name, target = this.page) {
    mkdirSync(resultsFolder, { recursive: true })
    await target.screenshot({ path: path.join(resultsFolder, `${name}.png`), timeout: 20_000 })
  }

  async reportFailure(testName) {
    const name = `failed-${testName.replace(/\W+/g, '-').slice(0, 80)}`
    await this.screenshot(name).catch((error) => this.errors.push(`No screenshot: ${error.message}`))
    console.error([`See test-results/${name}.png and jupyterlab.log.`, ...this.errors].join('\n'))
  }

  /** Closes the page and stops its kernels, and fails if the page asked for anything beyond loopback. */
  async close() {
    await this.page.context().browser().close()
    const { url, token } = this.server
    const headers = { authorization: `token ${token}` }
    const sessions = await (await fetch(`${url}api/sessions`, { headers })).json()
    for (const { id, path: file } of sessions)
      if (file.startsWith(path.basename(this.folder)))
        await fetch(`${url}api/sessions/${id}`, { method: 'DELETE', headers })
    expect(this.requests.filter((address) => /^https?:\/\/(?!127\.0\.0\.1[:/])/.test(address))).toEqual([])
  }
}

function refuseErrors(outputs, index) {
  if (outputs.some((output) => output.output_type === 'error'))
    throw new Error(`Cell ${index} failed:\n${outputText(outputs)}`)
}
