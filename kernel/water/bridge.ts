/** From samples to quality control, and from a CONAMA limit to a selection. */
import * as v from 'valibot'
import { findFirstGreaterOrEqual } from '../engine/binary-search'
import type { SelectedPoints } from '../engine/fluent'
import { warnInCell } from '../engine/host'
import { engineOf, ObservationRecord } from '../engine/record'
import { counted, quoted } from '../engine/wording'
import '../figures/show-records'
import { checkOptions } from '../engine/check-options'
import { ADVICE } from './conama/judgements'
import { breaks, candidates, CONAMA_OPTIONS, type ConamaOptions, judgeOf, type Verdict } from './conama/judge'
import { classKey } from './conama/limits'
import { COLUMN_OPTION, datedRows } from './plots/plotted'
import { parseCell } from './samples/cell-text'
import { identify } from './samples/headers'
import { requireConversion } from './samples/measured-column'
import { NO3_PER_N, PARAMETERS } from './samples/parameters'
import { type Reading, readingText, Samples, type WaterTable } from './samples/samples'
import { changesValues, type Conversion, convert, SAME } from './samples/units'

/** Options of `selectViolations`. */
export interface ViolationOptions extends ConamaOptions {
  /** What the record measures. Default: from its name. */
  parametro?: string
  /** For ammonia: one pH, or a record of pH at the same times. */
  ph?: number | ObservationRecord
}

/** What each record from `toRecord` measures. Its name has the site in it too, so it cannot say. */
const measurands = new WeakMap<ObservationRecord, string>()

/**
 * One site's column as a record, ready for `edit`. A censored point has its stand-in as the value, and what the
 * laboratory wrote as a qualifier.
 * @example await edit(toRecord(samples, 'od', { ponto: 'P3' }))
 */
export function toRecord(
  table: WaterTable,
  parametro: string,
  options: { ponto?: string | number } = {},
): ObservationRecord {
  checkOptions('toRecord', options, { ponto: v.union([v.string(), v.number()], "a site's name") })
  const samples = new Samples('toRecord', table)
  const [key] = samples.require(parametro)
  const known = samples.warnings.length
  const sites = samples.sites(datedRows(samples))
  const site = String(options.ponto ?? [...sites.keys()][0])
  const rows = sites.get(site)
  if (sites.size === 0) throw new Error('toRecord: no row has a date.')
  if (!rows || (options.ponto === undefined && sites.size > 1))
    throw new Error(
      `toRecord: a record holds one site. Pass ponto as one of: ${[...sites.keys()].map(quoted).join(', ')}.`,
    )
  const readings = rows.map((row) => samples.reading(row, key))
  const { unit, basis } = PARAMETERS.get(key) ?? {}
  const record = new ObservationRecord(
    {
      datetimes: rows.map((row) => samples.time(row)),
      dataValues: readings.map(({ value }) => value ?? NaN),
      qualifiers: readings.map((reading) => (reading.qualifier ? [readingText(reading)] : [])),
    },
    {
      name: `${site} ${key}`.trim(),
      unit: (basis ? `${unit} ${basis.name}` : unit) || undefined,
      timeZone: samples.table.timeZone,
      warnings: samples.warnings.slice(known),
    },
  )
  measurands.set(record, key)
  return record
}

/** The limited parameter that a record measures, and the way from its unit to the limit's. */
function measurandOf(record: ObservationRecord, parametro?: string): { key: string; conversion: Conversion } {
  const name = parametro ?? measurands.get(record) ?? record.name ?? ''
  const header = identify(name, record.unit)
  if (!header?.parameter)
    throw new Error(
      `selectViolations: ${quoted(name)} is not a known parameter. Pass parametro as one that conamaLimits() lists, such as 'od'.`,
    )
  const { key, parameter, unit } = header
  if (!unit && parameter.unit)
    warnInCell(`The record has no unit, so it was taken to be in ${parameter.unit}.`)
  const conversion = unit ? requireConversion(parameter, unit, 'selectViolations') : SAME
  return key === 'no3'
    ? { key: 'n_nitrato', conversion: { ...conversion, basis: (conversion.basis ?? 1) / NO3_PER_N } }
    : { key, conversion }
}

