import { withDictionariesFirst } from './arrow-dictionaries'
import { decompressLz4, hasBlockChecksums } from './lz4-frame'
import {
  DIGITS_CORRECTION,
  exactDecimal,
  float32Decimal,
  pandasColumns,
  PERIODS_CORRECTION,
} from './typed-cells'
import { damagedFile } from './damaged-file'
import { checkSize, LIMITS } from '../limits'
import { CellRow, clockText, readHead, Stamp, type RowVisitor, type Sheet, type StoredCell } from './sheet'
import { nextTurn, wholeDocument, type ByteSource } from './byte-source'
import { storedCell } from './stored-cell'

const ROWS_A_TURN = 100_000

/** Arrow IPC, as a file (Feather 2) or a stream, packed or not. */
export async function openArrow(source: ByteSource): Promise<Sheet> {
  const { name: file, pace } = source
  const [arrow, { decompressZstd }] = await Promise.all([
    import('@uwdata/flechette'),
    import('hyparquet-compressors'),
  ])
  const bytes = await wholeDocument(source)
  let unpacked = 0
  const corrections = new Set<string>()
  const codec = (
    decode: (packed: Uint8Array, size: number) => Uint8Array,
  ): Parameters<typeof arrow.setCompressionCodec>[1] => ({
    encode: (plain) => plain,
    decode(packed, size = 0) {
      checkSize(file, 'the data unpacked so far', (unpacked += size), LIMITS.documentBytes)
      return decode(packed, size)
    },
  })
  arrow.setCompressionCodec(
    arrow.CompressionType.LZ4_FRAME,
    codec((packed, size) => {
      if (hasBlockChecksums(packed))
        corrections.add('LZ4 with checksums, as polars writes it, is no longer read as other numbers')
      return decompressLz4(packed, size)
    }),
  )
  arrow.setCompressionCodec(
    arrow.CompressionType.ZSTD,
    codec((packed, size) => decompressZstd(packed, new Uint8Array(size))),
  )
  let table: ReturnType<typeof arrow.tableFromIPC>
  try {
    table = arrow.tableFromIPC(bytes[0] === 0xff ? bytes : withDictionariesFirst(bytes), { useBigInt: true })
  } catch (error) {
    if (/^Error: 128 must be/.test(String(error)))
      throw new Error(
        `${file} has a column of 128-bit integers, which cannot be read. Cast it to Int64, or drop it.`,
        { cause: error },
      )
    throw unpacked > LIMITS.documentBytes ? error : damagedFile(file, 'Arrow file', error)
  }
  const names = table.schema.fields.map(({ name }) => name)
  const pandas = pandasColumns(table.schema.metadata?.get('pandas'), names)
  const types = table.schema.fields.map(({ type }) =>
    type.typeId === arrow.Type.Dictionary ? type.dictionary : type,
  )
  const converters = types.map((type, column): ((value: unknown) => StoredCell) => {
    const { period } = pandas[column]
    const isSingle = type.typeId === arrow.Type.Float && type.precision === arrow.Precision.SINGLE
    if (period || isSingle || type.typeId === arrow.Type.Decimal) {
      corrections.add(period ? PERIODS_CORRECTION : DIGITS_CORRECTION)
      return period ?? (isSingle ? (value) => float32Decimal(value as number) : exactDecimal)
    }
    if (type.typeId === arrow.Type.Timestamp)
      return (value) => new Stamp(Math.round(Number(value)), Boolean(type.timezone))
    if (type.typeId === arrow.Type.Date) return (value) => new Stamp(Number(value), false)
    if (type.typeId === arrow.Type.Time)
      return (value) => clockText(Math.round(Number(value) * 1000 ** (1 - type.unit)))
    return storedCell
  })

  async function scan(visit: RowVisitor, wanted: number[] = [...types.keys()]): Promise<void> {
    const columns = [...new Set(wanted)].map((column) => ({
      column,
      values: table.getChildAt(column)[Symbol.iterator](),
    }))
    const row = new CellRow(
      0,
      types.map(() => null),
    )
    while (row.line < table.numRows) {
      if (row.line++ % ROWS_A_TURN === ROWS_A_TURN - 1)
        await nextTurn().then(() => pace(row.line, table.numRows))
      for (const { column, values } of columns) {
        const { value } = values.next()
        row.cells[column] = value == null ? null : converters[column](value)
      }
      if (visit(row) === false) return
    }
  }

  return {
    file,
    container: 'Arrow',
    position: 'row',
    head: await readHead(scan),
    names,
    corrections: [...corrections],
    zones: types.map((type) =>
      type.typeId === arrow.Type.Timestamp ? (type.timezone ?? undefined) : undefined,
    ),
    expectedRows: table.numRows,
    warnings: [],
    scan,
  }
}
