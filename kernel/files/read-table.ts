import { warnInCell } from '../engine/host'
import { zoneOf } from '../engine/time-zone'
import { counted, formatCount } from '../engine/wording'
import { checkCall, TABLE_OPTIONS } from './check-call'
import { keptRow, type PackedRow } from './bytes/packed-row'
import { DataRows } from './layout/data-rows'
import { tableWith } from './layout/table-with'
import { Findings, quote } from './findings'
import type { Layout } from './layout/layout'
import { LIMITS } from './limits'
import { looksLikeNumber, meansNothing, PlainNumbers } from './values/number-text'
import { withSheet } from './disk.node'
import type { ReadTableOptions } from './options'
import { Sections } from './layout/sections'
import { type Row, placeOf, textsOf, type Sheet } from './bytes/sheet'
import { tableOfFile, type Cell, type Table } from './table'
import { dateColumns, findTimeColumns, guessTimeColumns, type TimeColumns } from './times/time-columns'
import { TimeReader } from './times/time-reader'
import { ValueReader } from './values/value-reader'

/**
 * Reads all the columns of a file, in any format that `readSeries` reads; it need not have times. Numbers
 * become numbers, dates become `Date`s and empty cells null. Anything else, such as '<0.01', stays text.
 * @example const samples = await readTable('samples.csv')
 */
export async function readTable(file: string, options: ReadTableOptions = {}): Promise<Table> {
  checkCall('readTable', file, options, TABLE_OPTIONS)
  const table = await loadTable(file, options)
  for (const warning of table.warnings) warnInCell(warning)
  return table
}

/**
 * `readTable` for the libraries, which show warnings in their own way. With `asText` every cell is left as
 * the file wrote it, so nothing is ambiguous yet, and the caller applies its own rules.
 */
export function loadTable(
  file: string,
  options: ReadTableOptions & { asText?: boolean } = {},
): Promise<Table> {
  return withSheet(file, options, async (whole) => {
    const { sheet, layout, findings } = await tableWith(whole, options)
    const worded = new Uint8Array(layout.columns.length)
    const rows = await rowsOf(sheet, layout, findings, worded)
    const { cells, timeZone } = options.asText
      ? {
          cells: layout.columns.map((_, column) => (row: number) => rows[row].text(column) || null),
          timeZone: options.timeZone,
        }
      : await typedCells(sheet, layout, { rows, worded }, options, findings)
    const units = Object.fromEntries(layout.columns.flatMap(({ name, unit }) => (unit ? [[name, unit]] : [])))
    return tableOfFile(
      { columns: layout.columns, rows, cells },
      { units, timeZone, warnings: findings.warnings() },
    )
  })
}

/** @internal Left out of the declarations, where it would make users need the types of luxon. */
export async function rowsOf(
  sheet: Sheet,
  layout: Layout,
  findings: Findings,
  worded = new Uint8Array(layout.columns.length),
): Promise<Row[]> {
  const width = layout.columns.length
  const tooLarge = (): Error =>
    new Error(
      `${sheet.file} has more than the limit of ${formatCount(LIMITS.tableCells)} cells for a table. Read one column at a time with readSeries.`,
    )
  if (sheet.expectedRows * width > 2 * LIMITS.tableCells) throw tooLarge()
  const data = new DataRows(sheet, layout, findings)
  const shifted = findings.kind(
    ({ count, example }) =>
      `${counted(count, 'row')} whose cells may be under the wrong names, such as ${quote(example)}.`,
  )
  const time = layout.typed ? undefined : guessTimeColumns(layout)?.date
  const sections = time === undefined ? undefined : new Sections(layout, time, [time], new Findings(sheet))
  const isTyped = (text: string): boolean => /^[-+]?\d/.test(text)
  const rows: Row[] = []
  const plain = new PlainNumbers('.')
  await sheet.scan((row) => {
    if (data.passesOver(row) || data.isFiller(row)) return
    if (sections && !isTyped(row.text(time!)) && !textsOf(row).some(isTyped) && sections.begins(row))
      throw new Error(
        `${placeOf(sheet, row.line)}: another header begins here, and a table has only one. Split the file there, or read one column at a time with readSeries.`,
      )
    if (data.splitsNumber(row, width - 1))
      throw new Error(
        `${placeOf(sheet, row.line)}: ${quote(data.picture(row))} has more cells than the header has names, and a comma seems to split a number. Put the number in quotes.`,
      )
    data.inspect(row)
    if (data.shifts(row, width)) shifted.add(row.line, data.picture(row))
    if (rows.push(keptRow(row, plain, worded)) * width > LIMITS.tableCells) throw tooLarge()
  })
  // A disclaimer or a count under the table is a line of prose, not a row.
  const footer = findings.kind(
    ({ count, example }) =>
      `skipped ${counted(count, 'line')} of text under the table, such as ${quote(example)}.`,
  )
  const isProse = (row: Row): boolean =>
    !isTyped(row.text(0)) &&
    textsOf(row)
      .slice(1)
      .every((text) => text === '')
  const end = rows.findLastIndex((row) => !isProse(row)) + 1
  const prose =
    !layout.typed &&
    width > 1 &&
    end > 0 &&
    (isTyped(rows[end - 1].text(0)) || /\s.*\s/.test(rows[end]?.text(0) ?? ''))
  for (const row of prose ? rows.splice(end) : []) footer.add(row.line, row.text(0))
  return rows
}

