import { checkFields } from '../operations/fields'
import { checkList, checkNumber, type Parameter, refuse, within } from '../operations/parameters'
import { formatTime, type TimeInput, toEpoch } from '../time'
import { isList, quoted } from '../wording'

/** A correction that depends on the value: one to three `[value, offset]` pairs. */
export type OffsetPairs = readonly (readonly number[])[]

/** What a technician found at one visit. A visit with only a time marks a clean, calibrated sensor. */
export interface Visit<Time = TimeInput> {
  /** The last reading to correct is the one at or before this time. */
  time: Time
  /** When the sensor was last right, if that is not the visit before. */
  start?: Time
  /** The sensor's readings before and after cleaning. */
  before?: number
  after?: number
  /** The reference meter's readings at the same two moments. */
  referenceBefore?: number
  referenceAfter?: number
  /** The fouling correction itself, in place of those four readings. */
  fouling?: number | OffsetPairs
  /** Up to three standards, and what the clean sensor read in each. */
  standard1?: number
  reading1?: number
  standard2?: number
  reading2?: number
  standard3?: number
  reading3?: number
  /** The drift correction itself, in place of standards. */
  drift?: number | OffsetPairs
  /** False if the fouling was left, so that it carries into the next period. */
  cleaned?: boolean
  /** False if the drift was left, so that it carries into the next period. */
  recalibrated?: boolean
  note?: string
}

/** A visit as a script stores it. */
export type StoredVisit = Visit<number>

const STANDARDS = [
  ['standard1', 'reading1'],
  ['standard2', 'reading2'],
  ['standard3', 'reading3'],
] as const

const pairsOf = (offset?: number | OffsetPairs): OffsetPairs | undefined =>
  typeof offset === 'number' ? [[0, offset]] : offset?.toSorted(([a], [b]) => a - b)

/** What to add to undo the fouling found, if it was measured. */
export function foulingOf({
  before,
  after,
  referenceBefore = 0,
  referenceAfter = 0,
  fouling,
}: StoredVisit): OffsetPairs | undefined {
  if (before === undefined) return pairsOf(fouling)
  const found = after! - before - (referenceAfter - referenceBefore)
  // Two meters that moved alike differ by a hair in binary, which would mark a whole period as modified.
  return pairsOf(Math.abs(found) < 1e-12 * (Math.abs(before) + Math.abs(referenceBefore)) ? 0 : found)
}

/** What to add to undo the drift found, if it was measured. An offset belongs to the value that the sensor read. */
export function driftOf(visit: StoredVisit): OffsetPairs | undefined {
  const pairs = STANDARDS.flatMap(([standard, reading]) =>
    visit[reading] === undefined ? [] : [[visit[reading], visit[standard]! - visit[reading]]],
  )
  return pairsOf(pairs.length > 0 ? pairs : visit.drift)
}

function checkOffset(value: unknown): number | OffsetPairs {
  if (!isList(value)) return checkNumber(value)
  if (value.length < 1 || value.length > 3)
    return refuse('a number, or one to three [value, offset] pairs', value)
  return checkList((pair) =>
    isList(pair) && pair.length === 2
      ? [checkNumber(pair[0]), checkNumber(pair[1])]
      : refuse('[value, offset]', pair),
  )(value, '')
}

function checkYesNo(value: unknown): boolean {
  if (/^(true|yes|y|1)$/i.test(String(value))) return true
  return /^(false|no|n|0)$/i.test(String(value)) ? false : refuse('yes or no', value)
}

const CHECKS = {
  before: checkNumber,
  after: checkNumber,
  referenceBefore: checkNumber,
  referenceAfter: checkNumber,
  fouling: checkOffset,
  standard1: checkNumber,
  reading1: checkNumber,
  standard2: checkNumber,
  reading2: checkNumber,
  standard3: checkNumber,
  reading3: checkNumber,
  drift: checkOffset,
  cleaned: checkYesNo,
  recalibrated: checkYesNo,
  note: (value: unknown): string => (typeof value === 'object' ? refuse('text', value) : String(value)),
}

