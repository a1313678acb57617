import { CHECKED_LATER, checkOptions } from '../../engine/check-options'
import { within } from '../../engine/operations/parameters'
import type { VisitRows } from '../../engine/operations/edits/correct-from-visits'
import { engineOf, type ObservationRecord } from '../../engine/record'
import { type TimeInput, toEpoch } from '../../engine/time'
import { fieldNamed } from '../../engine/visits/visit'
import { quoted } from '../../engine/wording'
import { recordsOf, Station } from '../../station/station'
import { SENSITIVITIES, type Sensitivity, thresholdsAt } from './fault'
import { parameterNamed, PARAMETERS, type Variable, type WaterParameter } from './parameters'
import type { SearchOptions } from './search'

/** Options of `suggest` for a station. */
export interface StationSuggestOptions {
  /** Other variables of the same site: a station, a list of records, or records by name. They are only read. */
  context?: Iterable<ObservationRecord> | ObservationRecord | Readonly<Record<string, ObservationRecord>>
  /** What each variable measures, where its name does not say so: `{ WT: 'temperature' }`. Null is none of them. */
  parameters?: Readonly<Record<string, WaterParameter | null>>
  /** How faint a sign is enough: 'low' for only plain faults, 'normal' (the default) or 'high'. */
  sensitivity?: Sensitivity
  /** Field visits, as times or as the table that `correctFromVisits` takes. A drift starts at the one before it. */
  visits?: VisitRows | Iterable<TimeInput>
}

/** Options of `suggest`. */
export interface SuggestOptions extends StationSuggestOptions {
  /** What the sensor measures. It brings physical limits, in the record's `unit`, and how such a sensor fails. */
  parameter?: WaterParameter
}

function oneOf<T extends string>(option: string, choices: T[], value: unknown, advice = ''): T | undefined {
  if (value == null) return undefined
  const known = choices.find((name) => name === String(value).toLowerCase())
  if (known) return known
  throw new RangeError(
    `suggest: ${option} must be one of ${choices.map(quoted).join(', ')}, not ${quoted(value)}.${advice}`,
  )
}

const isIterable = (value: unknown): value is Iterable<unknown> =>
  typeof value === 'object' && value !== null && Symbol.iterator in value

function contextOf(context: unknown): [name: string, record: ObservationRecord][] {
  if (context == null) return []
  const isByName =
    typeof context === 'object' && Object.getPrototypeOf(context)?.constructor?.name === 'Object'
  const given = isIterable(context)
    ? Array.from(context, (record) => [undefined, record])
    : isByName
      ? Object.entries(context)
      : [[undefined, context]]
  return (given as [string | undefined, ObservationRecord][]).map(([name, record], k) => {
    within('suggest: context', () => engineOf(record))
    return [name ?? record.name ?? `context record ${k + 1}`, record]
  })
}

function visitTimes(visits: unknown, timeZone: string): number[] {
  if (visits == null) return []
  if (!isIterable(visits))
    throw new TypeError(
      `suggest: visits must be a list of times or a table of visits, not ${quoted(visits)}.`,
    )
  return [...visits].flatMap((row, k) =>
    within(`suggest: visit ${k + 1}`, () => {
      if (typeof row !== 'object' || row === null || row instanceof Date) return toEpoch(row, timeZone)
      const times = Object.entries(row).filter(
        ([column, cell]) => ['time', 'start'].includes(fieldNamed(column)!) && cell != null && cell !== '',
      )
      if (times.length === 0) throw new RangeError('has no time.')
      return times.map(([, cell]) => toEpoch(cell, timeZone))
    }),
  )
}

/** Checks what `suggest` was given. `site` is the variables to search, and then their context. */
export function searchAskedFor(
  given: ObservationRecord | Station,
  options: SuggestOptions,
): SearchOptions & { searched: Variable[]; site: Variable[] } {
  const shared = {
    context: CHECKED_LATER,
    parameters: CHECKED_LATER,
    sensitivity: CHECKED_LATER,
    visits: CHECKED_LATER,
  }
  const isStation = given instanceof Station
  checkOptions('suggest', options, isStation ? shared : { parameter: CHECKED_LATER, ...shared })
  const records = recordsOf(given)
  const context = contextOf(options.context)
  const nameOf = (record: ObservationRecord): string =>
    context.find(([, other]) => other === record && !isStation)?.[0] ?? record.name ?? ''
  const named = [
    ...records.map((record) => [nameOf(record), record] as const),
    ...context.filter(([, record]) => !records.includes(record)),
  ]
  const stated = options.parameters ?? {}
  if (typeof stated !== 'object')
    throw new TypeError(`suggest: parameters must be such as { WT: 'temperature' }, not ${quoted(stated)}.`)
  const unknown = Object.keys(stated).find((key) => !named.some(([name]) => name === key))
  if (unknown !== undefined)
    throw new RangeError(
      `suggest: parameters names ${quoted(unknown)}, but the variables are ${named.map(([name]) => quoted(name)).join(', ')}.`,
    )
  const own = oneOf('parameter', PARAMETERS, options.parameter, ' For anything else, leave it out.')
  const site = named.map(([name, record]): Variable => {
    if (own && record === given) return { name, record, parameter: own }
    if (Object.hasOwn(stated, name))
      return {
        name,
        record,
        parameter: oneOf(
          `the parameter of ${quoted(name)}`,
          PARAMETERS,
          stated[name],
          ' For anything else, give null.',
        ),
      }
    // A record by itself has only the parameter that it is given.
    return {
      name,
      record,
      parameter:
        isStation || options.context
          ? (parameterNamed(name) ?? parameterNamed(record.name ?? ''))
          : undefined,
    }
  })
  return {
    searched: site.slice(0, records.length),
    site,
    thresholds: thresholdsAt(oneOf('sensitivity', SENSITIVITIES, options.sensitivity)),
    visits: visitTimes(options.visits, records[0].timeZone),
  }
}
