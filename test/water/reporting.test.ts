import { readFileSync } from 'node:fs'
import path from 'node:path'
import { describe, expect, it } from 'vitest'
import {
  generateAnalysis,
  iqa,
  plotBox,
  plotHeatmap,
  plotIqa,
  plotMap,
  plotSeries,
  renderReport,
  resumeWq,
  trendWq,
  wqDemo,
} from '../../kernel/water'
import { studentTail } from '../../kernel/water/trends'
import { bundleOf, tracesNamed, unpacked } from '../figures/traces'
import { temporaryFolder } from '../temporary-folder'

const daily = (key, cells, more) =>
  cells.map((cell, k) => ({ ponto: 'A', data: `2025-01-0${k + 1}`, [key]: cell, ...more }))
const AWKWARD = '<img src=x> $&'
const awkward = () => wqDemo().rows.map((row) => (row.ponto === 'P3' ? { ...row, ponto: AWKWARD } : row))

it('summarises groups, skipping what is missing and counting what is censored', () => {
  expect(resumeWq([...daily('dbo', [1, '<4', 6, null]), { ponto: 'B', dbo: 5 }]).rows).toEqual([
    { ponto: 'A', n: 4, dbo_mean: 3, dbo_median: 2, dbo_sd: Math.sqrt(7), dbo_censored: 1 },
    { ponto: 'B', n: 1, dbo_mean: 5, dbo_median: 5, dbo_sd: null, dbo_censored: 0 },
  ])
  expect(() => resumeWq([{ ph: 7 }])).toThrow('no column "ponto", "mes"')
})

it('fits trends, with the p-values of a t table', () => {
  for (const [t, freedom] of [
    [12.7062, 1],
    [4.3027, 2],
    [3.1824, 3],
    [2.2281, 10],
    [2.0452, 29],
  ])
    expect(studentTail(t, freedom)).toBeCloseTo(0.05, 4)
  // With four points, p is 1 − |r|, and here r is 0.8.
  expect(trendWq(daily('od', [1, 3, 2, 4])).rows).toMatchObject([
    { inclinacao_por_dia: 0.8, p_valor: expect.closeTo(0.2, 9), significativa: false },
  ])
  expect(trendWq(daily('od', [1, 2, 3, 4])).rows[0].significativa).toBe(true)
  expect(trendWq(daily('od', [1, 2, 3])).length).toBe(0)
})

