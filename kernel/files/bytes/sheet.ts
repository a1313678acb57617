import type { RunReader } from './plain-runs'

/** A time that its file stores as a time, not as text: milliseconds on the clock, which is UTC if `utc`. */
export class Stamp {
  constructor(
    readonly clock: number,
    readonly utc: boolean,
  ) {}

  toString(): string {
    const text = new Date(this.clock).toJSON() ?? String(this.clock)
    return this.utc ? text : text.replace('T', ' ').replace(/(\.000)?Z$/, '')
  }
}

/** A time of day that its file stores as a count of milliseconds, up to 24:00. */
export function clockText(ms: number): string {
  return ms === 86_400_000 ? '24:00:00' : String(new Stamp(ms, false)).slice(11)
}

export type StoredCell = string | number | Stamp | string[] | null

/** One row of any file. A scan may reuse the object, so a visitor must not keep it. */
export interface Row {
  /** Where the row starts, counting from 1. */
  readonly line: number
  readonly length: number
  /** The cell as the file stores it, with text trimmed; '' past the end of the row. */
  cell(column: number): StoredCell
  text(column: number): string
}

export class CellRow implements Row {
  constructor(
    public line: number,
    readonly cells: StoredCell[],
  ) {}

  get length(): number {
    return this.cells.length
  }

  cell(column: number): StoredCell {
    const cell = this.cells[column] ?? ''
    return typeof cell === 'string' ? cell.trim() : cell
  }

  text(column: number): string {
    return String(this.cell(column))
  }
}

export function textsOf(row: Row): string[] {
  return Array.from({ length: row.length }, (_, column) => row.text(column))
}

export function isBlank(row: Row): boolean {
  for (let column = 0; column < row.length; column++) if (row.text(column) !== '') return false
  return true
}

/** Returns false to end the scan. */
export type RowVisitor = (row: Row) => boolean | void

/** How many rows are looked at to find the header, the time column and the way numbers are written. */
export const HEAD_ROWS = 1000

/** What a file says of a column, besides its name. */
export interface ColumnFacts {
  unit?: string
  /** Shorter names that also choose it, such as 'Temp' for 'Temp, °F (LGR S/N: 1)'. */
  aliases?: string[]
  /** Numbers that stand for no data. */
  noDataNumbers?: number[]
  /** The column whose values this one flags. */
  flagsOf?: number
  /** Whether it counts or times the readings, and so is not offered as a series. */
  auxiliary?: boolean
  /** Whether a row with nothing in it belongs to another series, and is not a missing point of this one. */
  sparse?: boolean
}

/** Cells that a workbook shows as one. Rows count from 1, as lines do, and columns from 0. Both ends are included. */
export interface MergedRange {
  top: number
  bottom: number
  left: number
  right: number
}

/** A worksheet that has not been read yet. */
export interface Worksheet {
  name: string
  hidden: boolean
  open(): Promise<Sheet>
}

/** A grid of cells, whatever holds it: delimited text, a worksheet, XML or a columnar file. */
export interface Sheet {
  /** The path as the user gave it, for messages. */
  file: string
  /** Such as 'comma-separated text, UTF-8'. */
  container: string
  /** What `Row.line` counts. */
  position: 'line' | 'row'
  separator?: string
  worksheet?: string
  /** Whether `scan` gives other rows than the file's own lines hold. */
  rewritten?: boolean
  /** The first rows. */
  head: CellRow[]
  /** Set where the container names its columns; the head then holds data only. */
  names?: string[]
  facts?: ColumnFacts[]
  /** The zone that the container states for all its clock times. */
  statedZone?: string
  merged?: readonly MergedRange[]
  /** The zone that the container gives to a column of stamps. */
  zones?: (string | undefined)[]
  /** The day that a spreadsheet's serial dates count from, in epoch milliseconds. */
  serialEpoch?: number
  /** A guess, to size arrays. */
  expectedRows: number
  warnings: string[]
  /** See `Findings.correction`. */
  corrections?: string[]
  /** Visits every row from the first. A columnar file reads only `columns`, if they are given. Text may give its plain rows to `runs`. */
  scan(visit: RowVisitor, columns?: number[], runs?: RunReader): Promise<void>
}

/** Copies the first rows of a scan, up to a count of cells that keeps very wide files quick. */
export async function readHead(scan: Sheet['scan'], rows = HEAD_ROWS): Promise<CellRow[]> {
  const head: CellRow[] = []
  let cells = 0
  await scan((row) => {
    head.push(
      new CellRow(
        row.line,
        Array.from({ length: row.length }, (_, column) => row.cell(column)),
      ),
    )
    cells += row.length
    return head.length < rows && (cells < 100 * rows || head.length < 100) && cells < 500_000
  })
  return head
}

/** The start of a message about one place in a file: 'site.csv, line 14'. */
export function placeOf(sheet: Sheet, line: number): string {
  return `${sheet.file}, ${sheet.position} ${line}`
}
