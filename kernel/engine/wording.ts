/** How values appear in sentences and error messages. */

const COUNTS = new Intl.NumberFormat('en-US')

export const formatCount = (count: number): string => COUNTS.format(count)

/** "1 point", "1,200 points". */
export const counted = (count: number, noun = 'point'): string =>
  `${formatCount(count)} ${noun}${count === 1 ? '' : 's'}`

/** "temp (°C)". A name that gives the unit already, as "Stage [m]" and "Depth m" do, is left as it is. */
export function withUnit(name: string, unit: string | undefined): string {
  if (!unit) return name
  const marked = [`(${unit})`, `[${unit}]`, `, ${unit} `, `, ${unit},`].some((form) => name.includes(form))
  return marked || name.endsWith(` ${unit}`) ? name : `${name} (${unit})`
}

/** A short, unambiguous picture of any value, for saying what was wrong with it. */
export function quoted(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value.length > 60 ? `${value.slice(0, 60)}…` : value)
  if (typeof value === 'bigint') return `${value}n`
  if (typeof value === 'function') return 'a function'
  if (value instanceof Date) return Number.isNaN(value.getTime()) ? 'an invalid Date' : 'a Date'
  if (isList(value)) return `a list of ${formatCount(value.length)}`
  if (typeof value === 'object' && value !== null) return 'an object'
  return String(value)
}

/** A plain or typed array. */
export function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && 'length' in value)
}

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error))
