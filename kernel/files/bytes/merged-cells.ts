import type { CellRow, MergedRange, StoredCell } from './sheet'

/** A merged number is one reading, and must not become several. Text and dates describe each row. */
const describes = (cell: StoredCell): boolean =>
  typeof cell !== 'number' && !(typeof cell === 'string' && /^\s*-?\d*[.,]?\d+\s*$/.test(cell))

/** A function to call with each row in turn, which repeats a merged cell down its first column. */
export function fillMerged(ranges: readonly MergedRange[]): (row: CellRow) => void {
  const waiting = ranges.filter(({ top, bottom }) => bottom > top).sort((a, b) => b.top - a.top)
  let open: { range: MergedRange; cell: StoredCell }[] = []
  return (row) => {
    if (open.length > 0) open = open.filter(({ range }) => range.bottom >= row.line)
    for (const { range, cell } of open) row.cells[range.left] = cell
    while (waiting.length > 0 && waiting[waiting.length - 1].top <= row.line) {
      const range = waiting.pop()!
      const cell = row.cells[range.left]
      if (range.top === row.line && cell != null && describes(cell)) open.push({ range, cell })
    }
  }
}
