import { readFileSync } from 'node:fs'
import path from 'node:path'
import { pathToFileURL } from 'node:url'
import { expect, onTestFinished, test } from 'vitest'
import { applyScript } from '../../kernel/engine'
import { temporaryFolder } from '../temporary-folder'
import { screenshot } from './bare-page'
import { launchFirefox } from './firefox.mjs'
import { readCond, SPIKE, writeCondPage } from './written-page'

/** Waits until the editor has drawn all that it was asked to. */
const settled = (page) =>
  page.waitForFunction(async () => {
    const isStill = () =>
      document.querySelector('[data-ready=true][data-working=false] .js-plotly-plot')?._fullLayout
    if (!isStill()) return false
    await new Promise(requestAnimationFrame)
    await new Promise(requestAnimationFrame)
    return !!isStill()
  })

const pixelsOf = (page, places) =>
  page.$eval(
    '.js-plotly-plot',
    (plot, places) => {
      const { xaxis, yaxis } = plot._fullLayout
      const { left, top } = plot.getBoundingClientRect()
      return places.map(([time, value]) => [
        left + xaxis._offset + xaxis.l2p(time),
        top + yaxis._offset + yaxis.l2p(value),
      ])
    },
    places,
  )

test('in Firefox, offline and from disk, an edit outlives a reload and its script gives the same bits in Node', async () => {
  const [downloads, { record, file }] = [temporaryFolder(), await writeCondPage(temporaryFolder())]
  const browser = await launchFirefox({ downloads, width: 1500, height: 900 })
  onTestFinished(() => browser.close())
  const page = await browser.newPage()
  page.setDefaultTimeout(60_000)
  const errors = []
  page.on('pageerror', (error) => errors.push(error.message))
  page.on('dialog', (dialog) => dialog.accept())
  await page.goto(pathToFileURL(file).href)
  await settled(page)
  await page.type('[name=author]', 'Ben')
  await page.click('button[aria-label=Box]')
  await settled(page)
  const [from, to] = await pixelsOf(page, SPIKE)
  await page.mouse.move(...from)
  await page.mouse.down()
  await page.mouse.move(...to, { steps: 3 })
  await page.mouse.up()
  await page.waitForSelector('.gb-count[data-count="1"]')
  await page.click('button[aria-label=Interpolate]')
  await page.waitForSelector('.gb-page-status[data-state=waiting]')
  await page.waitForSelector('.gb-saving[data-state=saved]')
  await page.reload()
  await settled(page)
  await screenshot(page, 'page-firefox-1500')
  await page.setViewport({ width: 900, height: 700 })
  await settled(page)
  await screenshot(page, 'page-firefox-900')
  await page.click('[data-menu=Download]')
  await page.locator('[role=menuitem]').click()

  const downloaded = () =>
    JSON.parse(readFileSync(path.join(downloads, 'simulated-creek.cond.qc.json'), 'utf8'))
  await expect.poll(downloaded).toHaveProperty('operations')
  const replayed = await readCond()
  const report = await applyScript(replayed, downloaded())
  await record.select.above(500).interpolate()
  expect([report.resultMatches, replayed.history.at(-1).author, errors]).toEqual([true, 'Ben', []])
  expect(replayed.dataY.slice()).toEqual(record.dataY.slice())
})
