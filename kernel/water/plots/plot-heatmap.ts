import * as v from 'valibot'
import { type Cells, RAMP, type Range } from '../../figures/charts/chart'
import type { Figure } from '../../figures/charts/figure'
import { extent, groupBy, mean } from '../../figures/statistics'
import { checkOptions } from '../../engine/check-options'
import { Wording } from '../language'
import { PARAMETERS } from '../samples/parameters'
import { readingText, Samples, type WaterTable } from '../samples/samples'
import { numericKeys } from '../summary'
import { datedRows, figureFor, nothingToPlot, PLOT_OPTIONS, type PlotOptions } from './plotted'

/** Options of `plotHeatmap`. */
export interface HeatmapOptions extends PlotOptions {
  /** Colours by 'value' (default), or within each 'parameter' from its lowest to its highest, which suits mixed units. */
  scale?: 'value' | 'parameter'
}

/**
 * Tiles of date by parameter. It takes a long table with `data`, `parametro` and `valor`, or samples as they are.
 * Samples that share a tile are averaged.
 */
export function plotHeatmap(table: WaterTable, options: HeatmapOptions = {}): Figure {
  checkOptions('plotHeatmap', options, {
    ...PLOT_OPTIONS,
    scale: v.picklist(['value', 'parameter'], "'value' or 'parameter'"),
  })
  const samples = new Samples('plotHeatmap', table)
  const words = new Wording(options)
  const long = samples.has('parametro') || samples.has('valor')
  if (long) samples.require('data', 'parametro', 'valor')
  const keys = long ? ['valor'] : numericKeys(samples).filter((key) => PARAMETERS.has(key))
  const entries = datedRows(samples).flatMap((row) =>
    keys
      .map((key) => ({
        day: samples.text(row, 'data').slice(0, 10),
        name: long ? samples.text(row, 'parametro') : key,
        ...samples.reading(row, key),
      }))
      .filter(({ value }) => value !== null),
  )
  if (entries.length === 0) throw nothingToPlot(samples, 'valor')
  const days = [...new Set(entries.map(({ day }) => day))]
  // Rows are drawn from the bottom up.
  const rows = [...groupBy(entries, ({ name }) => name)].reverse().map(([name, ofName]) => {
    const byDay = groupBy(ofName, ({ day }) => day)
    const tiles = days.map((day) => byDay.get(day) ?? [])
    return { name, tiles, means: tiles.map((tile) => mean(tile.map(({ value }) => value!))) }
  })
  const relative = options.scale === 'parameter'
  const values = rows.flatMap(({ means }) => {
    const [low, high] = extent([means])
    return relative
      ? means.map((value) => (high > low ? (100 * (value - low)) / (high - low) : value - low + 50))
      : means
  })
  const hover = rows.flatMap(({ name, tiles, means }) =>
    tiles.map((tile, k) => {
      if (tile.length === 0) return []
      const value =
        tile.length > 1
          ? `${words.number(means[k])} (n = ${tile.length})`
          : readingText(tile[0], (number) => words.exact(number))
      return [days[k], `${long ? name : words.title(name)}: ${value}`]
    }),
  )
  const [low, high] = extent([values])
  const range: Range = relative ? [0, 100] : [low, high > low ? high : low + 1]
  const title = relative
    ? words.say('% da amplitude do parâmetro', "% of the parameter's range")
    : words.say('Valor', 'Value')
  const cells: Cells = {
    kind: 'cells',
    xRange: [-0.5, days.length - 0.5],
    yRange: [-0.5, rows.length - 0.5],
    columns: days.length,
    values,
    hover,
    scale: { title, range, stops: RAMP },
  }
  const notes = [
    rows.some(({ tiles }) => tiles.some(({ length }) => length > 1)) &&
      words.say('Média das amostras de cada dia.', "The mean of each day's samples."),
    entries.some(({ qualifier }) => qualifier) &&
      words.say('Inclui valores censurados.', 'Includes censored values.'),
  ]
  const chart = {
    title: words.say('Parâmetros por data', 'Parameters by date'),
    note: notes.filter(Boolean).join(' ') || undefined,
    x: { categories: days },
    panels: [{ y: { categories: rows.map(({ name }) => name) }, marks: [cells] }],
    panelHeight: Math.max(200, 28 * rows.length),
  }
  return figureFor(samples, chart, options)
}
