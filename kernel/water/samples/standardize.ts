/** Gives any table the library's column names, numbers and units. A table that has them already passes unchanged. */
import { toEpoch } from '../../engine/time'
import { counted, quoted } from '../../engine/wording'
import { type DecimalMark, meansNothing } from '../../files/values/number-text'
import type { Cell } from '../../files/table'
import { dayOf, fold, splitDate } from '../../files/times/date-text'
import { isBareSign, SIGN_WORDS, signIn } from '../../files/values/signs'
import type { ColumnTable, Columns } from './column-table'
import { type Header, identify, keyOf, snakeCase } from './headers'
import {
  type CensoredPolicy,
  type ColumnRules,
  measure,
  type Measured,
  writtenColumn,
} from './measured-column'

export interface StandardizeOptions {
  units?: Readonly<Record<string, string>>
  censored?: CensoredPolicy
  decimalMark?: DecimalMark
}

/** Names that leave open whether the ion or the element was weighed. */
const UNSURE_BASIS = /^(nitrat[oe]|nitrit[oe]|no3|p_ortofosfato)$/

const NAMES_SIGNS = new RegExp(`(^|_)(${SIGN_WORDS})(_|$)`, 'u')

const CHOOSERS: Record<string, string | undefined> = { ponto: 'siteColumn', data: 'timeColumn' }

const STAND_INS = { ld2: 'half its limit', ld: 'its limit', zero: 'zero', na: 'nothing' }

function dateOf(cell: Cell, timeZone: string, place: () => string): Date | null {
  if (cell === null || (typeof cell === 'string' && meansNothing(cell))) return null
  if (cell instanceof Date && !Number.isNaN(cell.getTime())) return cell
  const written = typeof cell === 'string' ? splitDate(cell) : undefined
  try {
    const day = new Date(written ? dayOf(written, written.order ?? 'dmy') : NaN).toISOString().slice(0, 10)
    return new Date(toEpoch(`${day} ${written?.rest}`, timeZone))
  } catch {
    throw new Error(`${place()}: ${quoted(cell)} is not a date. Write it like 2025-01-20 or 20/01/2025.`)
  }
}

/** Names of sites that differ only in case, accents or spacing, and so are likely one site. */
function spellingRemarks(name: string, cells: Cell[], { placeOf }: ColumnRules): string[] {
  const spellings = new Map<string, Cell>()
  return [...new Set(cells)].flatMap((cell) => {
    const key = fold(String(cell ?? '')).replace(/\s+/g, '')
    const first = spellings.get(key)
    if (first === undefined) spellings.set(key, cell)
    return first === undefined || key === ''
      ? []
      : `${placeOf(name, cells.indexOf(cell))}: ${quoted(cell)} and ${quoted(first)} differ only in case, accents or spacing, and count as two sites. If they are one, spell them alike.`
  })
}

/** Rows that name no site, where others do. */
function siteRemarks(name: string, cells: Cell[], { placeOf }: ColumnRules): string[] {
  const blank = cells.filter((cell) => (cell ?? '') === '')
  if (blank.length === 0 || blank.length === cells.length) return []
  return [
    `${placeOf(name, cells.indexOf(blank[0]))}: ${counted(blank.length, 'row')} with no site, grouped as if they were one more. If the cells were merged, fill them in.`,
  ]
}

function remarksOn(
  name: string,
  { key, parameter, stem }: Header,
  measured: Measured,
  rules: ColumnRules,
): string[] {
  const { values, qualifiers, conversion } = measured
  const censored = qualifiers.filter(Boolean).length
  const high = key === 'p_total' && !conversion ? values.findIndex((value) => Number(value) > 15) : -1
  return [
    censored > 0 &&
      `${rules.placeOf(name)}: ${counted(censored, 'censored value')}, kept in ${key}_qualifier and ${key}_limit. In ${key}, a value below a limit stands as ${STAND_INS[rules.censored]}.`,
    UNSURE_BASIS.test(stem) &&
      !conversion?.basis &&
      `${rules.placeOf(name)} was taken as ${parameter!.basis!.name}. If it is not, give its unit, such as { ${key}: 'mg/L ${Object.keys(parameter!.basis!.from)[0].toUpperCase()}' }.`,
    high >= 0 &&
      `${rules.placeOf(name, high)}: ${values[high]} mg/L of phosphorus is more than in raw sewage. If the column is in µg/L, give its unit.`,
  ].filter((remark) => remark !== false)
}

