import { quoted } from '../engine/wording'
import { findColumn, type Column } from './layout/column-names'
import { MOST_ROWS, tableBundle, type ShownTable } from './table-display'

/** A cell of a table. An empty one is null. */
export type Cell = number | string | boolean | Date | null

/** A row of a table, by column name. */
export type TableRow = Record<string, Cell>

/** What a table may be told besides its rows. */
export interface TableOptions {
  /** The columns and their order. Default: every key of the rows, in order of appearance. */
  columns?: readonly string[]
  /** The unit of each column that has one. */
  units?: Readonly<Record<string, string>>
  /** The zone in which dates are shown. Default: UTC. */
  timeZone?: string
  warnings?: readonly string[]
}

/** What a table that was read from a file remembers of it. */
interface TableOrigin {
  columns: Column[]
  rows: readonly { line: number; text(column: number): string }[]
  /** For each column, what gives a row's cell. */
  cells: ((row: number) => Cell)[]
  /** Set once `rows` has been asked for. */
  objects?: TableRow[]
}

const origins = new WeakMap<Table, TableOrigin>()

/** The origin of a table whose rows have not been made yet. */
function unmade(table: Table): TableOrigin | undefined {
  const origin = origins.get(table)
  return origin?.objects ? undefined : origin
}

function rowMaker({ columns, cells }: TableOrigin): (row: number) => TableRow {
  const names = columns.map(({ name }) => name)
  const empty: TableRow = Object.fromEntries(names.map((name) => [name, null]))
  return (row) => {
    const made = { ...empty }
    for (let column = 0; column < names.length; column++) made[names[column]] = cells[column](row)
    return made
  }
}

/** @internal A table whose `rows` are made when first asked for, which for a wide file takes longer than reading it. */
export function tableOfFile(origin: TableOrigin, options: TableOptions): Table {
  const table = new Table([], { ...options, columns: origin.columns.map(({ name }) => name) })
  origins.set(table, origin)
  const get = (): TableRow[] => (origin.objects ??= Array.from(origin.rows.keys(), rowMaker(origin)))
  const set = (rows: TableRow[]): void => void (origin.objects = rows)
  return Object.defineProperty(table, 'rows', { get, set, enumerable: true })
}

/** What is needed to show a table. Of rows that have not been made, only those at its ends are. */
function shown(table: Table): ShownTable {
  const origin = unmade(table)
  if (!origin || table.length <= 2 * MOST_ROWS) return table
  const [rows, make] = [new Array<TableRow>(table.length), rowMaker(origin)]
  for (let k = 0; k < MOST_ROWS; k++) for (const row of [k, table.length - 1 - k]) rows[row] = make(row)
  return { columns: table.columns, units: table.units, timeZone: table.timeZone, rows }
}

/**
 * Rows under named columns: what `readTable` gives, and what the analysis libraries take and return.
 * `rows` is a plain array of plain objects, so `filter`, `map` and `sort` work on it as usual.
 * @example const warm = new Table(samples.rows.filter((row) => Number(row.temp) > 20), samples)
 */
export class Table implements Iterable<TableRow> {
  readonly columns: readonly string[]
  /** Each row has every column. */
  readonly rows: readonly TableRow[]
  readonly units: Readonly<Record<string, string>>
  /** The zone in which dates are shown. */
  readonly timeZone: string
  /** What had to be assumed or skipped in making the table. */
  readonly warnings: readonly string[]

  /** Copies the rows. Another table may serve as the options, to pass on its columns, units and zone. */
  constructor(rows: Iterable<Readonly<Record<string, Cell | undefined>>>, options: TableOptions = {}) {
    if (typeof rows !== 'object' || !rows?.[Symbol.iterator])
      throw new TypeError(
        `A table needs an array of rows, such as [{ site: 'A', ph: 7.1 }], not ${quoted(rows)}.`,
      )
    const given = [...rows]
    const keys = new Set(options.columns)
    for (const [index, row] of given.entries()) {
      if (typeof row !== 'object' || row === null)
        throw new TypeError(`rows[${index}] must be an object, not ${quoted(row)}.`)
      if (!options.columns) for (const key of Object.keys(row)) keys.add(key)
    }
    const columns = (this.columns = [...keys])
    const empty: TableRow = Object.fromEntries(columns.map((name) => [name, null]))
    this.rows = given.map((row) => {
      const copy = { ...empty }
      for (const name of columns) if (Object.hasOwn(row, name)) copy[name] = row[name] ?? null
      return copy
    })
    this.units = { ...options.units }
    this.timeZone = options.timeZone ?? 'UTC'
    this.warnings = [...(options.warnings ?? [])]
  }

  /** The number of rows. */
  get length(): number {
    return (unmade(this) ?? this).rows.length
  }

  /** A column's cells. Case and spacing in its name do not matter. */
  column(name: string): Cell[] {
    const index = this.indexOf(name)
    const origin = unmade(this)
    if (origin) return origin.rows.map((_, row) => origin.cells[index](row))
    const key = this.columns[index]
    return this.rows.map((row) => row[key])
  }

  /** A column's numbers, with NaN for each cell that holds anything else. */
  numbers(name: string): number[] {
    return this.column(name).map((cell) => (typeof cell === 'number' ? cell : NaN))
  }

  /** A column's cells as the file wrote them, trimmed: '0,50', '<0.01', '007'. An empty cell is ''. */
  text(name: string): string[] {
    const index = this.indexOf(name)
    return (
      origins.get(this)?.rows.map((row) => row.text(index)) ??
      this.column(name).map((cell) => (cell instanceof Date ? cell.toISOString() : String(cell ?? '')))
    )
  }

  /** The line of the file on which a row began, if the table was read from one. */
  lineOf(row: number): number | undefined {
    return origins.get(this)?.rows[row]?.line
  }

  [Symbol.iterator](): Iterator<TableRow> {
    return this.rows[Symbol.iterator]()
  }

  /** `JSON.stringify` gives the rows. */
  toJSON(): readonly TableRow[] {
    return this.rows
  }

  private indexOf(name: string): number {
    const columns = origins.get(this)?.columns ?? this.columns.map((name) => ({ name, aliases: [] }))
    return findColumn('The table', columns, String(name), 'the name')
  }
}

Object.defineProperties(Table.prototype, {
  [Symbol.for('Jupyter.display')]: {
    value(this: Table) {
      return tableBundle(shown(this))
    },
  },
  [Symbol.for('nodejs.util.inspect.custom')]: {
    value(this: Table) {
      return tableBundle(shown(this))['text/plain']
    },
  },
})
