/** A column to write. NaN is an empty cell. Text is a few `texts`, and each row's place among them. */
export type ExportColumn = { name: string } & (
  | { kind: 'time'; data: Float64Array }
  | { kind: 'number'; data: Float64Array; decimals?: Uint8Array }
  | { kind: 'code'; data: Uint32Array }
  /** A whole number that may be negative or absent, which a code may not. */
  | { kind: 'integer'; data: Float64Array }
  | { kind: 'text'; data: Uint8Array | Uint16Array | Uint32Array; texts: string[] }
)

/** What a format's writer is given. It is a copy, so that an edit made during the writing cannot reach it. */
export interface ExportTable {
  length: number
  /** 'UTC', '-07:00' or an IANA name. */
  timeZone: string
  columns: ExportColumn[]
}
