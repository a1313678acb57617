import type { Sheet } from '../bytes/sheet'
import { columnsCalled } from '../layout/column-names'
import type { Companions, Layout } from '../layout/layout'
import type { ReadColumnsOptions } from '../options'
import { ownTimes } from '../times/own-times'
import { findTimeColumns, guessTimeColumns, timesIn, type TimeColumns } from '../times/time-columns'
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
  { timeColumn }: ReadColumnsOptions,
): TimeColumns {
  if (usual && timeColumn !== undefined) return usual
  if (usual && !layout.family) return ownTimes(sheet, layout, usual, value)
  const date = layout.family?.valueColumn ? companionsOf(layout, usual, value).time : undefined
  if (date === undefined) return usual ?? findTimeColumns(sheet, layout)
  // pandas writes times to JSON as numbers, and a workbook has the offset in a column of its own.
  const zone =
    date === usual?.date && layout.header[usual.zone ?? -1] === 'utc_offset' ? usual.zone : undefined
  return { date, numeric: timesIn(layout, date)?.numeric, addends: [], zone }
}

/** The columns that the options ask for, grouped by their times, and the names that the file lacks. */
export function chooseColumns(
  sheet: Sheet,
  layout: Layout,
  options: ReadColumnsOptions,
): { groups: ColumnGroup[]; absent: string[] } {
  const { columns, timeColumn } = options
  const usual =
    layout.family?.valueColumn && timeColumn === undefined
      ? guessTimeColumns(layout)
      : findTimeColumns(sheet, layout, timeColumn)
  const absent =
    typeof columns === 'object' ? columns.filter((name) => !columnsCalled(layout.columns, name).length) : []
  const values: { column: number; wanted?: string }[] =
    columns === 'all'
      ? everyValueColumn(layout, usual).map((column) => ({ column }))
      : (columns?.filter((name) => !absent.includes(name)) ?? [options.column]).map((wanted) => ({
          column: findValueColumn(sheet, layout, usual, wanted),
          wanted,
        }))
  const groups = new Map<string, ColumnGroup>()
  for (const { column, wanted } of values) {
    const time = timesOf(sheet, layout, usual, column, options)
    const companions = companionsOf(layout, time, column)
    const key = JSON.stringify([time, companions.includes && column])
    if (!groups.has(key)) groups.set(key, { time, chosen: [] })
    groups.get(key)!.chosen.push({ column, wanted, companions, alone: isOnlySeries(layout, time, column) })
  }
  return { groups: [...groups.values()], absent }
}
