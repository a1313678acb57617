import * as v from 'valibot'
import { warnInCell } from '../../engine/host'
import { zoneOf } from '../../engine/time-zone'
import { counted, quoted } from '../../engine/wording'
import { checkCall, TABLE_OPTIONS } from '../../files/check-call'
import { findColumn } from '../../files/layout/column-names'
import { findLayout } from '../../files/layout/find-layout'
import { choices, Findings } from '../../files/findings'
import type { Layout } from '../../files/layout/layout'
import { looksLikeNumber, meansNothing } from '../../files/values/number-text'
import { withSheet } from '../../files/disk.node'
import type { ReadTableOptions } from '../../files/options'
import { rowsOf } from '../../files/read-table'
import { type Row, placeOf, type Sheet, textsOf } from '../../files/bytes/sheet'
import type { Cell, Table } from '../../files/table'
import { splitDate } from '../../files/times/date-text'
import {
  dateColumns,
  findTimeColumns,
  guessTimeColumns,
  sampleOf,
  type TimeColumns,
  timesIn,
} from '../../files/times/time-columns'
import { TimeReader } from '../../files/times/time-reader'
import { byRow, type ColumnTable } from './column-table'
import { identify, RESULTS, snakeCase } from './headers'
import type { CensoredPolicy } from './measured-column'
import { sourceLines } from './samples'
import { standardize } from './standardize'

/** Options of `readWq`. */
export interface ReadWqOptions extends ReadTableOptions {
  /**
   * What stands in for `<x`: 'ld2', half the limit (default); 'ld', the limit; 'zero'; or 'na', nothing. For `>x` it is
   * x, except under 'na'. Where no limit is stated, only 'zero' gives a number.
   */
  censored?: CensoredPolicy
  /** The units of columns for which the file states none: { p_total: 'µg/L' }. */
  units?: Readonly<Record<string, string>>
  /** The column that names each sample's site, if it is not called ponto, site or the like. */
  siteColumn?: string
  /** The column of sampling dates, if there are several of dates. */
  timeColumn?: string
  /** Settles numbers such as 1.600, which are valid either way. */
  decimalMark?: '.' | ','
  /** Whether 03/04/2025 is 3 April. Default: true, unless other dates can only have the month first. */
  dayFirst?: boolean
  /** The zone of the file's dates and times, such as 'America/Bahia'. Default: the file's, or UTC. */
  timeZone?: string
  /** The worksheet of a workbook, by name or by position counting from 1. */
  sheet?: string | number
}

export const UNITS_OPTION = v.record(
  v.string(),
  v.string("units as text, such as 'µg/L'"),
  "an object such as { p_total: 'µg/L' }",
)

const OPTIONS = {
  censored: v.picklist(['ld2', 'ld', 'zero', 'na'], "'ld2', 'ld', 'zero' or 'na'"),
  units: UNITS_OPTION,
  siteColumn: v.string("a column's name"),
  timeColumn: v.string("a column's name"),
  ...TABLE_OPTIONS,
}

async function datesOf(
  sheet: Sheet,
  layout: Layout,
  rows: Row[],
  time: TimeColumns,
  options: ReadWqOptions,
  findings: Findings,
): Promise<{ dates: Cell[]; timeZone: string }> {
  const texts = rows.map((row) => row.text(time.date))
  const distinct = [...new Set(texts)]
  // Dates alone are calendar days, which need no zone and no warning about one.
  const wholeDays =
    !time.clock &&
    !layout.zone &&
    distinct.every((text) => meansNothing(text) || /^(00:00(:00)?)?$/.test(splitDate(text)?.rest ?? '?'))
  const zoneName = options.timeZone ?? (wholeDays ? 'UTC' : undefined)
  const zone = zoneName === undefined ? undefined : zoneOf(zoneName)
  const reader = await TimeReader.open(
    sheet,
    layout,
    time,
    { zone, dayFirst: options.dayFirst, usuallyDayFirst: true, dateAlone: true },
    findings,
  )
  const instants = Float64Array.from(rows, (row, index) => reader.read(row, index))
  const bad = instants.findIndex((instant, row) => Number.isNaN(instant) && !meansNothing(texts[row]))
  if (bad >= 0) {
    const written = [texts[bad], time.clock && rows[bad].text(time.clock.column)].filter(Boolean).join(' ')
    throw new Error(
      `${placeOf(sheet, rows[bad].line)}, column ${quoted(layout.columns[time.date].name)}: ${quoted(written)} is not a date with the year or the ${reader.order === 'mdy' ? 'month' : 'day'} first.`,
    )
  }
  const shownIn = reader.finish(instants)
  return {
    dates: Array.from(instants, (instant) => (Number.isNaN(instant) ? null : new Date(instant))),
    timeZone: options.timeZone ?? shownIn,
  }
}

