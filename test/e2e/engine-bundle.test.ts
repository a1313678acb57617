import { readFileSync, writeFileSync } from 'node:fs'
import { createServer } from 'node:http'
import path from 'node:path'
import { promisify } from 'node:util'
import { chromium } from 'playwright-core'
import { expect, inject, it, onTestFinished } from 'vitest'
import webpack from 'webpack'
import { ObservationRecord } from '../../kernel/engine'
import { FILTER_CALLS, noisyData } from '../engine/pool-data'
import { temporaryFolder } from '../temporary-folder'

/** `gaugebook/engine` as a user's bundler would take it: from the build, with no loader and no shim. */
async function bundle() {
  const folder = temporaryFolder()
  writeFileSync(
    path.join(folder, 'entry.js'),
    `self.engine = require(${JSON.stringify(path.resolve('dist/kernel/engine'))})`,
  )
  const stats = await promisify(webpack)({
    mode: 'none',
    entry: path.join(folder, 'entry.js'),
    output: { path: folder },
  })
  expect(stats.compilation.errors).toEqual([])
  return readFileSync(path.join(folder, 'main.js'))
}

const ISOLATION = {
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Embedder-Policy': 'require-corp',
}

it('the engine runs in a plain bundle: on workers in an isolated page, inline in any other, alike', async () => {
  const script = await bundle()
  const server = createServer(({ url }, response) => {
    const type = url === '/engine.js' ? 'text/javascript' : 'text/html'
    response.writeHead(200, {
      'Content-Type': `${type}; charset=utf-8`,
      ...(url === '/isolated' && ISOLATION),
    })
    response.end(url === '/engine.js' ? script : '<script src="/engine.js"></script>')
  })
  await promisify(server.listen).call(server, 0, '127.0.0.1')
  onTestFinished(() => server.close().closeAllConnections())

  const digest = (indices) => indices.reduce((hash, index) => Math.imul(hash, 31) ^ index, indices.length)
  const record = new ObservationRecord(noisyData(700_000))
  const expected = []
  for (const call of FILTER_CALLS) expected.push(digest(await record.dispatch(...call)))

  const browser = await chromium.connect(inject('browser'))
  onTestFinished(() => browser.close())
  const page = await browser.newPage()
  for (const [address, mode] of [
    ['isolated', 'worker'],
    ['ordinary', 'inline'],
  ]) {
    await page.goto(`http://127.0.0.1:${server.address().port}/${address}`)
    // Measure, then leave a cached profile that favours workers for the next load of the page.
    const profile = await page.evaluate(`engine.runBenchmarks().then((profile) => {
      localStorage.setItem('gaugebook.calibration', JSON.stringify({ ...profile, inlineThroughput: 1 }))
      return profile
    })`)
    expect(profile.workerThroughput > 0).toBe(mode === 'worker')
    await page.reload()
    const results = await page.evaluate(`(async () => {
      const record = new engine.ObservationRecord((${noisyData})(700000))
      const results = []
      for (const call of ${JSON.stringify(FILTER_CALLS)})
        results.push([(${digest})(await record.dispatch(...call)), record.history[0].execution.mode])
      return results
    })()`)
    expect(results).toEqual(expected.map((hash) => [hash, mode]))
  }
})
