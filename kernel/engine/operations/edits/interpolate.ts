import { Validity, validityOf } from '../../quality-code'
import type { Columns } from '../../series/columns'
import { countOf, type Runs, RunsBuilder } from '../../series/runs'
import type { Series } from '../../series/series'
import { formatTime } from '../../time'
import { counted } from '../../wording'
import { describeDuration, longerThan } from '../duration'
import type { Edit } from '../operation'
import { type Duration, duration, optional } from '../parameters'
import { withoutLocked } from './locks'
import { interpolated, rewriteValues } from './rewrite-values'

/** The value at `time` on the line through points `left` and `right`. The order of operations is qc-utils'. */
export function onLine({ x, y }: Columns, left: number, right: number, time: number): number {
  return x[right] === x[left]
    ? y[left]
    : y[left] + ((time - x[left]) * (y[right] - y[left])) / (x[right] - x[left])
}

/** For each run, the points on its left and right that the line goes through, in the same places as its bounds. */
function neighboursOf(series: Series, runs: Runs): Int32Array {
  const { y, length } = series.columns
  if (series.rules.adjacentNeighbours)
    return Int32Array.from(runs, (bound, k) =>
      k % 2 === 0 ? Math.max(bound - 1, 0) : Math.min(bound, length - 1),
    )

  // A search stops at the next run and takes that run's neighbour, so no point is visited twice.
  const neighbours = new Int32Array(runs.length)
  for (let r = 0, left = -1; r < runs.length; r += 2) {
    const limit = r > 0 ? runs[r - 1] : 0
    let i = runs[r] - 1
    while (i >= limit && series.skips(y[i])) i--
    neighbours[r] = left = i >= limit ? i : left
  }
  for (let r = runs.length - 1, right = -1; r > 0; r -= 2) {
    const limit = r + 1 < runs.length ? runs[r + 1] : length
    let i = runs[r]
    while (i < limit && series.skips(y[i])) i++
    neighbours[r] = right = i < limit ? i : right
    if (right < 0 && neighbours[r - 1] < 0)
      throw new RangeError(
        'Every point is selected or missing, so there is no neighbour to interpolate from.',
      )
    if (right < 0) neighbours[r] = neighbours[r - 1]
    else if (neighbours[r - 1] < 0) neighbours[r - 1] = right
  }
  return neighbours
}

/** The runs that lie in holes no longer than `maxGap`, with their neighbours, and a warning that counts the others. */
function inShortHoles(
  series: Series,
  runs: Runs,
  neighbours: Int32Array,
  maxGap: Duration,
): [Runs, Int32Array, string[]] {
  const { x, length } = series.columns
  const isLong = longerThan(maxGap, series)
  const short = new RunsBuilder()
  const kept: number[] = []
  let holes = 0
  for (let r = 0, last = -1; r < runs.length; r += 2) {
    const [left, right] = neighbours.subarray(r, r + 2)
    // With a neighbour on one side only, the hole reaches to the end of the record.
    const [from, to] = [left < runs[r] ? left : 0, right >= runs[r + 1] ? right : length - 1]
    if (isLong(x[from], x[to])) {
      if (to !== last) holes++
      last = to
    } else {
      short.add(runs[r], runs[r + 1])
      kept.push(left, right)
    }
  }
  const filled = short.finish()
  const warning = `Left ${counted(holes, 'hole')} longer than ${describeDuration(maxGap)} alone, with ${counted(countOf(runs) - countOf(filled))}.`
  return [filled, Int32Array.from(kept), holes > 0 ? [warning] : []]
}

/** The new values are marked okay, so they must not come from a rejected one unnoticed. */
export function rejectedNeighbours({ columns, settings }: Series, neighbours: Int32Array): string[] {
  if (!(columns.qualityBits & Validity.REJECTED)) return []
  const rejected = new Set(neighbours.filter((i) => validityOf(columns.quality[i]) === Validity.REJECTED))
  if (rejected.size === 0) return []
  const [first] = rejected
  return [
    `The new values were drawn from ${counted(rejected.size, 'rejected neighbour')}, first at ${formatTime(columns.x[first], settings.timeZone)}. To draw the line past such points, undo this step and interpolate or delete them first.`,
  ]
}

export const interpolate: Edit<[maxGap?: Duration | null]> = {
  kind: 'edit',
  label: 'Interpolate',
  doc: 'puts each group of points on a straight line, in time, between its neighbours',
  menu: 'Values',
  needsSelection: true,
  parameters: [{ ...optional(duration('maxGap', 'Only holes up to')), extension: true }],
  methods: [
    {
      name: 'interpolate',
      doc: 'Replaces each group of points by a straight line between its neighbours.',
      optionsType: 'InterpolateOptions',
      options: [
        {
          name: 'maxGap',
          doc: 'Leave a hole alone, and count it, if its two neighbours are further apart than this.',
        },
      ],
    },
  ],
  plan({ series, selection, origin }, maxGap) {
    const { runs: open, warnings } = withoutLocked(series, selection.runs)
    const all = neighboursOf(series, open)
    const [runs, neighbours, left] = maxGap ? inShortHoles(series, open, all, maxGap) : [open, all, []]
    const { columns } = series
    const { patch } = rewriteValues(series, runs, interpolated(origin), (i, run) =>
      onLine(columns, neighbours[2 * run], neighbours[2 * run + 1], columns.x[i]),
    )
    return { patch, warnings: [...warnings, ...left, ...rejectedNeighbours(series, neighbours)] }
  },
  describe: (points, maxGap) =>
    `Interpolated ${points}${maxGap ? ` in holes up to ${describeDuration(maxGap)}` : ''}`,
}
