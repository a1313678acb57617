import type { SchemaElement } from 'hyparquet' with { 'resolution-mode': 'import' }
import { EXPORT_FORMAT } from './export-format'
import type { Pace } from '../pace'
import type { ExportColumn } from './table'

/** A label may be null, which text may not. */
export type ParquetColumn = ExportColumn | { name: string; kind: 'label'; data: (string | null)[] }

const ROWS_A_GROUP = 131_072

const TYPES: Record<ParquetColumn['kind'], Omit<SchemaElement, 'name'>> = {
  time: {
    type: 'INT64',
    converted_type: 'TIMESTAMP_MILLIS',
    logical_type: { type: 'TIMESTAMP', isAdjustedToUTC: true, unit: 'MILLIS' },
    repetition_type: 'OPTIONAL',
  },
  number: { type: 'DOUBLE', repetition_type: 'OPTIONAL' },
  integer: { type: 'INT64', repetition_type: 'OPTIONAL' },
  code: { type: 'INT32', converted_type: 'UINT_32', repetition_type: 'REQUIRED' },
  text: { type: 'BYTE_ARRAY', converted_type: 'UTF8', repetition_type: 'REQUIRED' },
  label: { type: 'BYTE_ARRAY', converted_type: 'UTF8', repetition_type: 'OPTIONAL' },
}

function cellsOf(column: ParquetColumn, start: number, end: number): unknown[] {
  if (column.kind === 'label') return column.data.slice(start, end)
  const numbers = Array.from(column.data.subarray(start, end))
  if (column.kind === 'text') return numbers.map((index) => column.texts[index])
  if (column.kind === 'time' || column.kind === 'integer')
    return numbers.map((time) => (Number.isNaN(time) ? null : BigInt(Math.round(time))))
  return numbers.map((number) => (Number.isNaN(number) ? null : number))
}

export async function* parquetPieces(
  { columns, length }: { columns: ParquetColumn[]; length: number },
  pace: Pace,
): AsyncGenerator<Uint8Array> {
  const { ByteWriter, ParquetWriter } = await import('hyparquet-writer')
  const bytes = new ByteWriter()
  const writer = new ParquetWriter({
    writer: bytes,
    schema: [
      { name: 'root', num_children: columns.length },
      ...columns.map(({ name, kind }) => ({ name, ...TYPES[kind] })),
    ],
    kvMetadata: [{ key: 'gaugebook.format', value: EXPORT_FORMAT }],
  })
  // Rewinding `index` reuses the buffer; the writer counts its place in the file separately.
  const drain = (): Uint8Array => {
    const piece = bytes.getBytes().slice()
    bytes.index = 0
    return piece
  }
  for (let start = 0; start < length; start += ROWS_A_GROUP) {
    pace(start, length)
    const columnData = columns.map((column) => ({
      name: column.name,
      data: cellsOf(column, start, start + ROWS_A_GROUP),
      encoding: column.kind === 'time' ? ('DELTA_BINARY_PACKED' as const) : undefined,
    }))
    await writer.write({ columnData, rowGroupSize: ROWS_A_GROUP })
    yield drain()
  }
  await writer.finish()
  yield drain()
}
