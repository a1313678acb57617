import { CHECKED_LATER, checkOptions, type OptionSchemas, TEXT } from '../engine/check-options'
import type { Doubt, ReplayCheck } from '../engine/history/doubts'
import { type Duration, duration, within } from '../engine/operations/parameters'
import { SCREENED, Validity } from '../engine/quality-code'
import { engineOf, ObservationRecord } from '../engine/record'
import { warnInCell } from '../engine/host'
import { formatSpan, formatTime } from '../engine/time'
import { timeUnitMultipliers } from '../engine/vocabulary'
import { counted, messageOf, quoted, withUnit } from '../engine/wording'
import { type Aligned, alignedTo, MISSING_RANK, readingsOf, VERDICTS } from './align'

/** Options of `derive`. */
export interface DeriveOptions {
  /** The new record's name. Default: 'derived'. */
  name?: string
  /** The new record's unit. */
  unit?: string
  /**
   * The longest time between two readings of another input that is interpolated across, such as `[3, 'h']`.
   * Default: one and a half times that input's usual interval, so that a lost reading is not made up.
   */
  maxGap?: Duration
}

export const DERIVE_OPTIONS: OptionSchemas = { name: TEXT, unit: TEXT, maxGap: CHECKED_LATER }

/** @internal Records on common times, waiting for the results that make a new record of them. */
export interface AlignedInputs {
  times: Float64Array
  /** By the inputs' keys. NaN where an input has no value. */
  values: Record<string, Float64Array>
  /** Whether an input is missing or rejected at that place in `times`. */
  isUnusable(index: number): boolean
  /** Takes a result for each time, and the formula in words. Results where an input is missing are ignored. */
  finish(results: ArrayLike<number>, formula?: string, warnings?: readonly string[]): ObservationRecord
}

const titleOf = (record: ObservationRecord, key: string): string => withUnit(record.name ?? key, record.unit)

function spanOf({ dataX, timeZone }: ObservationRecord): string {
  return dataX.length > 0 ? formatSpan(dataX[0], dataX[dataX.length - 1], timeZone) : 'no points'
}

function heldUntilAccepted(doubts: Doubt[]): ReplayCheck {
  return {
    doubts: () => doubts,
    async accept(ids) {
      doubts = doubts.filter(({ id }) => !ids.includes(id))
    },
  }
}

