import type { Bars, Chart } from '../../figures/charts/chart'
import type { Figure } from '../../figures/charts/figure'
import { groupBy } from '../../figures/statistics'
import { checkOptions } from '../../engine/check-options'
import { sampleText } from '../conama/text'
import { classOf, IQA_CLASSES } from '../indices/classes'
import { type Rating, ratingsOf } from '../indices/iqa'
import { Wording } from '../language'
import { Samples, type WaterTable } from '../samples/samples'
import { figureFor, nothingToPlot, PLOT_OPTIONS, type PlotOptions } from './plotted'

/** Each site's bars stand together, in time order. */
export function iqaChart(samples: Samples, ratings: Rating[], words: Wording): Chart {
  const sites = [...groupBy(ratings, ({ row }) => samples.text(row, 'ponto'))]
  const most = Math.max(...sites.map(([, group]) => group.length))
  const pitch = 0.84 / most
  const bars = sites.flatMap(([, group], site) =>
    group
      .toSorted((a, b) => (samples.time(a.row) || Infinity) - (samples.time(b.row) || Infinity) || 0)
      .map((rating, k) => ({ ...rating, x: site + (k - (group.length - 1) / 2) * pitch })),
  )
  const marks = IQA_CLASSES.toReversed().flatMap((grade): Bars[] => {
    const own = bars.filter(({ value }) => classOf(IQA_CLASSES, value) === grade)
    const name = words.say(grade.label, grade.en)
    const hover = own.map(({ row, value, estimate }) => [
      sampleText(samples, row),
      `IQA ${words.number(value)}, ${name}${estimate ? words.say(' (estimativa)', ' (estimate)') : ''}`,
    ])
    return own.length > 0
      ? [
          {
            kind: 'bars',
            name,
            colour: grade.colour,
            x: own.map(({ x }) => x),
            y: own.map(({ value }) => value),
            width: 0.88 * pitch,
            hover,
          },
        ]
      : []
  })
  const estimates = ratings.filter(({ estimate }) => estimate).length
  const notes = [
    most > 1 &&
      samples.has('data') &&
      words.say('Uma barra por amostra, em ordem de data.', 'A bar for each sample, in order of date.'),
    estimates > 0 && `${words.say('Estimativas', 'Estimates')}: ${estimates}/${ratings.length}.`,
  ]
  return {
    title: words.say('IQA por ponto', 'IQA by site'),
    note: notes.filter(Boolean).join(' ') || undefined,
    x: { categories: sites.map(([site]) => site) },
    panels: [{ y: { title: 'IQA', range: [0, 100] }, marks }],
  }
}

/**
 * Bars of the IQA by site and date, coloured by class.
 * @example plotIqa(iqa(samples))
 */
export function plotIqa(table: WaterTable, options: PlotOptions = {}): Figure {
  checkOptions('plotIqa', options, PLOT_OPTIONS)
  const samples = new Samples('plotIqa', table)
  samples.require('ponto', 'IQA')
  const ratings = ratingsOf(samples)
  if (ratings.length === 0) throw nothingToPlot(samples, 'IQA')
  return figureFor(samples, iqaChart(samples, ratings, new Wording(options)), options)
}
