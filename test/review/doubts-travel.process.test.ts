import { readFileSync, writeFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { edit } from '../../kernel/editor/edit'
import { recordBundle } from '../../kernel/figures/record-view'
import { stationBundle } from '../../kernel/figures/station-view'
import { readSeries, writeSeries } from '../../kernel/files'
import { renderQcReport } from '../../kernel/render-qc-report'
import { Station, writeStation } from '../../kernel/station'
import { gaugebook } from '../e2e/written-page'
import { Notebook } from '../editor/notebook'

const csv = (values) => `time,temp\n${values.map((value, k) => `2024-01-01 0${k}:00,${value}\n`).join('')}`

async function open(notebook, values) {
  writeFileSync(notebook.path('raw.csv'), csv(values))
  const record = await readSeries(notebook.path('raw.csv'), { timeZone: 'UTC' })
  await notebook.run(() => edit(record))
  return record
}

/** A spike is interpolated as the second step, and then the reading beside it is revised. */
async function differing() {
  const first = new Notebook()
  await open(first, [1, 2, 50, 4, 5])
  const page = await first.page()
  await page.add([0], 1)
  await page.series.apply([
    { method: 'SELECTION', args: [[2]] },
    { method: 'INTERPOLATE', args: [] },
  ])
  await page.settle()
  const notebook = first.restart()
  return { notebook, record: await open(notebook, [1, 2, 50, 8, 5]) }
}

const DIFFERS = 'Step 2 (Interpolate) gives another result'

test('a step that differs is named, by one number, wherever the result is shown or written', async () => {
  const { notebook, record } = await differing()
  const station = new Station([record])
  const [out, report] = ['out.csv', 'report.html'].map((name) => notebook.path(name))
  const texts = [recordBundle(record)['text/plain'], stationBundle(station)['text/plain']]
  for (const [data, write] of [
    [record, writeSeries],
    [station, writeStation],
  ]) {
    await expect(write(data, out, { strict: true })).rejects.toThrow(DIFFERS)
    notebook.warnings.length = 0
    await write(data, out)
    await renderQcReport(data, { file: report })
    texts.push(notebook.warnings.join(), readFileSync(report, 'utf8'))
  }
  expect(texts.map((text) => text.includes(DIFFERS))).toEqual(Array(6).fill(true))
  expect(texts[0]).toMatch(/^2\. Interpolated/m)
  expect(texts[3]).toContain('2 steps. The result is in doubt.')

  await record.acceptDoubts()
  await writeSeries(record, out, { strict: true })
  expect(recordBundle(record)['text/plain']).not.toMatch(/doubt/)
})

test('gaugebook apply reports it, and with --strict writes nothing', { timeout: 60_000 }, async () => {
  const { notebook } = await differing()
  const apply = (...flags) =>
    gaugebook(notebook.folder, 'apply', 'raw.temp.qc.json', 'raw.csv', '-o', 'out', ...flags)
  const said = { stdout: '1 file: 1 in doubt.\n', stderr: expect.stringContaining(DIFFERS) }
  await expect(apply('--strict')).rejects.toMatchObject({ code: 5, ...said })
  expect(() => readFileSync(notebook.path('out/raw.csv'))).toThrow('ENOENT')
  expect(await apply()).toEqual(said)
  expect(readFileSync(notebook.path('out/raw.csv'), 'utf8')).toContain('02:00:00Z,5,50')
})
