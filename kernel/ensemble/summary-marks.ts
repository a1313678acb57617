import { quantile } from '../engine/quantile'
import type { Band, Mark } from '../figures/charts/chart'
import { extent, mean } from '../figures/statistics'
import { type Ensemble, valuesAt } from './ensemble'
import { thinned } from './run-marks'

const MOST_POINTS = 2000

/** A long band as its outline over each stretch, so that it never looks narrower than it is. */
function thinnedBand(band: Band): Band {
  const { length } = band.x
  if (length <= MOST_POINTS) return band
  const stretch = Math.ceil((2 * length) / MOST_POINTS)
  const [x, low, high]: number[][] = [[], [], []]
  for (let start = 0; start < length; start += stretch) {
    const end = Math.min(start + stretch, length)
    const [least, most] = extent(
      [band.low, band.high].map((edge) => Array.prototype.slice.call(edge, start, end)),
    )
    x.push(band.x[start], band.x[end - 1])
    low.push(least, least)
    high.push(most, most)
  }
  return { ...band, x, low, high }
}

/** The quantile bands and the mean, each over the runs that have a value at that step. */
export function summaryMarks(
  ensemble: Ensemble,
  bands: readonly (readonly [number, number])[],
  withMean: boolean,
): { marks: Mark[]; warnings: string[] } {
  const { x, runs } = ensemble
  const empty = (): Float64Array => new Float64Array(x.length).fill(NaN)
  const means = empty()
  const edges = bands.map(() => [empty(), empty()])
  let fewest = runs.length
  for (let step = 0; step < x.length; step++) {
    const values = valuesAt(ensemble, x[step])
    if (values.length === 0) continue
    fewest = Math.min(fewest, values.length)
    means[step] = mean(values)
    if (bands.length > 0) values.sort()
    for (const [k, band] of bands.entries())
      for (const side of [0, 1]) edges[k][side][step] = quantile(values, band[side])
  }
  const percent = (p: number): number => Number((p * 100).toPrecision(6))
  const marks: Mark[] = bands.map(([from, to], k) =>
    thinnedBand({
      kind: 'band',
      x,
      low: edges[k][0],
      high: edges[k][1],
      colour: `rgba(40,140,230,${(0.45 - 0.25 * (to - from)).toFixed(2)})`,
      name: `${percent(from)} to ${percent(to)}%`,
    }),
  )
  if (withMean)
    marks.push({
      kind: 'line',
      ...thinned(x, means, MOST_POINTS),
      colour: '#0a6cff',
      width: 2.5,
      name: 'Mean',
      hover: true,
    })
  const partial = fewest < runs.length && marks.length > 0
  return {
    marks,
    warnings: partial
      ? [
          `Some runs have missing values: in places the mean and any bands rest on only ${fewest} of the ${runs.length} runs.`,
        ]
      : [],
  }
}
