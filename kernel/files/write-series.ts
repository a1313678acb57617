import fs from 'node:fs'
import path from 'node:path'
import * as v from 'valibot'
import type { ObservationRecord } from '../engine'
import { engineOf } from '../engine/record'
import { writeFileAtomic, type FileContent } from './atomic-write'
import { checkCall } from './check-call'
import { paced, type Pace } from './pace'
import { arrowPieces } from './writers/arrow'
import { csvPieces } from './writers/csv'
import { exportTable, type ExportTable } from './writers/export-table'
import { jsonPieces } from './writers/json'
import { parquetPieces } from './writers/parquet'

/** Options of `writeSeries`. */
export interface WriteSeriesOptions {
  /** Default: by the file's extension. */
  format?: 'csv' | 'json' | 'parquet' | 'arrow'
  /**
   * Also writes the points that were deleted, with their raw values, and says in a `change` column what
   * happened to each point. By default the file holds the current points only.
   */
  audit?: boolean
  /** Allows writing over the file that the record was read from, which its QC script needs as it was. */
  overwriteSource?: boolean
}

type Format = NonNullable<WriteSeriesOptions['format']>

const WRITERS: Record<Format, (table: ExportTable, pace: Pace) => FileContent> = {
  csv: csvPieces,
  json: jsonPieces,
  parquet: parquetPieces,
  arrow: arrowPieces,
}

const EXTENSIONS: Record<string, Format> = {
  '.csv': 'csv',
  '.json': 'json',
  '.parquet': 'parquet',
  '.pq': 'parquet',
  '.arrow': 'arrow',
  '.feather': 'arrow',
}

const OPTIONS = {
  format: v.picklist(Object.keys(WRITERS), "'csv', 'json', 'parquet' or 'arrow'"),
  audit: v.boolean('true or false'),
  overwriteSource: v.boolean('true or false'),
}

/** By identity on disk, so that a link, another spelling of the path or another case does not hide it. */
function isSameFile(a: string, b: string): boolean {
  try {
    const [one, other] = [a, b].map((file) => fs.statSync(file, { bigint: true }))
    // Some network shares number every file 0.
    return one.ino === 0n
      ? fs.realpathSync(a) === fs.realpathSync(b)
      : one.ino === other.ino && one.dev === other.dev
  } catch {
    return false
  }
}

/**
 * Writes a record as CSV, JSON, Parquet or Arrow: each point's time, value, raw value, quality code and
 * qualifiers, with the unit and the zone. The file appears whole or not at all, and `readSeries` reads it back.
 * @example await writeSeries(temp, 'temp.clean.csv')
 */
export async function writeSeries(
  record: ObservationRecord,
  file: string,
  options: WriteSeriesOptions = {},
): Promise<void> {
  const { history } = engineOf(record)
  checkCall('writeSeries', file, options, OPTIONS)
  const format = options.format ?? EXTENSIONS[path.extname(file).toLowerCase()]
  if (!format)
    throw new Error(
      `Cannot tell what to write from the name ${file}. End it in .csv, .json, .parquet or .arrow, or pass format.`,
    )
  if (record.source && !options.overwriteSource && isSameFile(record.source.file, file))
    throw new Error(
      `${file} is the file this record was read from, and its edits can only be replayed on it as it is. Write to another name, or pass overwriteSource: true.`,
    )
  await paced('Writing', file, async (pace) => {
    const table = await history.read(() => exportTable(record, options.audit ?? false, format === 'csv'))
    await writeFileAtomic(file, WRITERS[format](table, pace))
  })
}
