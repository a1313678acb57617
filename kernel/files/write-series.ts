import fs from 'node:fs'
import * as v from 'valibot'
import type { ObservationRecord } from '../engine'
import { FLAG } from '../engine/check-options'
import { engineOf } from '../engine/record'
import { writeFileAtomic } from './atomic-write'
import { checkCall } from './check-call'
import { paced } from './pace'
import { MOST_DECIMALS } from './writers/decimals'
import { type Format, FORMAT_NAMES, formatOf, FORMATS } from './writers/formats'
import { seriesTable, type ExportOptions } from './writers/series-table'
import type { ExportTable } from './writers/table'

/** Options of `writeSeries`. */
export interface WriteSeriesOptions extends ExportOptions {
  /** Default: by the file's extension. */
  format?: 'csv' | 'json' | 'parquet' | 'arrow' | 'xlsx'
  /** Allows writing over the file that the record was read from, which its QC script needs as it was. */
  overwriteSource?: boolean
  /** Refuses to write a record that has `doubts`, such as a failed, waiting or differing step, or that lacks a saved step which no cell has made yet. By default it warns. */
  strict?: boolean
}

const DECIMALS = `a whole number from 0 to ${MOST_DECIMALS}, 'raw' or 'exact'`

export const WRITE_OPTIONS = {
  format: v.picklist(FORMAT_NAMES, "'csv', 'json', 'parquet', 'arrow' or 'xlsx'"),
  audit: FLAG,
  decimals: v.picklist([...Array(MOST_DECIMALS + 1).keys(), 'raw', 'exact'], DECIMALS),
  verdict: FLAG,
  qartod: FLAG,
  blank: FLAG,
  overwriteSource: FLAG,
  strict: FLAG,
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

const MOST_DOUBTS_LISTED = 10

/** The records' doubts as indented lines, or '' if they have none. */
async function doubtsListed(records: readonly ObservationRecord[]): Promise<string> {
  const lines: string[] = []
  for (const record of records)
    for (const { message } of await engineOf(record).history.read(() => record.doubts))
      lines.push(`\n  ${records.length > 1 ? `${record.name}: ` : ''}${message}`)
  const more = lines.splice(MOST_DOUBTS_LISTED).length
  return lines.join('') + (more > 0 ? `\n  And ${more} more.` : '')
}

/** The same for the steps that cells have not made yet, or no longer make. */
async function stepsLacked(records: readonly ObservationRecord[]): Promise<string> {
  const texts = await Promise.all(
    records.map(engineOf).map(({ history, checks }) => history.read(() => checks.get('edit')?.notRunYet?.())),
  )
  return texts.map((text) => (text ? `\n  ${text}` : '')).join('')
}

/** The options of `writeRecords`. A caller that reports the doubts itself sets `quiet`. */
type WriteOptions = WriteSeriesOptions & { quiet?: boolean }

/** Writes one table that is made from these records, with the checks that `writeSeries` makes of its one. */
export async function writeRecords(
  records: readonly ObservationRecord[],
  file: string,
  options: WriteOptions,
  tableFor: (format: Format) => Promise<ExportTable>,
): Promise<void> {
  const format = options.format ?? formatOf(file)
  if (
    !options.overwriteSource &&
    records.some(
      ({ source }) =>
        source && [source, ...(source.downloads ?? [])].some((one) => isSameFile(one.file, file)),
    )
  )
    throw new Error(
      `${file} is the file this record was read from, and its edits can only be replayed on it as it is. Write to another name, or pass overwriteSource: true.`,
    )
  // Queued together, so that the doubts are those of what is written.
  const [doubts, lacked, table] = await Promise.all([
    doubtsListed(records),
    stepsLacked(records),
    tableFor(format),
  ])
  const advice = '\nAccept or remove these in the editor, or with acceptDoubts or removeDoubted.'
  if (doubts && options.strict)
    throw new Error(`${file} was not written, as its values are in doubt:${doubts}${advice}`)
  if (lacked && options.strict)
    throw new Error(`${file} was not written, as it lacks some saved steps:${lacked}`)
  await paced('Writing', file, (pace) => writeFileAtomic(file, FORMATS[format].pieces(table, pace)))
  // In plain Node too, where nothing else would say so.
  if (doubts && !options.quiet)
    console.warn(`${file} was written, but its values are in doubt:${doubts}${advice}`)
  if (lacked && !options.quiet) console.warn(`${file} was written without some saved steps:${lacked}`)
}

/** `writeSeries`, for options that have been checked. */
export function writeRecord(record: ObservationRecord, file: string, options: WriteOptions): Promise<void> {
  const { history } = engineOf(record)
  return writeRecords([record], file, options, (format) =>
    history.read(() => seriesTable(record, format, options)),
  )
}

/**
 * Writes a record as CSV, JSON, Parquet, Arrow or an Excel workbook: each point's time, value, raw value, quality code
 * and qualifiers, with the unit and the zone. The file appears whole or not at all, and `readSeries` reads it back.
 * @example await writeSeries(temp, 'temp.clean.csv', { decimals: 'raw' })
 */
export async function writeSeries(
  record: ObservationRecord,
  file: string,
  options: WriteSeriesOptions = {},
): Promise<void> {
  engineOf(record)
  checkCall('writeSeries', file, options, WRITE_OPTIONS)
  await writeRecord(record, file, options)
}