const TOTAL = /^((grand |sub-?)?tota(l|ls|is)( geral)?|sum|soma|somat[oó]rio):?$/i

/** A row with no date and no measurement is no sample. One with only measurements may be a total, or a row of limits. */
function samplesAmong(rows: Row[], measured: number[], date: number | undefined, findings: Findings): Row[] {
  const skipped = findings.kind(
    ({ count }) => `skipped ${counted(count, 'row')} with no date and no measurement.`,
  )
  const undated = findings.kind(
    ({ count }) =>
      `${counted(count, 'row')} with no date. Remove any that is a total, a mean or a limit, or it will count as a sample.`,
  )
  const totals = findings.kind(
    ({ count }) => `skipped ${counted(count, 'row')} with no date that looks like a total, and not a sample.`,
  )
  return rows.filter((row) => {
    const isDated = date !== undefined && !meansNothing(row.text(date))
    if (isDated && !TOTAL.test(row.text(date))) return true
    if (isDated || (date !== undefined && textsOf(row).some((text) => TOTAL.test(text)))) {
      totals.add(row.line)
      return false
    }
    const empty = measured.every((column) => meansNothing(row.text(column)))
    if (empty) skipped.add(row.line)
    else if (date !== undefined) undated.add(row.line)
    return !empty
  })
}

/** Gives the columns that the options choose the library's names. One that had such a name gets `_original` after it. */
function withChosenColumns(sheet: Sheet, layout: Layout, options: ReadWqOptions): Layout {
  const chosen = new Map<number, string>()
  for (const [option, key] of [
    ['siteColumn', 'ponto'],
    ['timeColumn', 'data'],
  ] as const) {
    const name = options[option]
    if (name !== undefined) chosen.set(findColumn(sheet.file, layout.columns, name, option), key)
  }
  const columns = layout.columns.map((column, index) => {
    const { name } = column
    const [key, means] = [chosen.get(index), identify(name)?.key]
    // A name that means the same is kept, since it may also state a zone.
    if (key) return key === means ? column : { ...column, name: key }
    if (means && [...chosen.values()].includes(means))
      return { ...column, name: `${snakeCase(name)}_original` }
    // An index in a file is a number like any other, unless it holds classes or the file has it twice.
    const isIndex =
      RESULTS.test(name) &&
      sampleOf(layout, index).every(looksLikeNumber) &&
      !layout.columns.some((other) => other.name === name.toLowerCase())
    return isIndex ? { ...column, name: name.toLowerCase() } : column
  })
  return { ...layout, columns }
}

/** Laboratories also date a sample's arrival and its analysis, so among several columns of dates none is guessed. */
function samplingTimes(sheet: Sheet, layout: Layout, named: number): TimeColumns | undefined {
  if (named >= 0) return timesIn(layout, named)
  const names = dateColumns(layout).map((column) => layout.columns[column].name)
  if (names.length < 2) return guessTimeColumns(layout)
  throw new Error(
    `${sheet.file} has several columns of dates. Pass timeColumn as the one of sampling: ${choices(names)}.`,
  )
}

