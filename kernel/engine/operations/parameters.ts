import type { Runs } from '../series/runs'
import type { Series } from '../series/series'
import { type TimeInput, toEpoch } from '../time'
import { FilterOperation, Operator, TimeUnit } from '../vocabulary'
import { isList, messageOf, quoted } from '../wording'

/** Tells a form which control to show. */
export type ParameterKind =
  | 'number'
  | 'count'
  | 'boolean'
  | 'choice'
  | 'choices'
  | 'text'
  | 'texts'
  | 'time'
  | 'range'
  | 'duration'
  | 'comparisons'
  | 'indices'
  | 'values'
  | 'times'
  | 'points'
  | 'json'
  | 'qartod'
  | 'visits'
  | 'limits'
  | 'taken'

export interface Choice {
  readonly value: string
  readonly label: string
}

/** Checks a value and returns it in the JSON form that scripts store. Errors read on from the argument's name. */
type Check<T> = (value: unknown, timeZone: string) => T

/** A record that a step draws on, or the step's own, with the points that are selected in it. */
export interface Lender {
  readonly series: Series
  readonly name: string | undefined
  readonly unit: string | undefined
  readonly runs: Runs
}

export interface Parameter<T = unknown> {
  /** As error messages and the manual spell it. */
  readonly name: string
  readonly label: string
  readonly kind: ParameterKind
  readonly optional?: boolean
  readonly choices?: readonly Choice[]
  /** The name of the TypeScript type of one choice. */
  readonly type?: string
  readonly check: Check<T>
  /** Picks, from what code passes, the part that is for the record of this name. The step stores only that. */
  readonly forRecord?: (value: unknown, name: string | undefined) => unknown
  /** qc-utils has the operation, but not this argument. */
  readonly extension?: true
  /** Of the kind 'taken': what a caller gives for it, and how the argument is made from that. */
  readonly lender?: 'record' | 'selection'
  readonly take?: (own: Lender, other: Lender) => T
}

/** From and to in epoch milliseconds, both included. A null end is open. */
export type Range = readonly [from: number | null, to: number | null]
/** `[from, to]`, both included. A null end is open. It is typed as a list, as a variable that holds a pair is. */
export type RangeInput = readonly (TimeInput | null | undefined)[]
export type Duration = readonly [amount: number, unit: TimeUnit]
export type Comparisons = { readonly [C in FilterOperation]?: number }

export function refuse(expected: string, value: unknown): never {
  throw new RangeError(`must be ${expected}, not ${quoted(value)}.`)
}

/** Adding 0 turns -0 into 0, as JSON would. */
export const checkNumber = (value: unknown): number =>
  Number.isFinite(value) ? (value as number) + 0 : refuse('a finite number', value)

const checkPositive = (value: unknown): number =>
  checkNumber(value) > 0 ? (value as number) : refuse('greater than zero', value)

const checkChoice =
  <T extends string>(values: readonly T[]): Check<T> =>
  (value) =>
    values.includes(value as T) ? (value as T) : refuse(`one of ${values.map(quoted).join(', ')}`, value)

const checkUnit = checkChoice(Object.values(TimeUnit))
const checkComparator = checkChoice(Object.values(FilterOperation))

/** Runs the check of one part of an argument, and names that part in its error. */
export function within<T>(part: string, check: () => T): T {
  try {
    return check()
  } catch (error) {
    throw new RangeError(`${part} ${messageOf(error)}`)
  }
}

export const checkList =
  <T>(checkItem: Check<T>): Check<readonly T[]> =>
  (value, timeZone) => {
    if (!isList(value)) return refuse('a list', value)
    const items = new Array<T>(value.length)
    let k = 0
    try {
      for (; k < items.length; k++) items[k] = checkItem(value[k], timeZone)
    } catch (error) {
      throw new RangeError(`item ${k} ${messageOf(error)}`)
    }
    return items
  }

const checkPair =
  <A, B>(names: readonly [string, string], first: Check<A>, second: Check<B>): Check<readonly [A, B]> =>
  (value, timeZone) =>
    isList(value) && value.length === 2
      ? [
          within(names[0], () => first(value[0], timeZone)),
          within(names[1], () => second(value[1], timeZone)),
        ]
      : refuse(`[${names.join(', ')}]`, value)

const checkEnd =
  (open: number): Check<number | null> =>
  (value, timeZone) =>
    value == null || value === open ? null : toEpoch(value, timeZone)

const checkEnds = checkPair(['from', 'to'], checkEnd(-Infinity), checkEnd(Infinity))

export const isBackwards = (from?: number | null, to?: number | null): boolean =>
  from != null && to != null && from > to

const declare =
  <T>(kind: ParameterKind, check: Check<T>) =>
  (name: string, label: string): Parameter<T> => ({ name, label, kind, check })

type Declare<T> = (name: string, label: string) => Parameter<T>

