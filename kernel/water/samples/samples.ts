import { warnInCell } from '../../engine/host'
import { formatTime } from '../../engine/time'
import { quoted } from '../../engine/wording'
import { groupBy } from '../../figures/statistics'
import { type Cell, Table, type TableRow } from '../../files/table'
import type { Qualifier } from './cell-text'
import { byColumn, byRow, type Columns, type ColumnTable } from './column-table'
import { keyOf } from './headers'
import { PARAMETERS } from './parameters'
import { standardize, type StandardizeOptions } from './standardize'

/** Samples, one to a row: a table from `readWq` or `readTable`, or an array of plain objects. */
export type WaterTable = Table | readonly object[]

/** One measurement. If it is censored, `value` is only a stand-in, and `limit` is what the laboratory stated. */
export interface Reading {
  value: number | null
  qualifier?: Qualifier
  limit?: number
}

const QUALIFIERS: readonly Cell[] = ['<', '≤', '>', '≥', 'ND']

/** The line of its file that each row came from, for as long as rows keep their order. */
export const sourceLines = new WeakMap<Table, (number | undefined)[]>()

/** What every function makes of its input, so that none can see a foreign unit, an alias or an impossible value. */
export class Samples {
  readonly table: ColumnTable & { columns: readonly string[] }
  /** Those of the input, then this call's. */
  readonly warnings: string[]
  private readonly lines: (number | undefined)[]
  /** By key: its values, qualifiers and limits. */
  private readonly readingColumns = new Map<string, (Cell[] | undefined)[]>()
  private readonly dateTexts = new Map<number, string>()

  constructor(
    readonly caller: string,
    input: WaterTable,
    options?: StandardizeOptions,
  ) {
    if (!(input instanceof Table) && !Array.isArray(input))
      throw new TypeError(
        `${caller} needs a table or an array of rows, not ${input instanceof Promise ? 'a promise. Put await before the call that made it' : quoted(input)}.`,
      )
    const given = input instanceof Table ? input : new Table(input as TableRow[])
    const lines = sourceLines.get(given)
    this.lines = given.rows.map((_, row) => (lines ? lines[row] : given.lineOf(row)))
    this.warnings = [...given.warnings]
    const { table, warnings } = standardize(
      byColumn(given),
      (column, row) => this.placeOf(column, row),
      options,
    )
    this.table = { ...table, columns: [...table.cells.keys()] }
    for (const warning of warnings) this.warn(warning)
  }

  get indices(): number[] {
    return [...this.lines.keys()]
  }

  /** Once only, however many functions a table passes through. */
  warn(warning: string): void {
    const gist = (text: string): string => text.replace(/^.*?column "[^"]*"/, '')
    if (this.warnings.some((earlier) => gist(earlier) === gist(warning))) return
    this.warnings.push(warning)
    warnInCell(warning)
  }

  placeOf(column: string, row?: number): string {
    const line = row === undefined ? undefined : this.lines[row]
    const where = row === undefined ? '' : `row ${row + 1}${line ? ` (line ${line} of the file)` : ''}, `
    return `${this.caller}: ${where}column ${quoted(column)}`
  }

  fault(row: number, column: string, problem: string): Error {
    return new Error(`${this.placeOf(column, row)}: ${problem}`)
  }

  has(key: string): boolean {
    return this.table.cells.has(key)
  }

  /** The column that the user means by a name, if there is one. */
  find(name: string): string | undefined {
    const { columns } = this.table
    const loose = (other: string): boolean => other.toLowerCase() === String(name).toLowerCase()
    // An index computed here, in capitals, comes before one that the file had.
    return (
      [String(name).toUpperCase(), name, keyOf(String(name))].find((key) => this.has(key)) ??
      columns.find(loose)
    )
  }

  /** The same, with an error that names every absent one. */
  require(...names: string[]): string[] {
    const absent = names.filter((name) => this.find(name) === undefined)
    if (absent.length === 0) return names.map((name) => this.find(name)!)
    throw new Error(
      `${this.caller}: the table has no column ${absent.map(quoted).join(', ')}. Its columns are ${this.table.columns.map(quoted).join(', ') || 'none'}.`,
    )
  }

