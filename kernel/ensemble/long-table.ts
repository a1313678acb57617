import { quoted } from '../engine/wording'
import { type Cell, Table } from '../files/table'

/** A table from `readTable`, or an array of plain objects. */
export type LongTable = Table | readonly object[]

/** The columns of a long table, read with errors that name the row and the column. */
export class LongColumns {
  readonly table: Table

  constructor(
    private readonly caller: string,
    rows: LongTable,
  ) {
    this.table = rows instanceof Table ? rows : new Table(rows as Record<string, Cell>[])
    if (this.table.length === 0) throw new Error(`${caller}: the table has no rows.`)
  }

  fault(row: number, column: string, problem: string): Error {
    const line = this.table.lineOf(row)
    return new Error(
      `${this.caller}: ${line ? `line ${line}` : `row ${row + 1}`}, column ${quoted(column)}: ${problem}`,
    )
  }

  /** Measurements. An empty cell is NaN. */
  values(column: string): number[] {
    return this.table.column(column).map((cell, row) => {
      if (cell !== null && typeof cell !== 'number')
        throw this.fault(row, column, `${quoted(cell)} is not a number.`)
      return Number.isFinite(cell) ? cell! : NaN
    })
  }

  /** Places on the horizontal axis: all numbers, or all dates, as epoch milliseconds. */
  positions(column: string): { positions: number[]; dated: boolean } {
    const cells = this.table.column(column)
    const dated = cells[0] instanceof Date
    const positions = cells.map((cell, row) => {
      const position = dated ? (cell instanceof Date ? cell.getTime() : NaN) : cell
      if (Number.isFinite(position)) return position as number
      throw this.fault(
        row,
        column,
        `${quoted(cell)} is not a ${dated ? 'date' : 'number'}, so it has no place on the axis.`,
      )
    })
    return { positions, dated }
  }

  /** Names of runs or of sites. */
  labels(column: string): string[] {
    return this.table.column(column).map((cell, row) => {
      if (cell === null) throw this.fault(row, column, 'the cell is empty.')
      return cell instanceof Date ? cell.toISOString() : String(cell)
    })
  }
}
