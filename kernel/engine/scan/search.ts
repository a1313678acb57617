import { throwIfInterrupted } from '../host'
import { shouldUseWorker } from '../pool/decision'
import { scanOnPool } from '../pool/pool'
import { isShared } from '../pool/shared-memory'
import type { Selection } from '../series/selection'
import type { IndexSpan, Series } from '../series/series'
import { PIECE_SIZE, type Pieces, type Scan, scanPieces } from './scans'

/** What a block's summary says of its points: that none match, that all do, or that they must be read. */
export type Judge = (block: number) => 'none' | 'all' | 'read'

let workersAllowed = true

/** Runs a filter for a caller that cannot wait: no search in `work` gives a promise. */
export function withoutWorkers<T>(work: () => T): T {
  workersAllowed = false
  try {
    return work()
  } finally {
    workersAllowed = true
  }
}

/**
 * The points in `span` that `scan` finds, reading only the blocks whose summaries leave it open. The result is a
 * promise if there is enough left to read that workers are quicker.
 */
export function search(
  series: Series,
  span: IndexSpan,
  scan: Scan,
  judge: Judge,
): Selection | Promise<Selection> {
  const { columns } = series
  const { pieces, toRead } = plan(series, span, scan, judge)
  const inline = (): Selection => ({ runs: scanPieces(scan, columns, pieces, throwIfInterrupted) })
  // A scan for runs reads only some points, though never less than a cache line at a time.
  const datasetSize = scan.kind === 'run' ? toRead / Math.max(1, (scan.times - 1) / 8) : toRead
  if (
    !workersAllowed ||
    !isShared(columns.y) ||
    !shouldUseWorker('VALUE_THRESHOLD', { datasetSize }).useWorker
  )
    return inline()
  // Workers only read, so when one dies nothing is lost but time.
  return scanOnPool(scan, columns, pieces).then((runs) => ({ runs, byWorkers: true }), inline)
}

function plan(
  { blocks }: Series,
  [start, end]: IndexSpan,
  scan: Scan,
  judge: Judge,
): { pieces: Pieces; toRead: number } {
  const { starts } = blocks
  // A piece of a scan for runs also reads `times` points either side, which must not be most of the work.
  const most = scan.kind === 'run' ? Math.max(PIECE_SIZE, 8 * scan.times) : PIECE_SIZE
  const pieces: number[] = []
  let toRead = 0
  for (let b = blocks.blockOf(start); start < end && starts[b] < end; b++) {
    const verdict = judge(b)
    if (verdict === 'none') continue
    const from = Math.max(start, starts[b])
    const to = Math.min(end, starts[b + 1])
    const mustRead = verdict === 'read' ? 1 : 0
    toRead += mustRead * (to - from)
    const last = pieces.length - 3
    if (last >= 0 && pieces[last + 1] === from && pieces[last + 2] === mustRead && to - pieces[last] <= most)
      pieces[last + 1] = to
    else pieces.push(from, to, mustRead)
  }
  return { pieces: new Uint32Array(pieces), toRead }
}
