import { quoted } from '../wording'
import { addPoints } from './edits/add-points'
import { addQualifiers } from './edits/add-qualifiers'
import { adopt } from './edits/adopt'
import { approve } from './edits/approve'
import { assignDatetimesBulk } from './edits/assign-datetimes-bulk'
import { assignValuesBulk } from './edits/assign-values-bulk'
import { changeValues } from './edits/change-values'
import { correctClock } from './edits/correct-clock'
import { correctFromVisits } from './edits/correct-from-visits'
import { deletePoints } from './edits/delete-points'
import { driftCorrection } from './edits/drift-correction'
import { fillFrom } from './edits/fill-from'
import { fillGaps } from './edits/fill-gaps'
import { flagQartod } from './edits/flag-qartod'
import { interpolate } from './edits/interpolate'
import { markQuality } from './edits/mark-quality'
import { protect } from './edits/protect'
import { rejectSuggestions } from './edits/reject-suggestions'
import { removeQualifiers } from './edits/remove-qualifiers'
import { restoreRaw } from './edits/restore-raw'
import { shiftDatetimes } from './edits/shift-datetimes'
import { snap } from './edits/snap'
import { unapprove } from './edits/unapprove'
import { unprotect } from './edits/unprotect'
import { change } from './filters/change'
import { changeOver } from './filters/change-over'
import { changePerTime } from './filters/change-per-time'
import { datetimeRange } from './filters/datetime-range'
import { findGaps } from './filters/find-gaps'
import { missing } from './filters/missing'
import { persistence } from './filters/persistence'
import { qartod } from './filters/qartod'
import { qualifier } from './filters/qualifier'
import { quality } from './filters/quality'
import { rateOfChange } from './filters/rate-of-change'
import { repeatedTimes } from './filters/repeated-times'
import { sameTimes } from './filters/same-times'
import { selection } from './filters/selection'
import { valueThreshold } from './filters/value-threshold'
import type { Operation } from './operation'
import { within } from './parameters'

// Menus and the manual list operations in the order of these two tables.
export const FILTERS = {
  VALUE_THRESHOLD: valueThreshold,
  CHANGE: change,
  RATE_OF_CHANGE: rateOfChange,
  CHANGE_PER_TIME: changePerTime,
  CHANGE_OVER: changeOver,
  PERSISTENCE: persistence,
  MISSING: missing,
  DATETIME_RANGE: datetimeRange,
  FIND_GAPS: findGaps,
  REPEATED_TIMES: repeatedTimes,
  SAME_TIMES: sameTimes,
  QUALITY: quality,
  QUALIFIER: qualifier,
  QARTOD: qartod,
  SELECTION: selection,
}

export const EDITS = {
  CHANGE_VALUES: changeValues,
  ASSIGN_VALUES_BULK: assignValuesBulk,
  INTERPOLATE: interpolate,
  DRIFT_CORRECTION: driftCorrection,
  CORRECT_FROM_VISITS: correctFromVisits,
  FILL_FROM: fillFrom,
  ADOPT: adopt,
  RESTORE_RAW: restoreRaw,
  DELETE_POINTS: deletePoints,
  ADD_POINTS: addPoints,
  FILL_GAPS: fillGaps,
  SHIFT_DATETIMES: shiftDatetimes,
  CORRECT_CLOCK: correctClock,
  SNAP: snap,
  ASSIGN_DATETIMES_BULK: assignDatetimesBulk,
  MARK_QUALITY: markQuality,
  FLAG_QARTOD: flagQartod,
  ADD_QUALIFIERS: addQualifiers,
  REMOVE_QUALIFIERS: removeQualifiers,
  PROTECT: protect,
  UNPROTECT: unprotect,
  APPROVE: approve,
  UNAPPROVE: unapprove,
  REJECT_SUGGESTIONS: rejectSuggestions,
}

export type EnumFilterOperations = keyof typeof FILTERS
export type EnumEditOperations = keyof typeof EDITS
/** The name of a filter or an edit. */
export type Method = EnumFilterOperations | EnumEditOperations

/** What `dispatch` takes after a method's name. */
export type ArgumentsOf<M extends Method> = NonNullable<(typeof FILTERS & typeof EDITS)[M]['given']>

/** Spread where `M` is still generic, the arguments would become one list of every type that any step takes. */
type Spread<M, Args> = Args extends unknown[] ? readonly [M, ...Args] : never

/** One step of a chain: a method's name, then its arguments. */
export type Call<M extends Method = Method> = { [K in M]: Spread<K, ArgumentsOf<K>> }[M]

const namesOf = <K extends string>(table: Record<K, unknown>): { readonly [N in K]: N } =>
  Object.freeze(Object.fromEntries(Object.keys(table).map((name) => [name, name]))) as { [N in K]: N }

/** The filters' names. Each value is its own name. */
export const EnumFilterOperations: { readonly [N in EnumFilterOperations]: N } = namesOf(FILTERS)
/** The edits' names. Each value is its own name. */
export const EnumEditOperations: { readonly [N in EnumEditOperations]: N } = namesOf(EDITS)

const OPERATIONS = new Map(Object.entries({ ...FILTERS, ...EDITS })) as unknown as Map<unknown, Operation>

export const METHODS = [...OPERATIONS.keys()] as readonly Method[]

export const isMethod = (name: unknown): name is Method => OPERATIONS.has(name)
export const isFilter = (method: Method): method is EnumFilterOperations =>
  operationOf(method).kind === 'filter'

export function operationOf(method: unknown): Operation {
  const operation = OPERATIONS.get(method)
  if (operation) return operation
  throw new RangeError(
    `${quoted(method)} is not an operation. Use one of ${[...OPERATIONS.keys()].join(', ')}.`,
  )
}

/** Whether qc-utils lacks the step's operation, or one of the arguments that it was given. */
export function isExtension({ method, args }: { method: Method; args: readonly unknown[] }): boolean {
  const { extension, parameters } = operationOf(method)
  return extension ?? parameters.some((parameter, k) => parameter.extension && args[k] != null)
}

/** Checks a step's arguments, and returns a copy in the JSON form that scripts store. */
export function checkArguments(method: Method, args: readonly unknown[], timeZone: string): unknown[] {
  const { parameters } = operationOf(method)
  if (args.slice(parameters.length).some((extra) => extra != null)) {
    const names = parameters.map(({ name }) => name).join(', ')
    throw new RangeError(`Too many arguments: it takes ${names || 'none'}, and got ${args.length}.`)
  }
  const checked = parameters.map(({ name, check }, k) => within(name, () => check(args[k], timeZone)))
  while (checked.length > 0 && checked.at(-1) == null) checked.pop()
  return checked
}