function readingAt(
  record: ObservationRecord,
  values: ArrayLike<number>,
  index: number,
  conversion: Conversion,
): Reading {
  const value =
    Number.isNaN(values[index]) || values[index] === record.noDataValue
      ? null
      : convert(values[index], conversion)
  for (const text of record.qualifiersAt(index)) {
    // A service marks a censored value with the sign alone, and gives the limit as the value.
    if (text === '<' || text === '>') return { value, qualifier: text, limit: value ?? undefined }
    const { qualifier, readings } = parseCell(text) ?? {}
    const written = readings?.['.'] ?? readings?.[',']
    const limit = written === undefined ? undefined : convert(written, conversion)
    // No stand-in is on the wrong side of its limit, so such a value is a correction.
    const side = qualifier === '>' || qualifier === '≥' ? 1 : -1
    const corrected = value !== null && limit !== undefined && side * (value - limit) < 0
    if (qualifier && !corrected) return { value, qualifier, limit }
  }
  return { value }
}

function phLookup(ph: ViolationOptions['ph']): (time: number) => number | undefined {
  if (typeof ph !== 'object') return () => ph
  const { x, y } = engineOf(ph).series.columns
  return (time) => {
    const index = findFirstGreaterOrEqual(x, time)
    const reading = x[index] === time ? readingAt(ph, y, index, SAME) : undefined
    return reading?.qualifier ? undefined : (reading?.value ?? undefined)
  }
}

/**
 * The points of a record that break a CONAMA 357/2005 limit, to count, mark or edit. The record's unit is respected,
 * and a censored point is selected only if it must break the limit.
 * @example await selectViolations(oxygen, { classe: 2 }).mark('questionable')
 */
export function selectViolations(record: ObservationRecord, options: ViolationOptions = {}): SelectedPoints {
  const { x, y } = engineOf(record).series.columns
  const phOption = v.union(
    [
      v.message(v.pipe(v.number(), v.minValue(0), v.maxValue(14)), 'from 0 to 14'),
      v.instance(ObservationRecord),
    ],
    'a pH, or a record of pH',
  )
  checkOptions('selectViolations', options, { ...CONAMA_OPTIONS, parametro: COLUMN_OPTION, ph: phOption })
  const { key, conversion } = measurandOf(record, options.parametro)
  const judge = judgeOf(key, options)
  const limits = candidates(key, options, typeof options.ph === 'number' ? options.ph : undefined)
  if (limits.length === 0)
    throw new Error(`selectViolations: ${key} has no numeric limit in class ${classKey(options.classe)}.`)
  if (limits.length > 1 && !(limits[0].ph && options.ph))
    throw new Error(
      `selectViolations: the limit on ${key} ${limits[0].ph ? 'depends on pH. Pass ph' : ADVICE.falta_ambiente}.`,
    )
  if (key === 'coliformes')
    warnInCell(
      'These are exceedances. Whether coliforms comply depends on the whole series: see conamaColiforms.',
    )

  let censored = false
  for (let i = 0; i < y.length && !censored; i++)
    censored = record.qualifiersAt(i).length > 0 && !!readingAt(record, y, i, SAME).qualifier
  // Where a plain threshold says it all, the history keeps the rule and not just the points.
  if (limits.length === 1 && !censored) {
    const [{ min, max, strict }] = limits
    const own = (limit: number): number =>
      changesValues(conversion)
        ? convert(limit, { scale: 1 / (conversion.scale * (conversion.basis ?? 1)), offset: 0 })
        : limit
    return record.select.where('VALUE_THRESHOLD', {
      ...(min !== undefined && { [strict ? 'Less than or equal to' : 'Less than']: own(min) }),
      ...(max !== undefined && { 'Greater than': own(max) }),
    })
  }
  const phAt = phLookup(options.ph)
  const indices: number[] = []
  const undecided: Verdict['reason'][] = []
  for (let i = 0; i < y.length; i++) {
    const verdict = judge(readingAt(record, y, i, conversion), phAt(x[i]))
    if (breaks(verdict)) indices.push(i)
    else if (verdict.status === 'indeterminado') undecided.push(verdict.reason)
  }
  if (undecided.length > 0)
    warnInCell(
      `${counted(undecided.length)} could not be judged, and were not selected. The first ${ADVICE[undecided[0]!]}.`,
    )
  return record.select.at(indices)
}
