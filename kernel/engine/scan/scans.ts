/**
 * The loops that filters run over points that the summaries cannot rule out. Each is written out by hand, because
 * a callback for each point would cost several times the test itself. A `Scan` is plain data, so a worker can run it.
 * WebAssembly SIMD would save at most 15 ms on 10 million points, which is not worth a second copy of each loop.
 */
import type { Rows } from '../series/rows'
import { type Runs, RunsBuilder } from '../series/runs'
import { type Limits, MOST_SLACK, settleOn } from './limits'

interface ValueScan extends Limits {
  readonly kind: 'value'
  readonly sentinel: number
  readonly selectsMissing: boolean
}

/** Looks one point back, so it must start above index 0. */
interface ChangeScan extends Limits {
  readonly kind: 'change' | 'rate'
  /** A change that misses this only by rounding counts as equal to it. NaN for none. */
  readonly limit: number
  readonly sentinel: number
}

/** Looks one point back, so it must start above index 0. */
interface GapScan {
  readonly kind: 'gap'
  readonly longerThan: number
}

/** Runs of at least `times` equal values, `times` being 2 or more, counted from `first` up to `stop`. */
interface RunScan {
  readonly kind: 'run'
  readonly times: number
  readonly sentinel: number
  readonly first: number
  readonly stop: number
}

export type Scan = ValueScan | ChangeScan | GapScan | RunScan

/** Stretches of points in ascending order, packed as `[start, end, mustRead, …]`. One not to be read matches whole. */
export type Pieces = Uint32Array

/** The most points in a piece that must be read. */
export const PIECE_SIZE = 8192

export type ScanColumns = Pick<Rows, 'x' | 'y'>

export function scanPieces(scan: Scan, { x, y }: ScanColumns, pieces: Pieces, poll?: () => void): Runs {
  const found = new RunsBuilder()
  for (let p = 0; p < pieces.length; p += 3) {
    const start = pieces[p]
    const end = pieces[p + 1]
    if (p % 96 === 0) poll?.()
    if (!pieces[p + 2]) found.add(start, end)
    else if (scan.kind === 'run') scanRuns(scan, y, start, end, found)
    else if (scan.kind === 'gap') scanGaps(scan, x, start, end, found)
    else {
      let count = scan.kind === 'value' ? scanValues(scan, y, start, end) : scanChanges(scan, y, start, end)
      if (count % 2 === 1) bounds[count++] = end
      found.addAll(bounds, count)
    }
  }
  return found.finish()
}

/**
 * Where matching starts and stops within a piece. On noisy data a branch on each match is mispredicted half the
 * time, so the next two loops have none: they always write a bound, and keep it only if the outcome changed.
 */
const bounds = new Uint32Array(PIECE_SIZE + 2)

function scanValues(scan: ValueScan, y: Float64Array, start: number, end: number): number {
  const { below, above, equal, sentinel } = scan
  const selectsMissing = +scan.selectsMissing
  let count = 0
  for (let i = start; i < end; i++) {
    const value = y[i]
    let match = +(value <= below) | +(value >= above) | +(value === equal)
    if (value !== value || value === sentinel) match = selectsMissing
    bounds[count] = i
    count += (count ^ match) & 1
  }
  return count
}

function scanChanges(scan: ChangeScan, y: Float64Array, start: number, end: number): number {
  const { below, above, equal, sentinel } = scan
  const relative = scan.kind === 'rate'
  const { limit } = scan
  const near = MOST_SLACK * Math.abs(limit)
  let count = 0
  let before = y[start - 1]
  for (let i = start; i < end; i++) {
    const value = y[i]
    let change = relative ? (value - before) / Math.abs(before) : value - before
    if (Math.abs(change - limit) <= near)
      change = settleOn(
        limit,
        change,
        (Math.abs(value) + Math.abs(before)) / (relative ? Math.abs(before) : 1),
      )
    let match = +(change <= below) | +(change >= above) | +(change === equal)
    if (value === sentinel || before === sentinel) match = 0
    bounds[count] = i
    count += (count ^ match) & 1
    before = value
  }
  return count
}

function scanGaps(
  { longerThan }: GapScan,
  x: Float64Array,
  start: number,
  end: number,
  found: RunsBuilder,
): void {
  for (let i = start; i < end; i++) if (x[i] - x[i - 1] > longerThan) found.add(i - 1, i + 1)
}

/**
 * The next probe, from `i` on, that may be in three equal values. In rounded readings equal pairs are common, and to
 * branch on each would be mispredicted. `i` is 2 or more.
 */
function nextTriple(y: Float64Array, i: number, to: number, stride: number): number {
  for (; i + 1 < to; i += stride) {
    const value = y[i]
    if (+(value === y[i - 1]) & (+(value === y[i - 2]) | +(value === y[i + 1]))) break
  }
  return i
}

function scanRuns(scan: RunScan, y: Float64Array, start: number, end: number, found: RunsBuilder): void {
  const { times, sentinel } = scan
  // Whether a point is in a long enough run is settled within `times - 1` points either side of it.
  const reach = times - 1
  const from = Math.max(scan.first, start - reach)
  const to = Math.min(scan.stop, end + reach)
  // Such a run holds `reach` equal pairs in a row, so probing that often cannot miss it.
  for (let i = from + reach; i < to; i += reach) {
    if (times > 2) i = nextTriple(y, i, to, reach)
    if (i >= to) break
    const value = y[i]
    if (value !== y[i - 1] || value === sentinel) continue
    let first = i - 1
    while (first > from && y[first - 1] === value) first--
    while (i + 1 < to && y[i + 1] === value) i++
    if (i + 1 - first >= times) found.add(Math.max(first, start), Math.min(i + 1, end))
  }
}