  cell(row: number, key: string): Cell {
    return this.table.cells.get(key)?.[row] ?? null
  }

  /** A cell as people read it. */
  text(row: number, key: string): string {
    const cell = this.cell(row, key)
    if (!(cell instanceof Date)) return String(cell ?? '')
    const time = cell.getTime()
    const text = this.dateTexts.get(time) ?? formatTime(time, this.table.timeZone).replace(/ 00:00$/, '')
    this.dateTexts.set(time, text)
    return text
  }

  /** Epoch milliseconds, or NaN. */
  time(row: number): number {
    return (this.cell(row, 'data') as Date | null)?.getTime() ?? NaN
  }

  reading(row: number, key: string): Reading {
    let columns = this.readingColumns.get(key)
    if (!columns) {
      columns = ['', '_qualifier', '_limit'].map((suffix) => this.table.cells.get(key + suffix))
      this.readingColumns.set(key, columns)
    }
    const cell = columns[0]?.[row] ?? null
    const qualifier = columns[1]?.[row]
    if (cell !== null && typeof cell !== 'number')
      throw this.fault(
        row,
        key,
        `${quoted(cell)} is not a number.${PARAMETERS.has(key) ? '' : ' A column whose name is not known is read as text.'}`,
      )
    const value = Number.isFinite(cell) ? cell : null
    if (!qualifier) return { value }
    if (!QUALIFIERS.includes(qualifier))
      throw this.fault(
        row,
        `${key}_qualifier`,
        `${quoted(qualifier)} is not one of ${QUALIFIERS.join(', ')}.`,
      )
    return {
      value,
      qualifier: qualifier as Qualifier,
      limit: (columns[2]?.[row] as number | null) ?? undefined,
    }
  }

  /** The rows of each value of a column, in order of first appearance. With no such column, all are one group. */
  groups(key: string | undefined, rows = this.indices): Map<string, number[]> {
    return groupBy(rows, (row) => (key === undefined ? '' : this.text(row, key)))
  }

  /** The rows of each site, for a result that would be wrong if it mixed sites. */
  sites(rows = this.indices): Map<string, number[]> {
    const sites = this.groups('ponto', rows)
    const unnamed = sites.get('')
    if (unnamed && this.indices.some((row) => this.text(row, 'ponto') !== ''))
      throw this.fault(unnamed[0], 'ponto', 'it is empty, while other rows name their site. Fill it in.')
    const mayNameSites = (key: string): boolean =>
      !PARAMETERS.has(key) &&
      !/^(data|mes|hora|time|obs\w*|not[ae]s?|comm?ent\w*)$|_(qualifier|limit)$/.test(key) &&
      this.groups(key, rows).size > 1
    const candidates = unnamed ? this.table.columns.filter(mayNameSites) : []
    if (candidates.length > 0)
      this.warn(
        `No column 'ponto' names the sites, so all rows were taken as one site. If ${candidates.map(quoted).join(' or ')} does, pass it to readWq as siteColumn.`,
      )
    return sites
  }

  /** The table with more columns. */
  with(additions: Columns = new Map()): Table {
    const table = byRow({ ...this.table, cells: new Map([...this.table.cells, ...additions]) }, this.warnings)
    sourceLines.set(table, this.lines)
    return table
  }

  /** Another table about these samples. */
  derived(rows: TableRow[], columns?: string[]): Table {
    return new Table(rows, { columns, timeZone: this.table.timeZone, warnings: this.warnings })
  }
}

/** '<0.01', 'ND' or '7.2', with numbers written by `write`. */
export function readingText(
  { value, qualifier, limit }: Reading,
  write: (value: number) => string = String,
): string {
  if (!qualifier) return value === null ? '' : write(value)
  return limit === undefined
    ? qualifier === 'ND'
      ? 'ND'
      : `${qualifier}LD`
    : (qualifier === 'ND' ? '<' : qualifier) + write(limit)
}
