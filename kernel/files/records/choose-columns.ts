import type { Row, Sheet } from '../bytes/sheet'
import { flagColumns, namedFlags } from '../values/flag-columns'
import { columnsCalled, looseName, wordsOf } from '../layout/column-names'
import type { Companions, Layout } from '../layout/layout'
import type { ReadColumnsOptions } from '../options'
import { ownTimes } from '../times/own-times'
import { findTimeColumns, guessTimeColumns, sampleOf, timesIn, type TimeColumns } from '../times/time-columns'
import { companionsOf, everyValueColumn, findValueColumn, isOnlySeries } from '../values/value-column'

/** A column of values to read, with the columns that go with it. */
export interface ChosenColumn {
  column: number
  /** The name that it was asked for by. */
  wanted?: string
  companions: Companions
  /** Whether the file has no other series, so that a column of units is about this one. */
  alone: boolean
}

/** Columns that share their times, and so are read in one pass. */
export interface ColumnGroup {
  time: TimeColumns
  chosen: ChosenColumn[]
}

/** The times of one column of values. In our own files they depend on whether the raw values are read. */
function timesOf(
  sheet: Sheet,
  layout: Layout,
  usual: TimeColumns | undefined,
  value: number,
  { timeColumn, timeFormat }: ReadColumnsOptions,
): TimeColumns {
  if (usual && (timeColumn ?? timeFormat) !== undefined) return usual
  if (usual && !layout.family) return ownTimes(sheet, layout, usual, value)
  const date = layout.family?.valueColumn ? companionsOf(layout, usual, value).time : undefined
  if (date === undefined) return usual ?? findTimeColumns(sheet, layout)
  // pandas writes times to JSON as numbers, and a workbook has the offset in a column of its own.
  const zone =
    date === usual?.date && layout.header[usual.zone ?? -1] === 'utc_offset' ? usual.zone : undefined
  return { date, numeric: timesIn(layout, date)?.numeric, addends: [], zone }
}

/** Where each row holds one variable, which rows are this column's. */
function ownRows(
  layout: Layout,
  column: number,
  type: number | undefined,
): ((row: Row) => boolean) | undefined {
  if (layout.columns[column].sparse) return (row) => row.cell(column) !== ''
  const name = looseName(layout.columns[column].name)
  return type === undefined
    ? undefined
    : (row) => row.cell(column) !== '' || looseName(row.text(type)) === name
}

/** A column whose cells name the column that each row fills, as a logger's "Record Type" does. */
function recordTypeColumn(layout: Layout): number | undefined {
  const column = layout.columns.findIndex(({ name }) => /\b(type|variable|parameter)$/.test(wordsOf(name)))
  const types = column < 0 ? [] : [...new Set(sampleOf(layout, column))]
  const named = types.slice(0, 50).filter((type) => columnsCalled(layout.columns, type).length > 0)
  return named.length > 1 && named.length * 2 > types.length ? column : undefined
}

/** The columns that the options ask for, grouped by their times, and the names that the file lacks. */
export function chooseColumns(
  sheet: Sheet,
  layout: Layout,
  options: ReadColumnsOptions,
): { groups: ColumnGroup[]; absent: string[] } {
  const { columns, flagColumn } = options
  const usual =
    layout.family?.valueColumn && (options.timeColumn ?? options.timeFormat) === undefined
      ? guessTimeColumns(layout)
      : findTimeColumns(sheet, layout, options)
  const absent =
    typeof columns === 'object' ? columns.filter((name) => !columnsCalled(layout.columns, name).length) : []
  const values: { column: number; wanted?: string }[] =
    columns === 'all'
      ? everyValueColumn(layout, usual).map((column) => ({ column }))
      : (columns?.filter((name) => !absent.includes(name)) ?? [options.column]).map((wanted) => ({
          column: findValueColumn(sheet, layout, usual, wanted),
          wanted,
        }))
  const type = recordTypeColumn(layout)
  const groups = new Map<string, ColumnGroup>()
  for (const { column, wanted } of values) {
    const time = timesOf(sheet, layout, usual, column, options)
    const companions = companionsOf(layout, time, column)
    companions.includes ??= ownRows(layout, column, type)
    if (flagColumn !== undefined) {
      const isOwn = (flags: number): boolean =>
        values.length === 1 || (flagColumns(layout).get(flags)?.of ?? column) === column
      companions.qualifiers = namedFlags(sheet.file, layout, flagColumn).filter(({ column }) => isOwn(column))
    }
    const key = JSON.stringify([time, companions.includes && column])
    if (!groups.has(key)) groups.set(key, { time, chosen: [] })
    groups.get(key)!.chosen.push({ column, wanted, companions, alone: isOnlySeries(layout, time, column) })
  }
  return { groups: [...groups.values()], absent }
}
