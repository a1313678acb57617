/** The long table in nwd-dq's formats. */
import type { FileContent } from '../../files/atomic-write'
import { guard } from '../../files/writers/export-format'
import { inPieces } from '../../files/writers/cell-text'
import { type ParquetColumn, parquetPieces } from '../../files/writers/parquet'
import type { LongRow } from '../../sources/long-table'
import type { OutputFlags } from './flags'

type Name = keyof LongRow

const unpaced = (): void => undefined
const quotedCell = (text: string): string => `"${guard(text).replaceAll('"', '""')}"`

function csvCell(row: LongRow, name: Name): string {
  if (name === 'timestamp')
    return new Date(row.timestamp).toISOString().replace('T', ' ').replace('Z', '000Z')
  const cell = row[name]
  return typeof cell === 'string' ? quotedCell(cell) : String(cell ?? '')
}

function jsonOf(row: LongRow): string {
  const timestamp = new Date(row.timestamp).toISOString().replace('.000Z', '+00:00').replace('Z', '000+00:00')
  return JSON.stringify({ ...row, timestamp })
}

function parquetColumn(rows: LongRow[], name: Name): ParquetColumn {
  if (name === 'timestamp' || name === 'value' || name === 'quality') {
    const kind = ({ timestamp: 'time', value: 'number', quality: 'integer' } as const)[name]
    return { name, kind, data: Float64Array.from(rows, (row) => row[name] ?? NaN) }
  }
  return { name, kind: 'label', data: rows.map((row) => row[name] ?? null) }
}

function* textPieces(rows: LongRow[], names: Name[], { format, header }: OutputFlags): Generator<string> {
  if (format === 'csv' && header) yield `${names.map(quotedCell).join(',')}\n`
  if (format === 'json') yield '['
  const line = (k: number): string => {
    if (format === 'csv') return `${names.map((name) => csvCell(rows[k], name)).join(',')}\n`
    return format === 'json' ? `${k > 0 ? ',\n' : ''}${jsonOf(rows[k])}` : `${jsonOf(rows[k])}\n`
  }
  yield* inPieces(rows.length, line, unpaced)
  if (format === 'json') yield ']\n'
}

export function formatted(rows: LongRow[], names: Name[], flags: OutputFlags): FileContent {
  if (flags.format !== 'parquet') return textPieces(rows, names, flags)
  return parquetPieces(
    { columns: names.map((name) => parquetColumn(rows, name)), length: rows.length },
    unpaced,
  )
}
