import { ByteRow } from './byte-row'
import { CellRow, type Row, type StoredCell } from './sheet'
import type { PlainNumbers } from '../values/number-text'

const [MINUS, DOT, ZERO] = [45, 46, 48]

/** A row that is kept. A wide table's ten million strings would take longer to make than to read, so plain numbers have none. */
export class PackedRow implements Row {
  /** NaN where a cell is not a number that `toFixed` would write as the file does. */
  readonly numbers: Float64Array
  private readonly decimals: Uint8Array
  private readonly others: string[] = []
  readonly line: number

  /** Sets `worded` to 1 for each column in which the row has something other than such a number. */
  constructor(row: ByteRow, plain: PlainNumbers, worded: Uint8Array) {
    const { length } = worded
    const buffer = new ArrayBuffer(9 * length)
    const numbers = (this.numbers = new Float64Array(buffer, 0, length))
    const decimals = (this.decimals = new Uint8Array(buffer, 8 * length))
    const { bytes, starts, ends } = row
    this.line = row.line
    for (let column = 0; column < length; column++) {
      const number = plain.read(row, column)
      const first = starts[column] + (bytes[starts[column]] === MINUS ? 1 : 0)
      const size = ends[column] - first
      const isPadded = bytes[first] === ZERO && size > 1 && bytes[first + 1] !== DOT
      if (
        !Number.isNaN(number) &&
        size <= 15 &&
        !isPadded &&
        bytes[first] !== DOT &&
        bytes[ends[column] - 1] !== DOT
      ) {
        numbers[column] = number
        decimals[column] = plain.decimals
        continue
      }
      numbers[column] = NaN
      const text = row.text(column)
      if (text !== '') [this.others[column], worded[column]] = [text, 1]
    }
  }

  get length(): number {
    return this.numbers.length
  }

  cell(column: number): string {
    return this.text(column)
  }

  text(column: number): string {
    const number = this.numbers[column] ?? NaN
    if (Number.isNaN(number)) return this.others[column] ?? ''
    return (Object.is(number, -0) ? '-' : '') + number.toFixed(this.decimals[column])
  }
}

/** Narrower rows are quicker to keep as strings. */
const PACKED_WIDTH = 32

/** A copy of a row's first `worded.length` cells that outlasts the scan. */
export function keptRow(row: Row, plain: PlainNumbers, worded: Uint8Array): Row {
  if (row instanceof ByteRow && worded.length >= PACKED_WIDTH) return new PackedRow(row, plain, worded)
  const cells = new Array<StoredCell>(worded.length)
  for (let column = 0; column < cells.length; column++) cells[column] = row.cell(column)
  worded.fill(1)
  return new CellRow(row.line, cells)
}