/** By a column's name in small letters, without spaces or punctuation. `end` and `gap` are pyhydroqc's names. */
const FIELD_NAMES = new Map([
  ...['time', 'start', ...Object.keys(CHECKS)].map((name) => [name.toLowerCase(), name] as const),
  ...Object.entries({
    datetime: 'time',
    end: 'time',
    gap: 'drift',
    standard: 'standard1',
    reading: 'reading1',
    notes: 'note',
  }),
])

/** The field that a column of a table holds, if any. */
export const fieldNamed = (column: string): keyof Visit | undefined =>
  FIELD_NAMES.get(column.toLowerCase().replace(/[\s_-]/g, '')) as keyof Visit | undefined

function withFieldNames(row: unknown): unknown {
  if (typeof row !== 'object' || row === null || isList(row)) return row
  const cells = new Map<string, unknown>()
  for (const [column, cell] of Object.entries(row)) {
    if (cell == null || cell === '') continue
    const name = fieldNamed(column) ?? column
    if (cells.has(name)) throw new RangeError(`gives ${name} twice, once as ${quoted(column)}.`)
    cells.set(name, cell)
  }
  return Object.fromEntries(cells)
}

function checkVisit(row: unknown, timeZone: string): StoredVisit {
  const checkTime = (value: unknown): number => toEpoch(value, timeZone)
  const visit = checkFields<StoredVisit>(
    withFieldNames(row),
    { time: checkTime, start: checkTime, ...CHECKS },
    ['time'],
  )
  const has = (name: keyof Visit): boolean => visit[name] !== undefined
  for (const [a, b] of [['before', 'after'], ['referenceBefore', 'referenceAfter'], ...STANDARDS] as const)
    if (has(a) !== has(b)) throw new RangeError(has(a) ? `has ${a} but no ${b}.` : `has ${b} but no ${a}.`)
  if (has('referenceBefore') && !has('before'))
    throw new RangeError("has the reference meter's readings, but not the sensor's before and after.")
  if (has('fouling') && has('before'))
    throw new RangeError('has both fouling and the readings to work it out. Give one.')
  if (has('drift') && STANDARDS.some(([standard]) => has(standard)))
    throw new RangeError('has both drift and standards to work it out. Give one.')
  if (has('start') && visit.start! >= visit.time) throw new RangeError('must have its start before its time.')
  for (const pairs of [foulingOf(visit), driftOf(visit)])
    if (pairs?.some(([value], k) => value === pairs[k - 1]?.[0]))
      throw new RangeError('has two offsets for the same reading.')
  return visit
}

/** The visits in time order. Errors count rows from 1, as they were given. */
function checkVisits(value: unknown, timeZone: string): StoredVisit[] {
  if (typeof value !== 'object' || value === null || !(Symbol.iterator in value))
    return refuse('a table or a list of visits', value)
  const rows = Array.from(value as Iterable<unknown>, (row, k) => ({
    name: `row ${k + 1}`,
    visit: within(`row ${k + 1}`, () => checkVisit(row, timeZone)),
  })).sort((a, b) => a.visit.time - b.visit.time)
  rows.forEach(({ name, visit }, k) => {
    const earlier = rows[k - 1]
    if (earlier && (visit.time === earlier.visit.time || (visit.start ?? Infinity) < earlier.visit.time))
      throw new RangeError(
        `${name} overlaps ${earlier.name}, which ends at ${formatTime(earlier.visit.time, timeZone)}. No reading can be corrected twice.`,
      )
  })
  if (rows.length < 2 && rows[0]?.visit.start === undefined)
    throw new RangeError('must hold a period to correct: two visits, or one with a start.')
  return rows.map(({ visit }) => visit)
}

export const visitTable: Parameter<readonly StoredVisit[]> = {
  name: 'visits',
  label: 'Visits',
  kind: 'visits',
  check: checkVisits,
}
