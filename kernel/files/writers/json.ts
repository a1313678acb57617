import type { Pace } from '../pace'
import { inPieces, isoWriter, numberText } from './cell-text'
import type { ExportColumn, ExportTable } from './table'

function cellWriter(column: ExportColumn): (row: number) => string {
  const { data } = column
  if (column.kind === 'code' || column.kind === 'integer') return (row) => JSON.stringify(data[row])
  if (column.kind === 'number')
    return (row) =>
      Number.isFinite(data[row])
        ? numberText(data[row], column.decimals?.[row])
        : Number.isNaN(data[row])
          ? 'null'
          : `"${data[row]}"`
  if (column.kind === 'time') {
    const iso = isoWriter(column.data, 'UTC')
    return (row) => (Number.isNaN(data[row]) ? 'null' : `"${iso(row)}"`)
  }
  const texts = column.texts.map((text) => JSON.stringify(text))
  return (row) => texts[data[row]]
}

/** An array of objects, one a line. Times are UTC, since `pandas.read_json` parses a column of one offset only. */
export function* jsonPieces({ columns, length }: ExportTable, pace: Pace): Generator<string> {
  const cells = columns.map((column, i) => ({
    key: `${i === 0 ? '{' : ','}${JSON.stringify(column.name)}:`,
    write: cellWriter(column),
  }))
  yield '[\n'
  yield* inPieces(
    length,
    (row) =>
      cells.reduce((line, { key, write }) => line + key + write(row), '') +
      (row < length - 1 ? '},\n' : '}\n'),
    pace,
  )
  yield ']\n'
}