async function typedCells(
  sheet: Sheet,
  layout: Layout,
  { rows, worded }: { rows: Row[]; worded: Uint8Array },
  options: ReadTableOptions,
  findings: Findings,
): Promise<{ cells: ((row: number) => Cell)[]; timeZone?: string }> {
  const zone = options.timeZone === undefined ? undefined : zoneOf(options.timeZone)
  // Every row is in memory now, so no question needs the file again.
  const held: Sheet = { ...sheet, scan: async (visit) => void rows.every((row) => visit(row) !== false) }
  const main =
    options.timeFormat === undefined ? guessTimeColumns(layout) : findTimeColumns(sheet, layout, options)
  const times = new Map<number, TimeColumns>(dateColumns(layout).map((date) => [date, { date, addends: [] }]))
  // A year whose month or day is in another column stays a number.
  const isInParts = main?.day !== undefined || (main?.numeric === 'month' && main.format !== undefined)
  if (main && !isInParts) times.set(main.date, main)
  const cells: ((row: number) => Cell)[] = []
  let timeZone = options.timeZone
  for (const column of layout.columns.keys()) {
    const textOf = (row: Row): Cell => (meansNothing(row.text(column)) ? null : row.text(column))
    const time = times.get(column)
    if (time) {
      const reader = await TimeReader.open(
        held,
        layout,
        { ...time, zone: time.zone ?? main?.zone },
        { zone, dayFirst: options.dayFirst, dateAlone: true },
        findings,
      )
      const instants = Float64Array.from(rows, (row, index) => reader.read(row, index))
      const shownIn = reader.finish(instants)
      if (time === main || !timeZone) timeZone = options.timeZone ?? shownIn
      const unread = findings.kind(
        ({ count, example }) =>
          `${counted(count, 'cell')} of ${quote(layout.columns[column].name)} with no readable time, such as ${quote(example)}, left as text.`,
      )
      for (const [index, row] of rows.entries())
        if (Number.isNaN(instants[index]) && textOf(row) !== null) unread.add(row.line, row.text(column))
      cells.push((row) => (Number.isNaN(instants[row]) ? textOf(rows[row]) : new Date(instants[row])))
    } else if (!worded[column] || holdsNumbers(rows, column)) {
      const reader = await ValueReader.open(held, layout, column, options.decimalMark, findings)
      const numbers =
        worded[column] || reader.mark === ','
          ? Float64Array.from(rows, (row) => reader.read(row, column))
          : undefined
      cells.push((row) => {
        const number = numbers ? numbers[row] : (rows[row] as PackedRow).numbers[column]
        return Number.isNaN(number) ? textOf(rows[row]) : number
      })
    } else cells.push((row) => (/^(|NA|NULL)$/.test(rows[row].text(column)) ? null : rows[row].text(column)))
  }
  return { cells, timeZone }
}

/** Codes such as 03335000 look like numbers, but would lose their zeros, or their last digits, as numbers. */
function holdsNumbers(rows: Row[], column: number): boolean {
  const isCode = (row: Row): boolean =>
    typeof row.cell(column) === 'string' && /^(0\d{2,}|\d{16,})$/.test(row.text(column))
  return rows.some((row) => looksLikeNumber(row.text(column))) && !rows.some(isCode)
}