describe('the narrative', () => {
  it('has five paragraphs for a troubled river, in either language', () => {
    const english = generateAnalysis(wqDemo(), {
      language: 'en',
      ambiente: 'lotico',
      contexto: { river: 'Rio Claro' },
    })
    expect(english).toHaveLength(5)
    expect(english[0]).toMatch(
      /^Rio Claro\. Over 20 samples.*best mean was at site P1.*worst at site P3.*In 20 samples the IQA is an estimate/,
    )
    expect(english[1]).toMatch(/Site with the most: P3.*too little data to decide: 4/)
    expect(english[2]).toMatch(/^Steepest trends: Turbidity at site P2, \+0\.\d+ NTU a day \(significant/)
    expect(english[4]).toMatch(/sewage.*organic load.*erosion/)
    expect(generateAnalysis(wqDemo(), { incluirTendencia: false })).toEqual([
      expect.stringContaining('o IQA médio foi'),
      expect.stringContaining('classe 2'),
      expect.stringContaining('desvio padrão'),
      expect.stringContaining('Recomenda-se'),
    ])
  })

  it('claims compliance only where it was shown, and no IQA from part of its variables', () => {
    const paragraphs = (cell, options) =>
      generateAnalysis(daily('dbo', [cell]), { language: 'en', ...options })
    expect(paragraphs(2)).toEqual([
      expect.stringContaining('not computed'),
      expect.stringContaining('meets it'),
      expect.stringContaining('too few'),
    ])
    expect(paragraphs('<9')[1]).toMatch(/no single sample proves.*undecided/)
    expect(paragraphs(2, { classeConama: 'especial' })[1]).toContain('no numeric limit applies')
  })
})

describe('plots', () => {
  it('draws a censored value hollow, at its limit, and a panel for each facet', () => {
    const [, points] = plotSeries(daily('dbo', [3, '<2']), 'DBO').data
    expect(points).toMatchObject({
      x: ['2025-01-01 00:00', '2025-01-02 00:00'],
      y: [3, 2],
      marker: { symbol: ['circle', 'circle-open'] },
    })
    expect(plotSeries(wqDemo(), 'od', { facet: 'ponto' }).layout.annotations.map(({ text }) => text)).toEqual(
      ['P1', 'P2', 'P3', 'P4', 'Cada painel tem sua escala.'],
    )
    expect(() => plotSeries(wqDemo(), 'chumbo')).toThrow('no column "chumbo"')
  })

  it('draws a box with its outlier', () =>
    expect(plotBox(daily('dbo', [1, 2, 3, 4, 50]), 'dbo').data).toMatchObject([
      { lowerfence: [1], q1: [2], median: [3], q3: [4], upperfence: [4] },
      { y: [50] },
    ]))

  it('tiles a long table or a wide one', () => {
    const long = [
      ...daily('valor', [1, 3], { parametro: 'od' }),
      ...daily('valor', [10], { parametro: 'ph' }),
      ...daily('valor', [2], { parametro: 'od' }),
    ]
    expect(unpacked(plotHeatmap(long).data[0].z)).toEqual([10, NaN, 1.5, 3])
    expect(unpacked(plotHeatmap(daily('od', [4, 5, 8]), { scale: 'parameter' }).data[0].z)).toEqual([
      0, 25, 100,
    ])
  })

  it('colours bars by class', () => {
    const figure = plotIqa(daily('iqa', [79, 80, 10]))
    expect(['Boa', 'Ótima', 'Péssima'].map((name) => tracesNamed(figure, name)[0].y)).toEqual([
      [79],
      [80],
      [10],
    ])
    expect(figure.layout.yaxis.range).toEqual([0, 100])
  })

  it('maps each place once, by its latest sample, and drops bad coordinates with a warning', () => {
    const rows = [
      ...daily('iqa', [10, 90], { lat: -12, lon: -38 }).reverse(),
      { lat: 95, lon: 0 },
      { lat: '12°S', lon: 0 },
    ]
    const map = plotMap(rows, { colorBy: 'iqa', tiles: false })
    const { sites, legend, tiles } = bundleOf(map)['application/vnd.gaugebook.map.v1+json']
    expect(sites).toEqual([
      {
        latitude: -12,
        longitude: -38,
        name: 'A',
        colour: legend.entries[0].colour,
        rows: [
          ['A', '2025-01-01', '10'],
          ['A', '2025-01-02', '90'],
        ],
      },
    ])
    expect([legend.entries[0].label, tiles]).toEqual(['Ótima', undefined])
    expect(map.warnings.join()).toMatch(/left out 2 rows.*row 3, row 4/)
    expect(() => plotMap(rows.slice(2), { tiles: false })).toThrow('no row has a latitude')
    expect(() => plotMap(rows, { tiles: 'Stamen' })).toThrow('tiles must be')
  })

  it('keeps text as text', () => {
    const table = iqa(awkward())
    for (const { data, layout, svg } of [
      plotSeries(table, 'od'),
      plotSeries(table, 'od', { facet: 'ponto' }),
      plotBox(table, 'od'),
      plotIqa(table),
      plotMap(table, { colorBy: 'ponto', tiles: false }),
    ]) {
      expect(JSON.stringify([data, layout]) + svg).not.toContain('<img')
      expect(svg).toContain('&lt;img src=x&gt;')
    }
  })
})

describe('the report', () => {
  it('is one page with every section, and no script or address to fetch', async () => {
    const outputDir = path.join(temporaryFolder(), 'new')
    const file = await renderReport(awkward(), { outputDir, language: 'en', meta: { river: AWKWARD } })
    expect(file).toBe(path.join(outputDir, 'wq_report.html'))
    const html = readFileSync(file, 'utf8')
    expect(html.match(/(?<=<h2>)[^<]+/g)).toEqual([
      'Context',
      'Data summary',
      'Compliance: class 2',
      'IQA by site',
      'Analysis',
      'Processing notes',
    ])
    expect(html).toContain('<svg')
    expect(html).not.toMatch(/<img|<script|<link|href=/)
  })

  it('fills a template', async () => {
    const outputDir = temporaryFolder({ 'ours.html': '<b>{{title}}</b>{{ iqa }}', 'bad.html': '{{map}}' })
    const render = (name, more) =>
      renderReport(wqDemo(), {
        outputDir,
        template: path.join(outputDir, name),
        meta: { rio: AWKWARD },
        ...more,
      })
    expect(readFileSync(await render('ours.html'), 'utf8')).toMatch(
      /^<b>Qualidade da água: &lt;img src=x&gt; \$&amp;<\/b><section><h2>IQA por ponto/,
    )
    await expect(render('bad.html')).rejects.toThrow('has {{map}}')
    await expect(render('ours.html', { outputFile: 'ours.html' })).rejects.toThrow(
      'would replace its template',
    )
    await expect(render('ours.html', { outputFile: 'samples.csv' })).rejects.toThrow('must end in .html')
  })
})

it('keeps the report of very many samples short, and says what it leaves out', async () => {
  const [first] = wqDemo().rows
  const rows = Array.from({ length: 2100 }, (_, k) => ({
    ...first,
    ponto: `P${k % 3}`,
    dbo: 6 + k,
    turbidez: 200,
  }))
  const file = await renderReport(rows, { outputDir: temporaryFolder(), language: 'en', altitude: 0 })
  const page = readFileSync(file, 'utf8')
  expect(page).toMatch(/Of the 4,200 results.*worst for each site.*>2,103<.*A bar for each site/s)
  expect(page.length).toBeLessThan(50_000)
})
