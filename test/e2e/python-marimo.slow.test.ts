import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { cpSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import net from 'node:net'
import path from 'node:path'
import { expect, it, onTestFinished } from 'vitest'
import { venvPython } from '../../kernel/cli/python'
import { venv } from '../jupyter'
import { temporaryFolder } from '../temporary-folder'
import { EditorPage } from './editor-page'
import { newPage } from './notebook'
import { CREEK, mendSpike, READ, SCRIPT } from './python-job'
import { resultsFolder } from './server'

const NOTEBOOK = `import marimo

app = marimo.App(width="full")


@app.cell
def _():
${READ.replace(/^/gm, '    ')}
    editor = gb.edit(temp)
    editor
    return editor, temp


@app.cell
def _(editor, temp):
    f"After {editor.value['revision']} edits, {temp.select.above(100).count()} spikes"
    return
`

async function freePort() {
  const server = net.createServer().listen(0, '127.0.0.1')
  await once(server, 'listening')
  const { port } = server.address() as net.AddressInfo
  await once(server.close(), 'close')
  return port
}

it('in marimo, an edit is saved, and the cells that use the editor run again', async () => {
  const folder = temporaryFolder()
  cpSync(CREEK, path.join(folder, path.basename(CREEK)))
  writeFileSync(path.join(folder, 'notebook.py'), NOTEBOOK)
  writeFileSync(path.join(folder, '.marimo.toml'), '[runtime]\nauto_instantiate = true\n')
  const port = await freePort()
  const args = ['-m', 'marimo', 'edit', 'notebook.py', '--headless', '--no-token', '--skip-update-check']
  const home = { HOME: folder, XDG_CONFIG_HOME: folder, XDG_STATE_HOME: folder, XDG_CACHE_HOME: folder }
  const marimo = spawn(venvPython(venv), [...args, '--host=127.0.0.1', `--port=${port}`], {
    cwd: folder,
    env: { ...process.env, ...home },
    stdio: ['ignore', 'ignore', 'inherit'],
  })
  onTestFinished(async () => void (marimo.kill() && (await once(marimo, 'exit'))))
  const url = `http://127.0.0.1:${port}/`
  const isUp = () =>
    fetch(`${url}health`).then(
      ({ ok }) => ok,
      () => false,
    )
  await expect.poll(isUp, { timeout: 120_000, interval: 250 }).toBe(true)

  const page = await newPage()
  onTestFinished(async () => {
    mkdirSync(resultsFolder, { recursive: true })
    await page.screenshot({ path: path.join(resultsFolder, 'python-marimo.png') })
    await page.context().browser().close()
  })
  await page.goto(url)
  await page.getByText('After 0 edits, 20 spikes').waitFor()
  const editor = await EditorPage.find(page)
  await mendSpike(editor)
  await page.getByText('After 1 edits, 0 spikes').waitFor()
  expect(readFileSync(path.join(folder, SCRIPT), 'utf8')).toContain('INTERPOLATE')

  await editor.plot.focus()
  await editor.keys('Control+z')
  await page.getByText('After 2 edits, 20 spikes').waitFor()
})
