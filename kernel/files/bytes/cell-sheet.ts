import type { ByteSource } from './byte-source'
import { readHead, type CellRow, type Sheet } from './sheet'

/** A sheet whose rows are all in memory. */
export async function cellSheet(
  source: ByteSource,
  container: string,
  rows: CellRow[],
  more: Partial<Sheet> = {},
): Promise<Sheet> {
  const scan: Sheet['scan'] = async (visit) => {
    source.pace(0, rows.length)
    rows.every((row) => visit(row) !== false)
  }
  const head = await readHead(scan)
  const expectedRows = rows.length
  return { file: source.name, container, position: 'row', head, expectedRows, warnings: [], scan, ...more }
}
