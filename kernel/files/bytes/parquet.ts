import type { SchemaElement } from 'hyparquet' with { 'resolution-mode': 'import' }
import type { ByteSource } from './byte-source'
import { damagedFile } from './damaged-file'
import { checkSize, LIMITS } from '../limits'
import {
  CellRow,
  clockText,
  HEAD_ROWS,
  readHead,
  Stamp,
  type RowVisitor,
  type Sheet,
  type StoredCell,
} from './sheet'
import { DAY_MS } from '../times/date-text'
import { storedCell } from './stored-cell'

/** Times as plain milliseconds: a Date for each of millions of rows is slow. */
const PARSERS = {
  timestampFromMilliseconds: (ms: bigint) => Number(ms),
  timestampFromMicroseconds: (micros: bigint) => Math.round(Number(micros) / 1e3),
  timestampFromNanoseconds: (nanos: bigint) => Math.round(Number(nanos / 1000n) / 1e3),
  dateFromDays: (days: number) => days * DAY_MS,
}

function converterFor({
  type,
  converted_type: converted,
  logical_type: logical,
  scale,
}: SchemaElement): (value: unknown) => StoredCell {
  const kind = logical?.type ?? converted ?? ''
  if (type === 'INT96' || /^(TIMESTAMP|DATE)/.test(kind)) {
    const utc = logical?.type === 'TIMESTAMP' ? logical.isAdjustedToUTC : kind.startsWith('TIMESTAMP')
    return (value) => new Stamp(Number(value), utc)
  }
  if (logical?.type === 'TIME')
    return (value) =>
      clockText(Math.round(Number(value) / { MILLIS: 1, MICROS: 1e3, NANOS: 1e6 }[logical.unit]))
  // The library multiplies by 0.01, which leaves 12.340000000000002.
  if (kind === 'DECIMAL') return (value) => Number(Number(value).toFixed(Math.min(scale ?? 0, 100)))
  return storedCell
}

/** Parquet knows only "UTC or not". pandas keeps each column's zone in its own note. */
function pandasZones(note: string | undefined, names: string[]): (string | undefined)[] {
  try {
    const columns: { field_name: string; metadata?: { timezone?: string } }[] = JSON.parse(note ?? '').columns
    return names.map(
      (name) => columns.find((column) => column.field_name === name)?.metadata?.timezone ?? undefined,
    )
  } catch {
    return []
  }
}

export async function openParquet(source: ByteSource): Promise<Sheet> {
  const { name: file, pace } = source
  const [parquet, { compressors }] = await Promise.all([import('hyparquet'), import('hyparquet-compressors')])
  const damaged = (cause: unknown): never => {
    throw damagedFile(file, 'Parquet file', cause)
  }
  const bytes = {
    byteLength: source.size,
    slice: async (start: number, end = source.size) =>
      new Uint8Array(await source.read(start, end - start)).buffer,
  }
  const metadata = await parquet.parquetMetadataAsync(bytes).catch(damaged)
  const elements = parquet.parquetSchema(metadata).children.map(({ element }) => element)
  const names = elements.map(({ name }) => name)
  const converters = elements.map(converterFor)
  const total = Number(metadata.num_rows)
  for (const group of metadata.row_groups) {
    // A run of equal values packs to nothing, so the count of rows bounds the size too.
    const size = Math.max(
      Number(group.num_rows) * 8,
      ...group.columns.map(({ meta_data }) => Number(meta_data?.total_uncompressed_size ?? 0)),
    )
    checkSize(file, 'one column of a row group, unpacked,', size, LIMITS.documentBytes)
  }
  checkSize(file, 'one column, unpacked,', total * 8, LIMITS.fileBytes)

  async function readColumn(name: string, rowStart: number, rowEnd: number): Promise<unknown[]> {
    const values = new Array<unknown>(rowEnd - rowStart)
    await parquet
      .parquetRead({
        ...{
          file: bytes,
          metadata,
          compressors,
          columns: [name],
          rowStart,
          rowEnd,
          parsers: PARSERS as never,
        },
        onChunk({ columnData, rowStart: start }) {
          for (let row = Math.max(start, rowStart); row < Math.min(start + columnData.length, rowEnd); row++)
            values[row - rowStart] = columnData[row - start]
        },
      })
      .catch(damaged)
    return values
  }

  async function scan(visit: RowVisitor, wanted: number[] = [...names.keys()], most = total): Promise<void> {
    const columns = [...new Set(wanted)]
    const row = new CellRow(
      0,
      names.map(() => null),
    )
    for (const group of metadata.row_groups) {
      const count = Math.min(Number(group.num_rows), most - row.line)
      if (count <= 0) continue
      pace(row.line, total)
      const values = await Promise.all(
        columns.map((column) => readColumn(names[column], row.line, row.line + count)),
      )
      for (let i = 0; i < count; i++) {
        for (let k = 0; k < columns.length; k++)
          row.cells[columns[k]] = values[k][i] == null ? null : converters[columns[k]](values[k][i])
        row.line++
        if (visit(row) === false) return
      }
    }
  }

  const zones = pandasZones(metadata.key_value_metadata?.find(({ key }) => key === 'pandas')?.value, names)
  const head = await readHead((visit) => scan(visit, undefined, HEAD_ROWS))
  return {
    file,
    container: 'Parquet',
    position: 'row',
    head,
    names,
    zones,
    expectedRows: total,
    warnings: [],
    scan,
  }
}
