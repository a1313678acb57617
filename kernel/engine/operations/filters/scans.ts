/**
 * The loops that filters run over points that the summaries cannot rule out. Each is written out by hand, because
 * a callback for each point would cost several times the test itself. A `Scan` is plain data.
 */
import type { Rows } from '../../series/rows'
import type { RunsBuilder } from '../../series/runs'
import type { Limits } from './limits'

interface ValueScan extends Limits {
  readonly kind: 'value'
  readonly sentinel: number
  readonly selectsMissing: boolean
}

interface ChangeScan extends Limits {
  readonly kind: 'change' | 'rate'
  readonly sentinel: number
}

interface GapScan {
  readonly kind: 'gap'
  readonly longerThan: number
}

export type Scan = ValueScan | ChangeScan | GapScan

/** Adds what `scan` finds in `[start, end)`. All but a value scan look one point back, so need `start` above 0. */
export function runScan(
  scan: Scan,
  rows: Pick<Rows, 'x' | 'y'>,
  start: number,
  end: number,
  found: RunsBuilder,
): void {
  if (scan.kind === 'value') scanValues(scan, rows.y, start, end, found)
  else if (scan.kind === 'gap') scanGaps(scan, rows.x, start, end, found)
  else scanChanges(scan, rows.y, start, end, found)
}

function scanValues(scan: ValueScan, y: Float64Array, start: number, end: number, found: RunsBuilder): void {
  const { below, above, equal, sentinel, selectsMissing } = scan
  for (let i = start; i < end; i++) {
    const value = y[i]
    const isMissing = value !== value || value === sentinel
    if (isMissing ? selectsMissing : value <= below || value >= above || value === equal) found.add(i, i + 1)
  }
}

function scanChanges(
  scan: ChangeScan,
  y: Float64Array,
  start: number,
  end: number,
  found: RunsBuilder,
): void {
  const { below, above, equal, sentinel } = scan
  const relative = scan.kind === 'rate'
  let before = y[start - 1]
  for (let i = start; i < end; i++) {
    const value = y[i]
    const change = relative ? (value - before) / Math.abs(before) : value - before
    if ((change <= below || change >= above || change === equal) && value !== sentinel && before !== sentinel)
      found.add(i, i + 1)
    before = value
  }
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
