import { type Remote, wrap } from 'comlink'
import type { Pieces, Scan, ScanColumns } from '../scan/scans'
import { type Runs, RunsBuilder } from '../series/runs'
import type { Thread } from './platform'
import { platform } from './platform.node'
import type { scanner } from './scanner'
import { canShare } from './shared-memory'

/** Scans are bound by memory bandwidth well before this. */
const MOST_WORKERS = 8

/** After this many failed scans in a row, workers evidently cannot run here. */
const MOST_FAILURES = 3

/**
 * A worker keeps the memory that it was shown alive until it next collects garbage, which may be never. So one that
 * has seen this many bytes of columns other than the present ones is replaced.
 */
const MOST_STALE_BYTES = 256e6

class PoolWorker {
  private readonly thread: Thread
  private readonly remote: Remote<typeof scanner>
  private readonly waiting = new Set<(error: Error) => void>()
  private readonly seen = new WeakSet<object>()
  private seenBytes = 0
  alive = true

  constructor() {
    this.thread = platform.startThread(() => this.stop())
    this.remote = wrap(this.thread.endpoint)
  }

  isWornOut(columns: ScanColumns): boolean {
    const present = this.seen.has(columns.y.buffer) ? bytesOf(columns) : 0
    return this.waiting.size === 0 && this.seenBytes - present > MOST_STALE_BYTES
  }

  scan(scan: Scan, columns: ScanColumns, pieces: Pieces): Promise<Runs> {
    if (!this.seen.has(columns.y.buffer)) this.seenBytes += bytesOf(columns)
    this.seen.add(columns.y.buffer)
    return new Promise((resolve, reject) => {
      this.waiting.add(reject)
      const done = (): void => {
        this.waiting.delete(reject)
        this.thread.hold(this.waiting.size > 0)
      }
      void this.remote(scan, columns, pieces).finally(done).then(resolve, reject)
      this.thread.hold(true)
    })
  }

  stop(): void {
    this.alive = false
    this.thread.stop()
    for (const reject of this.waiting) reject(new Error('A worker stopped.'))
    this.waiting.clear()
  }
}

const bytesOf = ({ x, y }: ScanColumns): number => x.buffer.byteLength + y.buffer.byteLength

const workers: PoolWorker[] = []
let failures = 0

/** How many workers a scan is shared among. */
export const poolSize = (): number => Math.min(platform.cores(), MOST_WORKERS)

/** Why the pool cannot be used, if it cannot. */
export function poolObstacle(): string | undefined {
  if (!canShare()) return 'There is no SharedArrayBuffer here.'
  if (failures >= MOST_FAILURES) return 'Workers do not run here.'
  return undefined
}

/** Shares a scan among persistent workers, which start on first use. Rejects if one of them dies. */
export async function scanOnPool(scan: Scan, { x, y }: ScanColumns, pieces: Pieces): Promise<Runs> {
  const columns = { x, y }
  try {
    const parts = await Promise.all(
      share(pieces, poolSize()).map(async (part, k) => {
        if (workers[k]?.isWornOut(columns)) workers[k].stop()
        if (!workers[k]?.alive) workers[k] = new PoolWorker()
        return workers[k].scan(scan, columns, part)
      }),
    )
    failures = 0
    const found = new RunsBuilder(parts.reduce((sum, part) => sum + part.length, 0))
    for (const part of parts) found.addAll(part, part.length)
    return found.finish()
  } catch (error) {
    failures++
    throw error
  }
}

/** Cuts the pieces into `count` parts with about as much to read in each. */
function share(pieces: Pieces, count: number): Pieces[] {
  const workOf = (p: number): number => pieces[p + 2] * (pieces[p + 1] - pieces[p])
  let total = 0
  for (let p = 0; p < pieces.length; p += 3) total += workOf(p)
  let p = 0
  let dealt = 0
  return Array.from({ length: count }, (_, k) => {
    const first = p
    for (; p < pieces.length && (k === count - 1 || dealt < (total * (k + 1)) / count); p += 3)
      dealt += workOf(p)
    return pieces.slice(first, p)
  })
}
