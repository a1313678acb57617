/** The raw data that a page carries. */
import { observationsOf } from '../engine/raw-copy'
import { engineOf, ObservationRecord } from '../engine/record'
import type { RecordOptions, RecordSource } from '../engine/record-options'
import { counted, formatCount } from '../engine/wording'
import { joinBytes } from '../files/bytes/byte-source'
import { formatBytes } from '../files/limits'
import { writtenDecimals } from '../files/records/written-decimals'
import { packNumbers, unpackNumbers } from './packed-numbers'

/** A page holds its points twice over, in its worker and beside it, and a browser's tab has little room. */
export const PAGE_LIMITS = { points: 5_000_000, series: 20, fileBytes: 100 * 2 ** 20 }

export function checkPageSize(lengths: readonly number[]): void {
  const points = lengths.reduce((sum, length) => sum + length, 0)
  if (lengths.length > PAGE_LIMITS.series)
    throw new RangeError(
      `A page holds up to ${PAGE_LIMITS.series} variables, and these are ${lengths.length}. Choose fewer.`,
    )
  if (points > PAGE_LIMITS.points)
    throw new RangeError(
      `A page holds up to ${counted(PAGE_LIMITS.points)} in all, and this data has ${formatCount(points)}. Use fewer variables or fewer downloads, or work in a notebook.`,
    )
}

export function checkFileSizes(sizes: readonly number[]): void {
  const bytes = sizes.reduce((sum, size) => sum + size, 0)
  if (bytes > PAGE_LIMITS.fileBytes)
    throw new RangeError(
      `A page takes up to ${formatBytes(PAGE_LIMITS.fileBytes)} of files, and these are ${formatBytes(bytes)}. Use a part of the data, or work in a notebook.`,
    )
}

const COLUMNS = ['x', 'y', 'quality', 'tags', 'decimals'] as const

interface PackedSeries {
  options: Omit<RecordOptions, 'noDataValue'>
  /** Null when only NaN is missing. */
  noDataValue: number | null
  length: number
  qualifierSets: readonly (readonly string[])[]
  /** The bytes that each of `COLUMNS` takes, or 0 for one that is absent. */
  sizes: number[]
}

/** A page is sent to other people, who need not know the sender's folders. */
function withoutFolders({ file, downloads, ...rest }: RecordSource): RecordSource {
  const nameOf = (path: string): string => path.split(/[\\/]/).findLast(Boolean) ?? ''
  return {
    ...rest,
    file: nameOf(file),
    downloads: downloads?.map(({ file, start }) => ({ file: nameOf(file), start })),
  }
}

/** A line of JSON that describes the records, and then their columns. */
export function packRecords(records: readonly ObservationRecord[]): Uint8Array {
  checkPageSize(records.map(({ rawData }) => rawData.datetimes.length))
  const pieces: Uint8Array[] = []
  const described = records.map((record): PackedSeries => {
    const { raw, qualifiers } = engineOf(record).series
    const { name, unit, timeZone, dialect, derivedFrom, source, noDataValue } = record
    const columns = { ...raw, decimals: writtenDecimals.get(record) }
    const packed = COLUMNS.map((column) =>
      columns[column] ? packNumbers(columns[column]) : new Uint8Array(0),
    )
    pieces.push(...packed)
    return {
      options: { name, unit, timeZone, dialect, derivedFrom, source: source && withoutFolders(source) },
      noDataValue: Number.isNaN(noDataValue) ? null : noDataValue,
      length: raw.x.length,
      qualifierSets: raw.tags ? qualifiers.sets : [],
      sizes: packed.map(({ length }) => length),
    }
  })
  return joinBytes([new TextEncoder().encode(`${JSON.stringify(described)}\n`), ...pieces])
}

export function unpackRecords(bytes: Uint8Array): ObservationRecord[] {
  let at = bytes.indexOf(10) + 1
  const described = JSON.parse(new TextDecoder().decode(bytes.subarray(0, at))) as PackedSeries[]
  return described.map(({ options, noDataValue, length, qualifierSets, sizes }) => {
    const [x, y, quality, tags, decimals] = sizes.map((size) =>
      size > 0 ? unpackNumbers(bytes.subarray(at, (at += size)), length) : undefined,
    )
    const raw = {
      x: x!,
      y: y!,
      quality: quality && Uint32Array.from(quality),
      tags: tags && Uint16Array.from(tags),
    }
    const record = new ObservationRecord(observationsOf(raw, qualifierSets), {
      ...options,
      noDataValue: noDataValue ?? NaN,
    })
    if (decimals) writtenDecimals.set(record, Uint8Array.from(decimals))
    return record
  })
}
