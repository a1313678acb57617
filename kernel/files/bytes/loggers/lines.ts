/** What the formats share that describe their columns above the data, and have no row of names. */
import type { ByteSource } from '../byte-source'
import { delimitedSheet } from '../delimited'
import { CellRow, readHead, type ColumnFacts, type Sheet, type StoredCell } from '../sheet'

export interface Lines {
  /** The first lines, trimmed. */
  top: string[]
  sheet: Sheet
}

/** A spreadsheet that saves such a file pads its lines with separators, and quotes those that hold one. */
export const lineText = (text: string): string =>
  text.replace(/[,;\t]+$/, '').replace(/(^|[\t;,])"([^"]*)"(?=$|[\t;,])/g, '$1$2')

export async function openLines(source: ByteSource, encoding: string | undefined): Promise<Lines> {
  const sheet = await delimitedSheet(source, encoding, '\n', 'text', 3000)
  return { sheet, top: sheet.head.map((row) => lineText(row.text(0))) }
}

/** Loggers never group thousands, so a comma between digits is the decimal mark of the computer that saved the file. */
export const withPoint = (text: string): string => text.replace(/^([-+]?\d*),(\d+(e[-+]?\d+)?)$/i, '$1.$2')

/** A line's cells, its time first. Undefined if it is not a reading. */
export type LineReader = (text: string, line: number) => StoredCell[] | undefined

/** The readings among the lines, as a sheet. `start` is called at the beginning of each scan. */
export async function sheetOfLines(
  { sheet: lines }: Lines,
  container: string,
  columns: (ColumnFacts & { name: string })[],
  start: () => LineReader,
): Promise<Sheet> {
  const warnings: string[] = []
  const scan: Sheet['scan'] = (visit) => {
    const cellsOf = start()
    return lines.scan((row) => {
      let cells = cellsOf(lineText(row.text(0)), row.line)
      if (!cells) return true
      if (cells.length !== columns.length) {
        warnings[0] ??= `rows such as line ${row.line} do not have a cell for each of the ${columns.length} columns that the header describes, and were read as missing.`
        cells = cells.slice(0, 1)
      }
      return visit(new CellRow(row.line, cells))
    })
  }
  return {
    ...{ file: lines.file, container, position: 'line', expectedRows: lines.expectedRows, warnings, scan },
    head: await readHead(scan),
    names: columns.map(({ name }) => name),
    facts: columns,
  }
}