/** The table, and what had to be assumed in making it. `placeOf` words a place in the input. */
export function standardize(
  input: ColumnTable,
  placeOf: ColumnRules['placeOf'],
  { units: told = {}, censored = 'ld2', decimalMark }: StandardizeOptions = {},
): { table: ColumnTable; warnings: string[] } {
  const sources = [...input.cells].map(([name, cells]) => {
    const stated = Object.hasOwn(input.units, name) ? input.units[name] : undefined
    const toldAs = Object.keys(told).find(
      (other) => other === name || keyOf(other) === (identify(name, stated)?.key ?? name),
    )
    const given = toldAs === undefined ? undefined : told[toldAs]
    const header = identify(name, stated)
    // A unit from the options can be what identifies a column: TP, or oxygen in percent.
    const byGiven = given && !header?.unit ? identify(name, given) : undefined
    return {
      name,
      stated,
      toldAs,
      given,
      header: byGiven ? { ...byGiven, unit: undefined } : header,
      cells,
      written: writtenColumn((byGiven ?? header)?.parameter ? cells : []),
    }
  })
  const unused = Object.keys(told).find(
    (name) => !sources.some(({ toldAs, header }) => toldAs === name && header?.parameter),
  )
  if (unused !== undefined)
    throw new Error(
      `${placeOf(unused)} is given a unit, but the table has no known measurement of that name.`,
    )
  const marks = [...new Set(sources.flatMap(({ written }) => written.marks))]
  const rules: ColumnRules = { censored, decimalMark, marks, placeOf, warnings: [] }
  const columns: Columns = new Map()
  const units = new Map<string, string>()
  const firsts = new Map<string, (typeof sources)[number]>()
  const rewrites: (() => void)[] = []
  /** What a column comes to, for telling a copy from a rival. */
  const meaningOf = ({ header, ...column }: (typeof sources)[number]): string => {
    if (!header?.parameter) return JSON.stringify(column.cells)
    const { parameter, unit: stated } = header
    const { values, qualifiers, limits } = measure(
      { ...column, parameter, stated },
      { ...rules, warnings: [] },
    )
    return JSON.stringify(values.map((value, row) => [value, qualifiers[row], limits[row]]))
  }
  for (const source of sources) {
    const { name, stated, given, header, cells, written } = source
    const key = header?.key ?? name
    const first = firsts.get(key)
    if (first && meaningOf(first) === meaningOf(source)) continue
    if (first)
      throw new Error(
        `${placeOf(name)} and column ${quoted(first.name)} both mean ${key}, and they differ. Rename or remove one${CHOOSERS[key] ? `, or choose with readWq's ${CHOOSERS[key]}` : ''}.`,
      )
    firsts.set(key, source)
    const parameter = header?.parameter
    if (!parameter) {
      const sign = cells.findIndex(NAMES_SIGNS.test(snakeCase(name)) ? signIn : isBareSign)
      const qualifies = sources.some(
        (other) => other.header?.parameter && name === `${other.header.key}_qualifier`,
      )
      // Ignored, a column of signs would turn each limit beside it into a measurement.
      if (sign >= 0 && !qualifies)
        throw new Error(
          `${placeOf(name, sign)}: ${quoted(cells[sign])} seems to censor another column. Name this one after it, as in dbo_qualifier, or write the sign before the number.`,
        )
      columns.set(
        key,
        key === 'data'
          ? cells.map((cell, row) => dateOf(cell, input.timeZone, () => placeOf(name, row)))
          : qualifies
            ? cells.map((cell) => signIn(cell) ?? cell)
            : cells,
      )
      if (key === 'ponto')
        rules.warnings.push(...siteRemarks(name, cells, rules), ...spellingRemarks(name, cells, rules))
      if (stated && !header) units.set(key, stated)
      continue
    }
    const measured = measure({ name, parameter, cells, written, stated: header.unit, given }, rules)
    const { values, qualifiers, limits, conversion } = measured
    const remarks = remarksOn(name, header, measured, rules)
    rules.warnings.push(...remarks)
    columns.set(key, values)
    if (conversion && parameter.unit)
      units.set(key, parameter.unit + (conversion.basis ? ` ${parameter.basis!.name}` : ''))
    const [qualifierKey, limitKey] = [`${key}_qualifier`, `${key}_limit`]
    if (![qualifierKey, limitKey].some((other) => input.cells.has(other))) {
      if (qualifiers.some(Boolean)) columns.set(qualifierKey, qualifiers).set(limitKey, limits)
      continue
    }
    // Limits that the table already has are in the column's unit, and move with it. Beside a bare sign, the value is the limit.
    rewrites.push(() => {
      const stating = columns.get(limitKey) ?? cells
      const had = measure(
        {
          name: limitKey,
          parameter,
          cells: stating,
          written: writtenColumn(stating),
          stated: header.unit,
          given,
        },
        { ...rules, warnings: [] },
      ).values
      const hadQualifiers = columns.get(qualifierKey) ?? []
      columns.set(
        qualifierKey,
        values.map((_, row) => qualifiers[row] ?? hadQualifiers[row] ?? null),
      )
      columns.set(
        limitKey,
        values.map((_, row) => (qualifiers[row] ? limits[row] : hadQualifiers[row] ? had[row] : null)),
      )
    })
  }
  for (const rewrite of rewrites) rewrite()
  const table = { ...input, cells: columns, units: Object.fromEntries(units) }
  return { table, warnings: rules.warnings }
}
