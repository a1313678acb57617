import { quantile } from '../../engine/quantile'
import { groupColour, type Mark } from '../../figures/charts/chart'
import type { Figure } from '../../figures/charts/figure'
import { checkOptions } from '../../engine/check-options'
import { Wording } from '../language'
import { Samples, type WaterTable } from '../samples/samples'
import { valuesOf } from '../summary'
import { COLUMN_OPTION, figureFor, hoverOf, nothingToPlot, PLOT_OPTIONS, type PlotOptions } from './plotted'

/** A box for each group of the column `by` (default 'ponto'). Whiskers reach the last value within 1.5 box lengths. */
export function plotBox(
  table: WaterTable,
  parametro: string,
  options: PlotOptions & { by?: string } = {},
): Figure {
  checkOptions('plotBox', options, { ...PLOT_OPTIONS, by: COLUMN_OPTION })
  const samples = new Samples('plotBox', table)
  const words = new Wording(options)
  const [key, by] = samples.require(parametro, options.by ?? 'ponto')
  const valueOf = (row: number): number => samples.reading(row, key).value ?? NaN
  const groups = [...samples.groups(by)]
  const marks = groups.flatMap(([, rows], x): Mark[] => {
    const { values } = valuesOf(samples, rows, key)
    if (values.length === 0) return []
    const [q1, median, q3] = [0.25, 0.5, 0.75].map((p) => quantile(values, p))
    const isFar = (value: number): boolean => value < q1 - 1.5 * (q3 - q1) || value > q3 + 1.5 * (q3 - q1)
    const near = values.filter((value) => !isFar(value))
    const far = rows.filter((row) => isFar(valueOf(row)))
    const colour = groupColour(x)
    return [
      {
        kind: 'box',
        x,
        colour,
        levels: [Math.min(q1, near[0]), q1, median, q3, Math.max(q3, near[near.length - 1])],
      },
      {
        kind: 'points',
        x: far.map(() => x),
        y: far.map(valueOf),
        colour,
        hover: far.map((row) => hoverOf(samples, row, key, words)),
      },
    ]
  })
  if (marks.length === 0) throw nothingToPlot(samples, key)
  const { censored } = valuesOf(samples, samples.indices, key)
  const note =
    censored > 0
      ? words.say(
          `Valores censurados, substituídos ou omitidos: ${censored}.`,
          `Censored values, substituted or left out: ${censored}.`,
        )
      : undefined
  const x = {
    title: by === 'ponto' ? words.say('Ponto', 'Site') : by,
    categories: groups.map(([name]) => name),
  }
  return figureFor(
    samples,
    { title: words.name(key), note, x, panels: [{ y: { title: words.title(key) }, marks }] },
    options,
  )
}
