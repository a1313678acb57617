import { transfer } from 'comlink'
import { type Pieces, type Scan, type ScanColumns, scanPieces } from '../scan/scans'
import type { Runs } from '../series/runs'

/** All that a worker of the pool does. */
export function scanner(scan: Scan, columns: ScanColumns, pieces: Pieces): Runs {
  const runs = scanPieces(scan, columns, pieces)
  return transfer(runs, [runs.buffer as ArrayBuffer])
}
