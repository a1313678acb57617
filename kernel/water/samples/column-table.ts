import { type Cell, Table } from '../../files/table'

/** Cells by the name of their column, in order. */
export type Columns = Map<string, Cell[]>

/** A table held by column, which is how the library works on it. Rows are made once, for the result. */
export interface ColumnTable {
  cells: Columns
  length: number
  units: Readonly<Record<string, string>>
  timeZone: string
}

export const emptyColumn = (length: number): Cell[] => new Array<Cell>(length).fill(null)

export function byColumn({ columns, rows, length, units, timeZone }: Table): ColumnTable {
  const lists = columns.map(() => emptyColumn(length))
  // Row by row, here and below, so that each row is fetched from memory once.
  rows.forEach((row, index) => {
    for (let k = 0; k < lists.length; k++) lists[k][index] = row[columns[k]] ?? null
  })
  const cells: Columns = new Map(columns.map((name, k) => [name, lists[k]]))
  return { cells, length, units, timeZone }
}

export function byRow({ cells, length, units, timeZone }: ColumnTable, warnings: readonly string[]): Table {
  const [columns, lists] = [[...cells.keys()], [...cells.values()]]
  const table = new Table(new Array(length).fill({}), { columns, units, timeZone, warnings })
  table.rows.forEach((row, index) => {
    for (let k = 0; k < lists.length; k++) if (lists[k][index] !== null) row[columns[k]] = lists[k][index]
  })
  return table
}
