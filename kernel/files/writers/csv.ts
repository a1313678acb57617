import { guard } from './export-format'
import type { Pace } from '../pace'
import { inPieces, isoWriter, numberText } from './cell-text'
import type { ExportColumn, ExportTable } from './table'

function textCell(text: string): string {
  const guarded = guard(text)
  return /[",;\t\r\n]/.test(guarded) ? `"${guarded.replaceAll('"', '""')}"` : guarded
}

function cellWriter(column: ExportColumn, timeZone: string): (row: number) => string {
  const { data } = column
  if (column.kind === 'time') return isoWriter(column.data, timeZone)
  if (column.kind === 'code') return (row) => String(data[row])
  if (column.kind === 'integer') return (row) => (Number.isNaN(data[row]) ? '' : String(data[row]))
  if (column.kind === 'number')
    return (row) => (Number.isNaN(data[row]) ? '' : numberText(data[row], column.decimals?.[row]))
  const texts = column.texts.map(textCell)
  return (row) => texts[data[row]]
}

export function* csvPieces({ columns, length, timeZone }: ExportTable, pace: Pace): Generator<string> {
  const header = columns.map(({ name }) => textCell(name)).join(',')
  const texts = columns.flatMap((column) => (column.kind === 'text' ? column.texts : []))
  // Without a byte-order mark Excel shows °C as Â°C. pandas and readr pass over one; ASCII needs none.
  yield `${/[^\p{ASCII}]/u.test(header + texts.join('')) ? '\ufeff' : ''}${header}\n`
  const [first, ...others] = columns.map((column) => cellWriter(column, timeZone))
  yield* inPieces(
    length,
    (row) => `${others.reduce((line, cell) => `${line},${cell(row)}`, first(row))}\n`,
    pace,
  )
}
