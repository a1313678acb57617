/** The formats that a table can be written in. Nothing in this folder needs Node, so a page can offer them too. */
import type { Pace } from '../pace'
import { arrowPieces } from './arrow'
import { csvPieces } from './csv'
import { jsonPieces } from './json'
import { parquetPieces } from './parquet'
import type { ExportTable } from './table'
import { xlsxPieces } from './xlsx'

export type Format = 'csv' | 'json' | 'parquet' | 'arrow' | 'xlsx'

interface FormatWriter {
  extensions: string[]
  /** Whether people read its numbers, so that rounding error is in their way. */
  isForReading?: boolean
  /** Whether it tells a fixed offset with each time, and needs no column for the zone. */
  keepsOffset?: boolean
  pieces(table: ExportTable, pace: Pace): Iterable<string> | AsyncIterable<Uint8Array>
}

export const FORMATS: Readonly<Record<Format, FormatWriter>> = {
  csv: { extensions: ['.csv'], isForReading: true, keepsOffset: true, pieces: csvPieces },
  json: { extensions: ['.json'], isForReading: true, pieces: jsonPieces },
  parquet: { extensions: ['.parquet', '.pq'], pieces: parquetPieces },
  arrow: { extensions: ['.arrow', '.feather'], pieces: arrowPieces },
  xlsx: { extensions: ['.xlsx'], isForReading: true, pieces: xlsxPieces },
}

export const FORMAT_NAMES = Object.keys(FORMATS) as Format[]

/** The format that a file's name asks for. */
export function formatOf(file: string): Format {
  const name = file.toLowerCase()
  const format = FORMAT_NAMES.find((format) => FORMATS[format].extensions.some((end) => name.endsWith(end)))
  if (format) return format
  throw new Error(
    `Cannot tell what to write from the name ${file}. End it in .csv, .json, .parquet, .arrow or .xlsx, or pass format.`,
  )
}
