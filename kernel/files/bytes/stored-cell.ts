import { Stamp, type StoredCell } from './sheet'

/** Whatever a library decoded, as a cell. An integer too long for a number becomes text, and keeps its digits. */
export function storedCell(value: unknown): StoredCell {
  if (value == null) return null
  if (typeof value === 'number' || typeof value === 'string' || value instanceof Stamp) return value
  if (typeof value === 'bigint') return Number.isSafeInteger(Number(value)) ? Number(value) : String(value)
  if (Array.isArray(value)) return value.map((item) => String(storedCell(item) ?? ''))
  return JSON.stringify(value, (_, inner) => (typeof inner === 'bigint' ? String(inner) : inner))
}