/** The file's cells under its own names for known columns, with only the dates read. */
async function load(
  sheet: Sheet,
  options: ReadWqOptions,
): Promise<{ table: ColumnTable; lines: number[]; warnings: string[] }> {
  const findings = new Findings(sheet)
  const written = findLayout(sheet, findings, options)
  const all = await rowsOf(sheet, written, findings)
  const layout = withChosenColumns(sheet, written, options)
  // Repeated names are numbered by now, which must not hide that both mean one parameter.
  const headers = layout.columns.map(({ name, unit }) =>
    identify(name.replace(/ #\d+$/, ''), unit ?? options.units?.[name]),
  )
  const originals = layout.columns.map(({ name }, column) =>
    headers[column]
      ? layout.columns.findIndex((other) => other.name === name.replace(/ #\d+$/, ' #1'))
      : column,
  )
  const repeated = layout.columns.find(({ unit }, column) => {
    const original = originals[column]
    if (original < 0 || original === column) return false
    return (
      unit !== layout.columns[original].unit || all.some((row) => row.text(column) !== row.text(original))
    )
  })
  if (repeated)
    throw new Error(
      `${sheet.file} has two columns named ${quoted(repeated.name.replace(/ #\d+$/, ''))}, and they differ. Rename or remove one.`,
    )
  const named = headers.findIndex((header) => header?.key === 'data')
  const time =
    options.timeFormat === undefined
      ? samplingTimes(sheet, layout, named)
      : findTimeColumns(sheet, layout, {
          timeFormat: options.timeFormat,
          timeColumn: layout.columns[named]?.name,
        })
  const measured = [...headers.keys()].filter((column) => headers[column]?.parameter)
  if (measured.length === 0)
    throw new Error(
      `${sheet.file} has no column of a known parameter, such as ph, od or turbidez. Its columns are ${choices(layout.columns.map(({ name }) => name))}.`,
    )
  const rows = samplesAmong(all, measured, time?.date, findings)
  const read = time && (await datesOf(sheet, layout, rows, time, options, findings))
  const names: string[] = []
  for (const [column, { name }] of layout.columns.entries()) {
    const own = column === time?.date ? 'data' : headers[column] ? name.replace(/ #1$/, '') : snakeCase(name)
    // Without its symbols, a name such as 'Δ temp' must not pass for a known one.
    names.push(
      own && !names.includes(own) && (own === 'data' || headers[column] || !identify(own)) ? own : name,
    )
  }
  const unknown = names.filter(
    (name, column) =>
      !headers[column] &&
      name !== 'data' &&
      column !== time?.clock?.column &&
      !/_(qualifier|limit)$/.test(name),
  )
  const numeric = unknown.filter((name) =>
    rows.some((row) => /^([<>≤≥]|-?\d|n\.?d\.?$)/i.test(row.text(names.indexOf(name)))),
  )
  if (numeric.length > 0)
    findings.note(
      `these columns are not known, so they stay text and take no part in any index or verdict: ${choices(numeric)}.`,
    )
  const cellsOf = (column: number): Cell[] => {
    if (read && column === time.date) return read.dates
    const isMeasured = Boolean(headers[column]?.parameter)
    return rows.map((row) => {
      const stored = row.cell(column)
      return isMeasured && typeof stored === 'number' ? stored : row.text(column) || null
    })
  }
  const table = {
    cells: new Map(
      names.flatMap((name, column) =>
        originals[column] >= 0 && originals[column] !== column ? [] : [[name, cellsOf(column)]],
      ),
    ),
    length: rows.length,
    units: Object.fromEntries(
      layout.columns.flatMap(({ unit }, column) => (unit ? [[names[column], unit]] : [])),
    ),
    timeZone: read?.timeZone ?? options.timeZone ?? 'UTC',
  }
  return { table, lines: rows.map(({ line }) => line), warnings: findings.warnings() }
}

/**
 * Reads laboratory results, one sample to a row, from any format that `readTable` reads. It knows Portuguese and
 * English column names, decimal commas, units and censored values, and refuses an impossible value instead of mending it.
 * @example const samples = await readWq('samples.csv')
 */
export async function readWq(file: string, options: ReadWqOptions = {}): Promise<Table> {
  checkCall('readWq', file, options, OPTIONS)
  return withSheet(file, options, async (sheet) => {
    const { table: raw, lines, warnings: found } = await load(sheet, options)
    const place = (column: string, row?: number): string =>
      `${row === undefined ? file : placeOf(sheet, lines[row])}, column ${quoted(column)}`
    const { table, warnings } = standardize(raw, place, options)
    const result = byRow(table, [...found, ...warnings])
    sourceLines.set(result, lines)
    for (const warning of result.warnings) warnInCell(warning)
    return result
  })
}