export const number: Declare<number> = declare('number', checkNumber)
export const positive: Declare<number> = declare('number', checkPositive)
export const notNegative: Declare<number> = declare('number', (value) =>
  checkNumber(value) >= 0 ? checkNumber(value) : refuse('0 or more', value),
)
export const count: Declare<number> = declare('count', (value) =>
  Number.isInteger(value) && (value as number) >= 1
    ? (value as number)
    : refuse('a whole number, 1 or more', value),
)
export const boolean: Declare<boolean> = declare('boolean', (value) =>
  typeof value === 'boolean' ? value : refuse('true or false', value),
)
export const duration: Declare<Duration> = declare(
  'duration',
  checkPair(['amount', 'unit'], checkPositive, checkUnit),
)
export const values: Declare<readonly number[]> = declare('values', checkList(checkNumber))
export const times: Declare<readonly number[]> = declare('times', checkList(toEpoch))
export const points: Declare<readonly (readonly [number, number])[]> = declare(
  'points',
  checkList(checkPair(['time', 'value'], toEpoch, checkNumber)),
)
export const indices: Declare<readonly number[]> = declare(
  'indices',
  checkList((value) =>
    Number.isInteger(value) && (value as number) >= 0
      ? (value as number) + 0
      : refuse('an index, 0 or more', value),
  ),
)

export function choice<T extends string>(
  name: string,
  label: string,
  labels: Record<T, string>,
): Parameter<T> {
  const values = Object.keys(labels) as T[]
  const choices = values.map((value) => ({ value, label: labels[value] }))
  return { name, label, kind: 'choice', choices, check: checkChoice(values) }
}

/** The same parameter, which may be left out. */
export function optional<T>(parameter: Parameter<T>): Parameter<T | null> {
  const check: Check<T | null> = (value, timeZone) =>
    value == null ? null : parameter.check(value, timeZone)
  return { ...parameter, optional: true, check }
}

/** One item or a list of them, stored as a list without repeats. */
const checkSome =
  <T>(checkItem: Check<T>): Check<readonly T[]> =>
  (value, timeZone) => {
    if (!isList(value)) return [checkItem(value, timeZone)]
    if (value.length === 0) throw new RangeError('must name at least one.')
    return [...new Set(checkList(checkItem)(value, timeZone))]
  }

export function choices<T extends string>(
  name: string,
  label: string,
  labels: Record<T, string>,
): Parameter<readonly T[]> {
  const one = choice(name, label, labels)
  return { name, label, kind: 'choices', choices: one.choices, check: checkSome(one.check) }
}

/** Files trim their cells, so text is trimmed here, and reads back from an export as it was written. */
export const texts: Declare<readonly string[]> = declare(
  'texts',
  checkSome((value) =>
    typeof value === 'string' && value.trim() && !/[\p{Cc}\p{Cs}]/u.test(value.trim())
      ? value.trim()
      : refuse('one line of text', value),
  ),
)

export const UNIT_NAMES: Readonly<Record<TimeUnit, string>> = {
  s: 'second',
  m: 'minute',
  h: 'hour',
  D: 'day',
  W: 'week',
  M: 'month',
  Y: 'year',
}

export const unit: Parameter<TimeUnit> = { ...choice('unit', 'Unit', UNIT_NAMES), type: 'TimeUnit' }

/** The units that suit a logger's clock. */
export type ClockUnit = 's' | 'm' | 'h' | 'D'

export const clockUnit: Parameter<ClockUnit> = {
  ...choice('unit', 'Unit', { s: 'second', m: 'minute', h: 'hour', D: 'day' }),
  type: 'ClockUnit',
}

export const comparator: Parameter<FilterOperation> = {
  type: 'FilterOperation',
  ...choice(
    'comparator',
    'Comparison',
    Object.fromEntries(Object.values(FilterOperation).map((name) => [name, name])) as Record<
      FilterOperation,
      string
    >,
  ),
}

export const operator: Parameter<Operator> = choice('operator', 'Operation', {
  [Operator.ADD]: 'Add',
  [Operator.SUB]: 'Subtract',
  [Operator.MULT]: 'Multiply by',
  [Operator.DIV]: 'Divide by',
  [Operator.ASSIGN]: 'Set to',
})

export const comparisons: Declare<Comparisons> = declare('comparisons', (value) => {
  const isObject = typeof value === 'object' && value !== null && !isList(value)
  const entries = isObject ? Object.entries(value).filter(([, limit]) => limit !== undefined) : []
  if (entries.length === 0) return refuse('at least one comparison, such as { "Greater than": 30 }', value)
  return Object.fromEntries(
    entries.map(([name, limit]) => [
      within('key', () => checkComparator(name, '')),
      within(quoted(name), () => checkNumber(limit)),
    ]),
  )
})

/** One end of a span of time. `open` is the infinity that stands for no limit at that end. */
export function spanEnd(name: string, label: string, open: number): Parameter<number | null> {
  return { name, label, kind: 'time', optional: true, check: checkEnd(open) }
}

export const range: Parameter<Range | null> = {
  name: 'range',
  label: 'Only between',
  kind: 'range',
  optional: true,
  check(value, timeZone) {
    if (value == null) return null
    const ends = checkEnds(value, timeZone)
    if (isBackwards(...ends)) throw new RangeError('ends before it starts.')
    return ends
  },
}
