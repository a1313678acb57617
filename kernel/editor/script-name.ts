import { createHash } from 'node:crypto'
import path from 'node:path'
import { engineOf, type ObservationRecord } from '../engine/record'
import { fileSafe } from '../session/file-safe'

/** In bytes. File systems allow 255, and the lock file's name is a little longer than the script's. */
const LONGEST_STEM = 160

/**
 * `main-street.temp.qc.json` for a column of a file, the record's name for one made in code, and a checksum of
 * the data for one that has neither, so that two nameless series never share a file.
 */
export function defaultScriptName(record: ObservationRecord, station?: string): string {
  const { source, name } = record
  const ofFile = source ? [source.name ?? path.parse(source.file).name, source.column ?? name] : [name]
  // A variable that readStation read has the same script, whether it is opened alone or with its station.
  const parts = station === undefined || source ? ofFile : [station, name]
  const stem = parts
    .map((part) => fileSafe(part ?? ''))
    .filter(Boolean)
    .join('.')
  if (!stem) return `series-${engineOf(record).series.sourceChecksum().slice(0, 8)}.qc.json`
  if (Buffer.byteLength(stem) <= LONGEST_STEM) return `${stem}.qc.json`
  const digest = createHash('sha256').update(stem).digest('hex').slice(0, 8)
  return `${[...stem].slice(0, LONGEST_STEM / 4 - 3).join('')}-${digest}.qc.json`
}
