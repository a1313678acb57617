/** A reply is whatever a server sent, so each field is checked as it is taken. */
import { quoted } from '../engine/wording'
import { ServiceError } from './service-error'

export type Fields = Record<string, unknown>

export const isFields = (value: unknown): value is Fields =>
  typeof value === 'object' && value !== null && !Array.isArray(value)

/** An object's fields, or none. */
export const fieldsOf = (value: unknown): Fields => (isFields(value) ? value : {})

/** Text that is not blank, or null. */
export const textOf = (value: unknown): string | null =>
  typeof value === 'string' && value.trim() !== '' ? value : null

/** The parsed text, or undefined if it is not JSON. */
export function jsonOf(text: string): unknown {
  try {
    return JSON.parse(text)
  } catch {
    return undefined
  }
}

export function unreadable(where: string, what: string, value: unknown): ServiceError {
  return new ServiceError('reply', `${where}: the service sent ${quoted(value)} where ${what} should be.`)
}

export function listOf(value: unknown, where: string, what: string): unknown[] {
  if (!Array.isArray(value)) throw unreadable(where, what, value)
  return value
}

const INSTANT = /^(\d{4}-\d\d-(\d\d))[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?)(Z|[+-]\d\d:?\d\d)?$/

/** Epoch milliseconds for ISO 8601 text. With no zone it is UTC, where `Date` would take the machine's. */
export function instantOf(value: unknown, where: string): number {
  const [, date, day, clock, zone = 'Z'] = (typeof value === 'string' && INSTANT.exec(value)) || []
  const time = date ? Date.parse(`${date}T${clock}${zone}`) : NaN
  // Date reads 30 February as a day in March.
  if (Number.isNaN(time) || (day > '28' && new Date(date).getUTCDate() !== Number(day)))
    throw unreadable(where, 'a time', value)
  return time
}

const DECIMAL = /^\s*[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?\s*$/i

export const isDecimalText = (value: unknown): value is string =>
  typeof value === 'string' && DECIMAL.test(value)

/** A finite number, or null for none. */
export function numberOf(value: unknown, where: string): number | null {
  if (value == null) return null
  const number = isDecimalText(value) ? Number(value) : value
  if (typeof number !== 'number' || !Number.isFinite(number)) throw unreadable(where, 'a number', value)
  // JSON writes -0 as 0, and a snapshot must give the same checksum.
  return number + 0
}

const isQualityCode = (value: unknown): value is number =>
  typeof value === 'number' && (value === value >>> 0 || value === (value | 0))

export function qualityOf(value: unknown, where: string): number | null {
  if (value == null) return null
  if (!isQualityCode(value)) throw unreadable(where, 'a quality code', value)
  return value
}

export const isTextList = (value: unknown): value is string[] =>
  Array.isArray(value) && value.every((item) => typeof item === 'string')

export function qualifiersOf(value: unknown, where: string): string[] {
  const list = typeof value === 'string' ? [value] : (value ?? [])
  if (!isTextList(list)) throw unreadable(where, 'a list of qualifiers', value)
  return list
}
