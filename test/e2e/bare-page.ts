import { readFileSync } from 'node:fs'
import path from 'node:path'
import { expect, onTestFinished } from 'vitest'
import { EditorPage } from './editor-page'
import { newPage } from './notebook'
import { resultsFolder } from './server'

const bundle = (name) => readFileSync(path.resolve(__dirname, `../../dist/browser/${name}.js`), 'utf8')

/** Bytes cross to the page as text. */
const encode = (value) =>
  JSON.stringify(value, (_, item) => {
    const view = item instanceof ArrayBuffer ? new Uint8Array(item) : item
    if (!ArrayBuffer.isView(view)) return item
    return { base64: Buffer.from(view.buffer, view.byteOffset, view.byteLength).toString('base64') }
  })

/** The least that a host does. It is text, since vitest would rewrite `import`. */
const HOST = `async ({ editor, worker, state }) => {
  const decode = (text) =>
    JSON.parse(text, (_, item) => item?.base64 === undefined ? item : Uint8Array.from(atob(item.base64), (c) => c.charCodeAt(0)))
  const { EditorClient, hostFromTexts, mountEditor } = await import(URL.createObjectURL(new Blob([editor], { type: 'text/javascript' })))
  const plotly = async () => (await fetch('plotly.js')).text()
  const client = new EditorClient({ ...hostFromTexts({ worker, plotly }), send: toKernel }, decode(state))
  window.fromKernel = ([method, text]) => client[method](...decode(text))
  const root = document.querySelector('main').attachShadow({ mode: 'open' })
  mountEditor(root.appendChild(document.createElement('div')), client)
}`

/** As wide as a cell's output is in JupyterLab, in a window of 1440 pixels with the file browser open. */
const PAGE =
  '<!doctype html><meta name="color-scheme" content="light dark"><main style="width: 1000px"></main>'

/**
 * Shows the newest editor of a `Notebook` from test/editor in a page with no Jupyter, inside a shadow root, with its
 * worker from a Blob. `edit` runs in the test's own process, so the test can look at its records. It takes a second.
 * `options` are Playwright's context options, or `page` to show it in an earlier editor's page, with that one's storage.
 */
export async function showInBarePage(notebook, { page, ...options } = {}) {
  if (!page) {
    page = await newPage({ viewport: { width: 1440, height: 900 }, ...options })
    const errors = []
    page.on('pageerror', (error) => errors.push(error.stack))
    await page.route('http://127.0.0.1/**', (route) =>
      route.fulfill(
        route.request().url().endsWith('.js')
          ? { body: bundle('plotly') }
          : { body: PAGE, contentType: 'text/html' },
      ),
    )
    await page.exposeFunction('toKernel', (part) => page.comm.receive(part))
    onTestFinished(async ({ task }) => {
      if (task.result?.state === 'fail')
        await screenshot(page, `failed-${task.name.replace(/\W+/g, '-').slice(0, 80)}`)
      await page.context().browser().close()
      expect(errors).toEqual([])
    })
  }
  const comm = notebook.comms.at(-1)
  page.comm = comm
  await page.goto('http://127.0.0.1/')
  let sent = Promise.resolve()
  const call = (method, args) => {
    const deliver = () =>
      page.comm === comm && page.evaluate((call) => window.fromKernel(call), [method, encode(args)])
    // The page may close while a message is on its way.
    sent = sent.then(deliver).catch(() => undefined)
  }
  comm.pages.push({
    inbox: { push: (message) => call('receive', message) },
    setNotices: (notices) => call('setNotices', [notices]),
  })
  await page.evaluate(
    `(${HOST})(${JSON.stringify({ editor: bundle('editor'), worker: bundle('worker'), state: encode(comm.opening) })})`,
  )
  return EditorPage.find(page)
}

/** Writes test-results/NAME.png, of a page or a locator. */
export const screenshot = (target, name) =>
  target.screenshot({ path: path.join(resultsFolder, `${name}.png`) })
