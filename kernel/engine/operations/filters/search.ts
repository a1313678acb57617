import { throwIfInterrupted } from '../../host'
import { RunsBuilder } from '../../series/runs'
import type { Selection } from '../../series/selection'
import type { IndexSpan, Series } from '../../series/series'
import { runScan, type Scan } from './scans'

/** What a block's summary says of its points: that none match, that all do, or that they must be read. */
export type Verdict = 'none' | 'all' | 'read'

/** The points in `span` that `scan` finds, reading only the blocks whose summaries leave it open. */
export function search(
  series: Series,
  [start, end]: IndexSpan,
  scan: Scan,
  judge: (block: number) => Verdict,
): Selection {
  const { blocks, columns } = series
  const { starts } = blocks
  const found = new RunsBuilder()
  for (let b = blocks.blockOf(start); start < end && starts[b] < end; b++) {
    if (b % 1024 === 0) throwIfInterrupted()
    const verdict = judge(b)
    if (verdict === 'none') continue
    const from = Math.max(start, starts[b])
    const to = Math.min(end, starts[b + 1])
    if (verdict === 'all') found.add(from, to)
    else runScan(scan, columns, from, to, found)
  }
  return { runs: found.finish() }
}
