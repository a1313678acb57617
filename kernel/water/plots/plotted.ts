/** What the plots share: which rows can be drawn, and how a sample is described. */
import * as v from 'valibot'
import { counted } from '../../engine/wording'
import type { Chart } from '../../figures/charts/chart'
import { type Figure, figureOf } from '../../figures/charts/figure'
import { sampleText } from '../conama/text'
import { LANGUAGE_OPTIONS, type LanguageOptions, type Wording } from '../language'
import { readingText, type Samples } from '../samples/samples'

/** Options of every plot. */
export interface PlotOptions extends LanguageOptions {
  title?: string
}

export const COLUMN_OPTION = v.string("a column's name")
export const PLOT_OPTIONS = { ...LANGUAGE_OPTIONS, title: v.string('text') }

/** The rows that have a date, in time order. */
export function datedRows(samples: Samples): number[] {
  samples.require('data')
  const rows = samples.indices.filter((row) => !Number.isNaN(samples.time(row)))
  const undated = samples.table.length - rows.length
  if (undated > 0) samples.warn(`${samples.caller} left out ${counted(undated, 'row')} with no date.`)
  return rows.sort((a, b) => samples.time(a) - samples.time(b))
}

export const nothingToPlot = (samples: Samples, key: string): Error =>
  new Error(`${samples.placeOf(key)} has no values to plot.`)

export const hoverOf = (samples: Samples, row: number, key: string, words: Wording): string[] => [
  sampleText(samples, row),
  `${words.title(key)}: ${readingText(samples.reading(row, key), (value) => words.exact(value))}`,
]

/** The samples have shown their warnings already. */
export const figureFor = (samples: Samples, chart: Chart, { title = chart.title }: PlotOptions): Figure =>
  Object.assign(figureOf({ ...chart, title }), { warnings: samples.warnings })
