import { joinBytes } from './byte-source'

const [DICTIONARIES_FIELD, RECORDS_FIELD, BLOCK_BYTES] = [8, 10, 24]

/**
 * An Arrow file with its dictionaries ahead of its rows. The format lets them come anywhere, and polars puts them
 * last, but flechette knows only those that it has passed. The footer, a FlatBuffer, lists where each message is.
 */
export function withDictionariesFirst(file: Uint8Array): Uint8Array {
  const view = new DataView(file.buffer, file.byteOffset, file.length)
  const int = (at: number): number => view.getInt32(at, true)
  const footer = file.length - 10 - int(file.length - 10)
  const table = footer + int(footer)
  const fields = table - int(table)
  const [dictionaries, records] = [DICTIONARIES_FIELD, RECORDS_FIELD].map((field) => {
    const offset = field < view.getUint16(fields, true) ? view.getUint16(fields + field, true) : 0
    const list = table + offset + int(table + offset)
    if (offset > 0 && int(list) > file.length / BLOCK_BYTES) throw new Error('the footer is not valid')
    return Array.from({ length: offset && int(list) }, (_, k) => {
      const entry = list + 4 + k * BLOCK_BYTES
      return { entry, start: int(entry), length: int(entry + 8) + int(entry + 16) }
    })
  })
  if (records.length === 0 || dictionaries.every(({ start }) => start < records[0].start)) return file
  const messages = dictionaries.map(({ start, length }) => file.subarray(start, start + length))
  const moved = joinBytes([file.subarray(0, 8), ...messages, file])
  const shift = moved.length - file.length
  const entries = new DataView(moved.buffer, shift)
  let next = 8
  for (const { entry, length } of dictionaries) entries.setInt32(entry, (next += length) - length, true)
  for (const { entry, start } of records) entries.setInt32(entry, start + shift, true)
  return moved
}
