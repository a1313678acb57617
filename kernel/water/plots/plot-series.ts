import { groupColour, type Mark } from '../../figures/charts/chart'
import type { Figure } from '../../figures/charts/figure'
import { checkOptions } from '../../engine/check-options'
import { Wording } from '../language'
import { PARAMETERS } from '../samples/parameters'
import { Samples, type WaterTable } from '../samples/samples'
import {
  COLUMN_OPTION,
  datedRows,
  figureFor,
  hoverOf,
  nothingToPlot,
  PLOT_OPTIONS,
  type PlotOptions,
} from './plotted'

const MOST_PANELS = 40

/**
 * A parameter against time, with a line for each site. `facet` names a column whose groups get a panel each.
 * A censored value is a hollow point at its limit.
 * @example plotSeries(samples, 'turbidez', { facet: 'ponto' })
 */
export function plotSeries(
  table: WaterTable,
  parametro: string,
  options: PlotOptions & { facet?: string } = {},
): Figure {
  checkOptions('plotSeries', options, { ...PLOT_OPTIONS, facet: COLUMN_OPTION })
  const samples = new Samples('plotSeries', table)
  const words = new Wording(options)
  const [key, facet] = samples.require(parametro, ...(options.facet === undefined ? [] : [options.facet]))
  const heightOf = (row: number): number => {
    const { value, qualifier, limit } = samples.reading(row, key)
    return (qualifier ? limit : value) ?? NaN
  }
  const rows = datedRows(samples)
  if (rows.every((row) => Number.isNaN(heightOf(row)))) throw nothingToPlot(samples, key)
  const censored = (row: number): boolean => !!samples.reading(row, key).qualifier
  const groups = [...samples.groups(facet, rows)]
  if (groups.length > MOST_PANELS)
    throw new RangeError(
      `${samples.placeOf(facet)} has ${groups.length} groups, and the most panels is ${MOST_PANELS}. Plot fewer at a time.`,
    )
  const panels = groups.map(([group, ofGroup], panel) => {
    // One line through several sites would zigzag between them, as if the water did.
    const sites = [...samples.groups('ponto', ofGroup)]
    const marks = sites.flatMap(([site, ofSite], k): Mark[] => {
      const points = { x: ofSite.map((row) => samples.time(row)), y: ofSite.map(heightOf) }
      const style = {
        colour: groupColour(facet ? panel : k),
        name: !facet && sites.length > 1 ? site : undefined,
      }
      return [
        { kind: 'line', ...points, ...style, width: 1.5 },
        {
          kind: 'points',
          ...points,
          ...style,
          hollow: ofSite.map(censored),
          hover: ofSite.map((row) => hoverOf(samples, row, key, words)),
        },
      ]
    })
    return { title: facet && (group || '?'), y: { title: PARAMETERS.get(key)?.unit || key }, marks }
  })
  const notes = [
    rows.some(censored) &&
      words.say(
        'Pontos vazados: valores censurados, no seu limite.',
        'Hollow points: censored values, at their limit.',
      ),
    panels.length > 1 && words.say('Cada painel tem sua escala.', 'Each panel has its own scale.'),
  ]
  const chart = {
    title: words.name(key),
    note: notes.filter(Boolean).join(' ') || undefined,
    x: { timeZone: samples.table.timeZone },
    panels,
  }
  return figureFor(samples, chart, options)
}
