// The first cell of a notebook whose kernel has been idle, in real JupyterLab, against the first release.
import { cpSync } from 'node:fs'
import path from 'node:path'
import { onTestFinished, test } from 'vitest'
import { packageRoot } from '../../kernel/cli/installation'
import { openNotebook } from '../e2e/notebook'
import { startServer } from '../e2e/server'
import { temporaryFolder } from '../temporary-folder'
import { builtRelease, RELEASE } from './release.mjs'
import { median } from './stopwatch.mjs'

const ROUNDS = 3
const IDLE_MS = 5000

const CELL = `import { edit, readSeries } from 'gaugebook'
const cond = await readSeries('site-year.csv', { column: 'cond', timeZone: '-07:00' })
await edit(cond)`

/** Six variables every 15 minutes. */
function siteYear() {
  const rows = Array.from({ length: 35_040 }, (_, k) => [
    new Date(Date.UTC(2023, 0, 1, 0, 15 * k)).toISOString().slice(0, 16).replace('T', ' '),
    ...[10, 380, 8, 11, 3, 60].map((level) => (level * (1 + 0.1 * Math.sin(k / 15.3))).toFixed(2)),
  ])
  return ['datetime,temp,cond,ph,do,turb,stage', ...rows].join('\n')
}

/** A JupyterLab with the kernel and the extension of one copy of Gaugebook. */
async function serverOf(copy) {
  const argv = [
    process.execPath,
    '--no-force-async-hooks-checks',
    path.join(copy, 'dist/kernel/cli/main.js'),
    'kernel',
    '{connection_file}',
  ]
  const spec = {
    argv,
    display_name: 'Gaugebook (TypeScript)',
    language: 'typescript',
    interrupt_mode: 'message',
  }
  const folder = temporaryFolder({ 'kernels/gaugebook/kernel.json': JSON.stringify(spec) })
  cpSync(path.join(copy, 'dist/labextension'), path.join(folder, 'labextensions/gaugebook'), {
    recursive: true,
  })
  const server = await startServer([], 'first-cell.log', { JUPYTER_PATH: folder })
  onTestFinished(server.stop)
  return server
}

/** Runs in the page. The milliseconds from running the active cell until it has ended, and until the editor is ready. */
async function runAndTime() {
  const start = performance.now()
  const ready = new Promise((resolve) =>
    new MutationObserver(
      () => document.querySelector('.gb-editor[data-ready=true] .js-line') && resolve(),
    ).observe(document.body, { subtree: true, childList: true, attributes: true }),
  )
  const stages = [window.jupyterapp.commands.execute('notebook:run-cell'), ready]
  return Promise.all(stages.map((stage) => stage.then(() => performance.now() - start)))
}

test('the first cell', async () => {
  const servers = [await serverOf(packageRoot), await serverOf(builtRelease())]
  const files = { 'site-year.csv': siteYear() }
  const laps = [[], []]
  // In turns, so that whatever else the machine is doing slows both.
  for (let round = 0; round < ROUNDS; round++)
    for (const [k, server] of servers.entries()) {
      const nb = await openNotebook({ cells: [CELL], files, server, keep: true })
      await nb.select(0)
      await nb.page.waitForTimeout(IDLE_MS)
      laps[k].push(await nb.page.evaluate(runAndTime))
      await nb.close()
    }
  for (const [stage, label] of ['the first cell', 'the editor is ready'].entries()) {
    const [ours, then] = laps.map((times) => median(times.map((lap) => lap[stage])))
    console.log(
      `${label}: ${ours.toFixed(0)} ms against ${then.toFixed(0)} ms in ${RELEASE}, ratio ${(ours / then).toFixed(2)}`,
    )
  }
})
