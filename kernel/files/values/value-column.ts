import { findColumn, wordsOf } from '../layout/column-names'
import { choices, quote } from '../findings'
import { qualifiersIn, type Companions, type Layout } from '../layout/layout'
import { looksLikeNumber } from './number-text'
import type { Sheet } from '../bytes/sheet'
import { columnsUsed, dateColumns, sampleOf, type TimeColumns } from '../times/time-columns'

/** Numbers that count, label or grade the readings. */
const BOOKKEEPING =
  /^(|no|nr|n|row|index|record|rec|recnbr|line|scan|seconds|time fract sec|elapsed.*|unnamed \d+|index level \d+|site|station|grade|quality|qc|qa qc|approval level|(value|result)id)$|\b(id|cd|no|code|(serial|sensor|site|station|record) number|flags?|qual|qualifiers?)$/

/** A column of remarks, after the name of what they are about. Only a sign is taken from it, since it changes the value. */
const REMARKS = /^(.*?)\b(qualifiers?|flags?|remarks?( code| cd)?|sign|censor\w*)$/
const signsIn = (text: string): string[] => (/^([<>]=?|[≤≥]|ND)$/.test(text) ? [text] : [])

/** The columns that could hold a series: not a time, not text, not a row number or a code. */
export function valueColumns(layout: Layout, time: TimeColumns | undefined): number[] {
  const taken = new Set([...(time ? columnsUsed(time) : []), ...dateColumns(layout)])
  const free = [...layout.columns.keys()].filter((column) => !taken.has(column))
  const unnamed = (column: number): boolean =>
    layout.header.length > 0 && !layout.header[column] && column < (time?.date ?? 0)
  const measured = free.filter(
    (column) =>
      !unnamed(column) && !BOOKKEEPING.test(wordsOf(layout.columns[column].name.replace(/[%°]/, 'unit'))),
  )
  const numeric = (columns: number[]): number[] =>
    columns.filter((column) => sampleOf(layout, column).some(looksLikeNumber))
  return (
    [numeric(measured), measured, numeric(free).filter((column) => layout.columns[column].name !== '#')].find(
      (columns) => columns.length > 0,
    ) ?? []
  )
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
    throw new Error(
      `${sheet.file}: column ${quote(wanted)} holds the times. Pass column as one of: ${namesOf(layout, valueColumns(layout, time))}.`,
    )
  }
  const usual = layout.family?.valueColumn?.(layout) ?? -1
  const candidates = usual < 0 ? valueColumns(layout, time) : [usual]
  if (candidates.length === 1) return candidates[0]
  throw new Error(
    candidates.length === 0
      ? `${sheet.file} has no column of numbers. Its columns are ${namesOf(layout, [...layout.columns.keys()])}.`
      : `${sheet.file} has several columns of values. Pass column as one of: ${namesOf(layout, candidates)}.`,
  )
}

function namesOf(layout: Layout, columns: number[]): string {
  return choices(columns.map((column) => layout.columns[column].name))
}

/** Whether the file has no other series, so that a column of qualifiers or units can only be about this one. */
export function isOnlySeries(layout: Layout, time: TimeColumns, value: number): boolean {
  return (
    /^(value|result)$/i.test(layout.columns[value].name) ||
    valueColumns(layout, time).every((column) => column === value)
  )
}

export function companionsOf(layout: Layout, time: TimeColumns | undefined, value: number): Companions {
  if (layout.family?.companions) return layout.family.companions(layout, value)
  const alone = time !== undefined && isOnlySeries(layout, time, value)
  const listed = alone ? qualifiersIn(layout, /^qualifiers?$/i) : []
  const { name, aliases } = layout.columns[value]
  const signs = layout.columns.flatMap((other, column) => {
    const [whole, owner] = REMARKS.exec(wordsOf(other.name)) ?? []
    const isOwn = alone || [name, ...aliases].some((own) => wordsOf(own) === owner?.trim())
    return whole && isOwn && column !== value && column !== listed[0]?.column
      ? { column, codes: signsIn }
      : []
  })
  return { qualifiers: [...listed, ...signs] }
}
