import { EXPORT_FORMAT } from './export-format'
import type { Pace } from '../pace'
import type { ExportTable } from './table'

/** The IPC file format, also known as Feather 2. Times carry their zone, so pandas shows the local clock. */
export async function* arrowPieces(
  { columns, timeZone }: ExportTable,
  pace: Pace,
): AsyncGenerator<Uint8Array> {
  const arrow = await import('@uwdata/flechette')
  const built = []
  for (const [index, column] of columns.entries()) {
    pace(index, columns.length)
    const type = {
      time: arrow.timestamp(arrow.TimeUnit.MILLISECOND, timeZone),
      number: arrow.float64(),
      code: arrow.uint32(),
      integer: arrow.int64(),
      text: arrow.utf8(),
    }[column.kind]
    const cells = (visit: (cell: unknown) => void): void => {
      for (const number of column.data)
        visit(
          column.kind === 'text'
            ? column.texts[number]
            : Number.isNaN(number)
              ? null
              : column.kind === 'time'
                ? Math.round(number)
                : number,
        )
    }
    built.push([column.name, arrow.columnFromValues(cells, type)] as const)
  }
  const table = arrow.tableFromColumns(built as never)
  table.schema.metadata = new Map([['gaugebook.format', EXPORT_FORMAT]])
  yield arrow.tableToIPC(table, { format: 'file' })!
}
