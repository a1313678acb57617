import { summarize, summarizeRuns } from '../engine/plot'
import { engineOf, type ObservationRecord } from '../engine/record'
import { oneRun } from '../engine/series/runs'
import { type Chart, groupColour, type Mark } from '../figures/charts/chart'
import { titleOf } from '../figures/record-picture'
import { extent } from '../figures/statistics'
import type { DifferingPoint } from './differing-spans'

const WIDTH = 900
const MOST_MARKS = 2000

/** Evenly chosen, but with the ends of each span, so that no difference goes unseen beside a long one. */
function thinned(spans: DifferingPoint[][]): DifferingPoint[] {
  const every = Math.ceil(spans.reduce((count, span) => count + span.length, 0) / MOST_MARKS)
  const kept = spans.flatMap((span) => span.filter((_, k) => k % every === 0 || k === span.length - 1))
  const again = Math.ceil(kept.length / (4 * MOST_MARKS))
  return kept.filter((_, k) => k % again === 0)
}

/** Two results over each other, and below them by how much they differ. */
export function comparisonChart(
  results: ObservationRecord[],
  names: readonly [string, string],
  spans: DifferingPoint[][],
): Chart {
  const series = results.map((result) => engineOf(result).series)
  const { raw, settings } = series[0]
  const [from, to] = extent([raw.x, ...series.map(({ columns }) => columns.x)])
  const view = from <= to ? { from: from - 1, to: to + 1, width: WIDTH } : { from: 0, to: 1, width: WIDTH }
  const lines = series.map((one) => summarize(one, view))
  const measured = summarizeRuns({ ...raw, noDataValue: settings.noDataValue }, oneRun(0, raw.x.length), view)
  // Fitted to the results, so that an error code which both removed does not flatten them.
  const [low, high] = extent(lines.map(({ y }) => y))
  const room = (high - low) * 0.07 || 1
  const points = thinned(spans)
  const marks = (name: string, colour: number, y: (point: DifferingPoint) => number): Mark[] => {
    const shown = points.filter((point) => Number.isFinite(y(point)))
    const x = shown.map(({ time }) => time)
    return x.length > 0
      ? [{ kind: 'points', name, colour: groupColour(colour), x, y: shown.map(y), hover: true }]
      : []
  }
  const amount = ({ values }: DifferingPoint): number => values[0] - values[1]
  return {
    title: `${titleOf(results[0])}: ${names[0]} and ${names[1]}`,
    x: { timeZone: settings.timeZone, range: [view.from, view.to] },
    panelHeight: 190,
    panels: [
      {
        y: { range: low <= high ? [low - room, high + room] : undefined },
        marks: [
          { kind: 'line', name: 'raw', colour: '#bbbbbb', width: 1, x: measured.x, y: measured.y },
          ...[1, 0].map((k): Mark => {
            const { x, y } = lines[k]
            return {
              kind: 'line',
              name: names[k],
              colour: groupColour(k),
              width: k ? 2.6 : 1.1,
              x,
              y,
              hover: true,
            }
          }),
        ],
      },
      {
        title: `${names[0]} minus ${names[1]}`,
        y: {},
        marks: [
          ...marks('another value', 4, (point) => amount(point) || NaN),
          ...marks('kept or flagged otherwise', 2, (point) => (amount(point) ? NaN : 0)),
        ],
      },
    ],
  }
}
