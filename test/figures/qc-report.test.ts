import { readFileSync } from 'node:fs'
import path from 'node:path'
import { describe, expect, it } from 'vitest'
import { serializeHistory } from '../../kernel/engine'
import { shareOf } from '../../kernel/figures/qc-tally'
import { renderQcReport } from '../../kernel/render-qc-report'
import { MINUTE, recordOf, START } from '../engine/records'
import { temporaryFolder } from '../temporary-folder'

const rowsOf = (html) =>
  [...html.matchAll(/<tr>(.*?)<\/tr>/g)].map(([, row]) =>
    row
      .split('</td>')
      .slice(0, -1)
      .map((cell) => cell.replace(/<[^>]*>/g, '')),
  )

async function editedRecord(text = 'Ana') {
  const record = recordOf([1, 99, 3, -9999, 5, NaN, 7, 8, 9, 10], { name: text, unit: text, author: text })
  await record.select.at([1, 3]).interpolate({ note: `${text} saw a spike` })
  await record.select.at([1]).add(1)
  await record.select.at([6]).set(0)
  await record.select.at([6]).restore()
  await record.select.at([9]).shift(1, 'm')
  await record.select.at([7, 8]).delete()
  await record.addPoints([[START - MINUTE, 1]])
  return record
}

describe('the review report', () => {
  it('counts each point once, by what became of it', async () => {
    const rows = rowsOf((await renderQcReport(await editedRecord())).html).map((row) => row.slice(0, 3))
    expect(rows.slice(1, 9)).toEqual([
      ['Value unchanged', '5', '50%'],
      ['Value changed', '2', '20%'],
      ['Moved in time', '1', '10%'],
      ['Deleted', '2', '20%'],
      ['Added', '1', '11.11%'],
      ['Flagged, with the value unchanged', '1', '10%'],
      ['Missing before', '2', '20%'],
      ['Missing after', '1', '11.11%'],
    ])
    expect([shareOf(1, 1e6), shareOf(1e6 - 1, 1e6), shareOf(0, 5)]).toEqual(['<0.01%', '>99.99%', '0%'])
  })

  it('lists every step with its points, note and author, and gives the checksums', async () => {
    const record = await editedRecord()
    const rows = rowsOf((await renderQcReport(record)).html)
    const steps = rows.filter((row) => row.length === 6)
    expect(steps).toHaveLength(7)
    expect(steps[0].slice(0, 5)).toEqual([
      '1',
      expect.stringMatching(/^Interpolated 2 points, 1 Jan 2024 00:01 to 00:03/),
      '2',
      'Ana saw a spike',
      'Ana, in code',
    ])
    const { source, result } = serializeHistory(record).gaugebook
    expect(rows.slice(-2)).toEqual([
      ['Source', '10', source.checksum],
      ['Result', '9', result.checksum],
    ])
  })

  it('draws raw against edited, loads nothing, and keeps text as text', async () => {
    const { html } = await renderQcReport(await editedRecord('</title><script>alert(1)</script>'))
    const sources = [...html.matchAll(/(?:src|href)="([^"]*)"/g)].map(([, source]) => source)
    expect(sources.filter((source) => !source.startsWith('data:image/svg+xml;base64,'))).toEqual([])
    const overview = atob(sources[0].split(',')[1])
    expect(overview).toMatch(/edited.*raw/)
    for (const text of [html, overview]) expect(text).not.toContain('<script')
  })

  it('is written to a page, and to nothing else', async () => {
    const folder = temporaryFolder({ 'raw.csv': 'data' })
    const report = await renderQcReport(recordOf([]), { file: path.join(folder, 'a.html'), title: 'July' })
    expect(readFileSync(path.join(folder, 'a.html'), 'utf8')).toBe(`${report}`)
    expect(report.html).toContain('<title>July</title>')
    expect(report.html).not.toMatch(/NaN|undefined/)
    await expect(renderQcReport(recordOf([1]), { file: path.join(folder, 'raw.csv') })).rejects.toThrow(
      /must end in .html/,
    )
    await expect(renderQcReport(recordOf([1]), { path: 'a.html' })).rejects.toThrow(/no option "path"/)
  })

  it('shows in a cell without styling the notebook, and stays small for a long record', async () => {
    const record = recordOf(Array.from({ length: 300_000 }, (_, i) => Math.sin(i)))
    await record.select.at([5]).delete()
    const report = await renderQcReport(record)
    const bundle = report[Symbol.for('Jupyter.display')]()
    expect(bundle['text/html']).not.toContain('<style')
    expect(bundle['text/plain']).toMatch('Of 300,000 raw points, 1 (<0.01%) changed, moved or deleted')
    expect(report.html.length).toBeLessThan(400_000)
  })
})
