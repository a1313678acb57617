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
import {
  DIGITS_CORRECTION,
  exactDecimal,
  float32Decimal,
  pandasColumns,
  PERIODS_CORRECTION,
} from './typed-cells'

/** Times as plain milliseconds: a Date for each of millions of rows is slow. */
const PARSERS = {
  timestampFromMilliseconds: (ms: bigint) => Number(ms),
  timestampFromMicroseconds: (micros: bigint) => Math.round(Number(micros) / 1e3),
  timestampFromNanoseconds: (nanos: bigint) => Math.round(Number(nanos / 1000n) / 1e3),
  dateFromDays: (days: number) => days * DAY_MS,
}

function converterFor(
  { type, converted_type: converted, logical_type: logical }: SchemaElement,
  zoned: boolean,
): (value: unknown) => StoredCell {
  const kind = logical?.type ?? converted ?? ''
  if (type === 'INT96' || /^(TIMESTAMP|DATE)/.test(kind)) {
    const utc =
      logical?.type === 'TIMESTAMP' ? logical.isAdjustedToUTC : zoned || kind.startsWith('TIMESTAMP')
    return (value) => new Stamp(Number(value), utc)
  }
  if (logical?.type === 'TIME')
    return (value) =>
      clockText(Math.round(Number(value) / { MILLIS: 1, MICROS: 1e3, NANOS: 1e6 }[logical.unit]))
  if (kind === 'DECIMAL') return exactDecimal
  return type === 'FLOAT' ? (value) => float32Decimal(value as number) : storedCell
}

/** Parquet knows only "UTC or not". pyarrow and polars keep each column's zone in an Arrow schema of their own. */
async function arrowZones(note: string | undefined, names: string[]): Promise<(string | undefined)[]> {
  if (!note) return []
  const { tableFromIPC } = await import('@uwdata/flechette')
  try {
    const { fields } = tableFromIPC(
      Uint8Array.from(atob(note), (character) => character.charCodeAt(0)),
    ).schema
    return names.map(
      (name) => Object(fields.find((field) => field.name === name)?.type).timezone ?? undefined,
    )
  } catch {
    return []
  }
}

export async function openParquet(source: ByteSource): Promise<Sheet> {
  const { name: file, pace } = source
  const [parquet, codecs] = await Promise.all([import('hyparquet'), import('hyparquet-compressors')])
  const compressors = {
    ...codecs.compressors,
    // The library takes fastparquet's bare blocks for Hadoop's frames, which alone begin with a byte under 16.
    LZ4: (packed: Uint8Array, size: number) =>
      (packed[0] < 0x10 ? codecs.decompressLz4 : codecs.decompressLz4Raw)(packed, size),
  }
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
  const note = (name: string): string | undefined =>
    metadata.key_value_metadata?.find(({ key }) => key === name)?.value
  const pandas = pandasColumns(note('pandas'), names)
  const ofArrow = await arrowZones(note('ARROW:schema'), names)
  const zones = pandas.map(({ zone }, column) => ofArrow[column] ?? zone)
  const converters = elements.map(
    (element, column) => pandas[column].period ?? converterFor(element, !!zones[column]),
  )
  const corrections = [
    pandas.some(({ period }) => period) && PERIODS_CORRECTION,
    elements.some(({ type, scale }) => type === 'FLOAT' || scale) && DIGITS_CORRECTION,
    elements.some(({ type }, column) => type === 'INT96' && zones[column]) &&
      'INT96 times with a zone are now read as UTC',
  ].filter((clause) => clause !== false)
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

  async function visitRows(
    visit: RowVisitor,
    wanted: number[] = [...names.keys()],
    most = total,
  ): Promise<void> {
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

  const head = await readHead((visit) => visitRows(visit, undefined, HEAD_ROWS))
  return {
    file,
    container: 'Parquet',
    position: 'row',
    head,
    names,
    zones,
    corrections,
    expectedRows: total,
    warnings: [],
    scan: (visit, columns) => visitRows(visit, columns),
  }
}