/** @internal The half of `derive` that does not call the formula, for languages that call it on whole arrays. */
export function alignInputs(
  inputs: Readonly<Record<string, ObservationRecord>>,
  options: DeriveOptions = {},
  caller = 'derive',
): AlignedInputs {
  const isPlain = typeof inputs === 'object' && inputs !== null && !(inputs instanceof ObservationRecord)
  const entries = isPlain && !(Symbol.iterator in inputs) ? Object.entries(inputs) : []
  if (entries.length === 0)
    throw new TypeError(`${caller} needs records by name, such as { temp, cond }, not ${quoted(inputs)}.`)
  for (const [key, record] of entries) within(`${caller}, ${key}:`, () => engineOf(record))
  checkOptions(caller, options, DERIVE_OPTIONS)
  const [[firstKey, first], ...others] = entries
  const { name = 'derived', unit, maxGap } = options
  const { timeZone, source } = first
  const longest =
    maxGap === undefined
      ? undefined
      : within(`${caller}: maxGap`, () => duration('maxGap', '').check(maxGap, timeZone))
  const times = engineOf(first).series.columns.x.slice()
  const own = readingsOf(engineOf(first).series)
  const warnings: string[] = []

  const aligned = others.map(([key, record]): Aligned => {
    const title = titleOf(record, key)
    const { series } = engineOf(record)
    const { x } = series.columns
    if (!(x[0] <= times[times.length - 1] && x[x.length - 1] >= times[0]))
      throw new RangeError(
        `${caller}: ${titleOf(first, firstKey)} (${spanOf(first)}) and ${title} (${spanOf(record)}) never overlap.`,
      )
    const found = alignedTo(times, series, longest && longest[0] * timeUnitMultipliers[longest[1]] * 1000)
    const unmatched = times.filter((_, i) => own.ranks[i] !== MISSING_RANK && found.ranks[i] === MISSING_RANK)
    if (unmatched.length > 0)
      warnings.push(
        `${name} is missing at ${counted(unmatched.length)} where ${title} has no value, first at ${formatTime(unmatched[0], timeZone)}. To interpolate across longer gaps, pass maxGap.`,
      )
    return found
  })
  const all = [own, ...aligned]
  // Told now, since the inputs may be edited before the results are in.
  const origin = entries.map(([key, record]) => titleOf(record, key)).join(', ')
  const inherited = entries.flatMap(([key, record]) =>
    record.doubts.map((doubt): Doubt => ({
      ...doubt,
      // What the inputs gave is this record's raw data.
      kind: 'revised',
      inherited: doubt.inherited ?? doubt.kind,
      id: `${key} ${doubt.id}`,
      step: null,
      message: `${name} was derived from ${titleOf(record, key)}, which is in doubt. ${doubt.message}`,
    })),
  )

  function finish(
    results: ArrayLike<number>,
    formula?: string,
    more: readonly string[] = [],
  ): ObservationRecord {
    if (results.length !== times.length)
      throw new RangeError(
        `${caller}: the formula gave ${counted(results.length, 'value')} for ${counted(times.length, 'time')}.`,
      )
    const dataValues = new Float64Array(times.length)
    const quality = new Uint32Array(times.length)
    const notFinite: number[] = []
    for (let i = 0; i < times.length; i++) {
      let rank = 0
      for (const { ranks } of all) rank = Math.max(rank, ranks[i])
      if (rank !== MISSING_RANK && !Number.isFinite(results[i])) {
        notFinite.push(times[i])
        rank = MISSING_RANK
      }
      dataValues[i] = rank === MISSING_RANK ? NaN : results[i]
      quality[i] = VERDICTS[rank] && VERDICTS[rank] | SCREENED
    }
    const notes = [...warnings, ...more]
    if (notFinite.length > 0)
      notes.push(
        `${name} is missing at ${counted(notFinite.length)} where the formula gave no finite number, first at ${formatTime(notFinite[0], timeZone)}.`,
      )
    for (const note of notes) warnInCell(note)
    // Its script lies beside the first input's, and must never be that same file.
    const isTaken = entries.some(([, record]) => [record.name, record.source?.column].includes(name))
    const column = isTaken ? `${name} derived` : name
    const record = new ObservationRecord(
      { datetimes: times, dataValues, quality },
      {
        name,
        unit,
        timeZone,
        source: source && { file: source.file, name: source.name, downloads: source.downloads, column },
        derivedFrom: `Derived from ${origin}${formula ? ` by ${formula}` : ''}.`,
        warnings: notes,
      },
    )
    engineOf(record).checks.set('derive', heldUntilAccepted(inherited))
    return record
  }
  return {
    times,
    values: Object.fromEntries(entries.map(([key], k) => [key, all[k].values])),
    isUnusable: (i) => all.some(({ ranks }) => ranks[i] >= VERDICTS.indexOf(Validity.REJECTED)),
    finish,
  }
}

/**
 * A new record worked out from others, on the times of the first. The others are interpolated to those times. Where
 * an input has no value the result is missing, and each point takes the worst verdict of its inputs.
 * @example const sc = derive({ cond, temp }, ({ cond, temp }) => cond / (1 + 0.0191 * (temp - 25)), { name: 'sc' })
 */
export function derive<Key extends string>(
  inputs: Readonly<Record<Key, ObservationRecord>>,
  formula: (values: Record<Key, number>) => number | null,
  options: DeriveOptions = {},
): ObservationRecord {
  if (typeof formula !== 'function')
    throw new TypeError(`derive needs a formula, such as ({ a, b }) => a - b, not ${quoted(formula)}.`)
  const { times, values, finish } = alignInputs(inputs, options)
  const columns = Object.entries(values) as [Key, Float64Array][]
  const { timeZone } = inputs[columns[0][0]]
  const results = times.map((time, i) => {
    if (columns.some(([, column]) => Number.isNaN(column[i]))) return NaN
    const given = {} as Record<Key, number>
    for (const [key, column] of columns) given[key] = column[i]
    try {
      const result = formula(given)
      if (typeof result === 'number' || result === null) return result ?? NaN
      throw new TypeError(`It must give a number, or null for none, not ${quoted(result)}.`)
    } catch (error) {
      throw new Error(`derive: the formula failed at ${formatTime(time, timeZone)}. ${messageOf(error)}`, {
        cause: error,
      })
    }
  })
  const text = String(formula).replace(/\s+/g, ' ')
  return finish(results, text.length > 200 ? `${text.slice(0, 200)}…` : text)
}
