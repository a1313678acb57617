import { OptionNeeded } from '../option-needed'
import { findColumn, wordsOf } from '../layout/column-names'
import { choices, quote } from '../findings'
import { flagColumns, flagsOf } from './flag-columns'
import { type Companions, type Layout } from '../layout/layout'
import { looksLikeNumber } from './number-text'
import type { Sheet } from '../bytes/sheet'
import { columnsUsed, dateColumns, mostly, sampleOf, type TimeColumns } from '../times/time-columns'

/** Numbers that count, label or grade the readings. */
const BOOKKEEPING =
  /^(|no|nr|n|row|index|record|rec|recnbr|line|scan|seconds|time fract sec|elapsed.*|unnamed \d+|index level \d+|site|station|stn|param|grade|quality|qc|qa qc|approval level|(value|result)id)$|\b(id|cd|no|code|qc tests|(serial|sensor|site|station|record) number|flags?|qual|qualifiers?)$/

/** The columns that are not times, and of those the ones that are not row numbers or codes. */
function candidateColumns(
  layout: Layout,
  time: TimeColumns | undefined,
): { free: number[]; measured: number[] } {
  const taken = new Set([...(time ? columnsUsed(time) : []), ...dateColumns(layout)])
  const free = [...layout.columns.keys()].filter((column) => !taken.has(column))
  const flags = flagColumns(layout)
  const unnamed = (column: number): boolean =>
    layout.header.length > 0 && !layout.header[column] && column < (time?.date ?? 0)
  const measured = free.filter(
    (column) =>
      !unnamed(column) &&
      !layout.columns[column].auxiliary &&
      !flags.has(column) &&
      !BOOKKEEPING.test(wordsOf(layout.columns[column].name.replace(/[%°]/, 'unit'))),
  )
  return { free, measured }
}

/** The columns that could hold a series: not a time, not text, not a row number or a code. */
export function valueColumns(layout: Layout, time: TimeColumns | undefined): number[] {
  const { free, measured } = candidateColumns(layout, time)
  const numeric = (columns: number[]): number[] =>
    columns.filter((column) => sampleOf(layout, column).some(looksLikeNumber))
  const likeliest = numeric(measured)
  if (likeliest.length > 0) return likeliest
  return measured.length > 0
    ? measured
    : numeric(free).filter((column) => layout.columns[column].name !== '#')
}

/** The columns to read when all are wanted. A sensor may have been fitted later, so the first rows rule none out. */
export function everyValueColumn(layout: Layout, time: TimeColumns | undefined): number[] {
  if (layout.family?.everyValueColumn) return layout.family.everyValueColumn(layout)
  const usual = layout.family?.valueColumn?.(layout) ?? -1
  if (usual >= 0) return [usual]
  const { measured } = candidateColumns(layout, time)
  const isLabel = (column: number): boolean => {
    const texts = sampleOf(layout, column)
    return mostly(texts, (text) => text.length > 4) && !texts.some(looksLikeNumber)
  }
  return measured.length > 0 ? measured.filter((column) => !isLabel(column)) : valueColumns(layout, time)
}

/** The column that the user named, or the only one there is. */
export function findValueColumn(
  sheet: Sheet,
  layout: Layout,
  time: TimeColumns | undefined,
  wanted: string | undefined,
): number {
  if (wanted !== undefined) {
    const column = findColumn(sheet.file, layout.columns, wanted, 'column')
    if (column !== time?.date && column !== time?.clock?.column) return column
    throw columnNeeded(
      `${sheet.file}: column ${quote(wanted)} holds the times.`,
      layout,
      valueColumns(layout, time),
    )
  }
  const usual = layout.family?.valueColumn?.(layout) ?? -1
  const candidates = usual < 0 ? valueColumns(layout, time) : [usual]
  if (candidates.length === 1) return candidates[0]
  if (candidates.length > 0)
    throw columnNeeded(`${sheet.file} has several columns of values.`, layout, candidates)
  throw new Error(
    `${sheet.file} has no column of numbers. Its columns are ${choices(layout.columns.map(({ name }) => name))}.`,
  )
}

function columnNeeded(reason: string, layout: Layout, columns: number[]): Error {
  const names = columns.map((column) => layout.columns[column].name)
  return new OptionNeeded(`${reason} Pass column as one of: ${choices(names)}.`, 'column', names)
}

/** Whether the file has no other series, so that a column of qualifiers or units can only be about this one. */
export function isOnlySeries(layout: Layout, time: TimeColumns, value: number): boolean {
  return (
    /^(value|result)$/i.test(layout.columns[value].name) ||
    valueColumns(layout, time).every((column) => column === value)
  )
}

/** What goes with a column of values: what its family says, or else the flags that its name leads to. */
export function companionsOf(layout: Layout, time: TimeColumns | undefined, value: number): Companions {
  const ofFamily = layout.family?.companions?.(layout, value)
  if (ofFamily && (layout.family!.isExport || ofFamily.quality !== undefined || ofFamily.qualifiers?.length))
    return ofFamily
  const values = time && isOnlySeries(layout, time, value) ? [value] : valueColumns(layout, time)
  return { ...ofFamily, qualifiers: flagsOf(layout, value, values) }
}
