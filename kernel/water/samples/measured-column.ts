/** Turns one column of measurements into numbers in the parameter's own unit, or says exactly why it cannot. */
import { quoted } from '../../engine/wording'
import type { DecimalMark } from '../../files/values/number-text'
import type { Cell } from '../../files/table'
import { marksOf, parseCell, type Qualifier, type WrittenValue } from './cell-text'
import { emptyColumn } from './column-table'
import { isCoordinate, type Parameter } from './parameters'
import { changesValues, type Conversion, conversionOf, convert, SAME, tidy } from './units'

/** What stands in for a value below a limit: half the limit, the limit, zero, or nothing. */
export type CensoredPolicy = 'ld2' | 'ld' | 'zero' | 'na'

export interface MeasuredColumn {
  name: string
  parameter: Parameter
  cells: Cell[]
  written: WrittenColumn
  /** The unit in the header, and the one in the options. */
  stated?: string
  given?: string
}

export interface ColumnRules {
  censored: CensoredPolicy
  decimalMark?: DecimalMark
  /** The marks that the whole table's cells prove. */
  marks: DecimalMark[]
  /** 'samples.csv, line 4, column "pH"', or with no row 'samples.csv, column "pH"'. */
  placeOf(column: string, row?: number): string
  warnings: string[]
}

export interface Measured {
  values: Cell[]
  /** Empty, like `limits`, if the column was all numbers. */
  qualifiers: (Qualifier | null)[]
  limits: (number | null)[]
  /** The conversion that was applied, if anything said what the unit was. */
  conversion?: Conversion
}

/** What a column's cells say. */
export interface WrittenColumn {
  /** Undefined for a cell that is no measurement. */
  cells: (WrittenValue | number | undefined)[]
  /** The decimal marks that they prove. */
  marks: DecimalMark[]
  /** Each unit that a cell states, with the first row that does. */
  units: Map<string, number>
}

const EMPTY: WrittenValue = { readings: {} }

/** Results repeat, so each text is parsed once. */
export function writtenColumn(given: Cell[]): WrittenColumn {
  const parsed = new Map<string, WrittenValue | undefined>()
  const units = new Map<string, number>()
  if (given.every(Number.isFinite)) return { cells: given as number[], marks: [], units }
  const cells = given.map((cell, row) => {
    if (cell === null || Number.isNaN(cell)) return EMPTY
    if (typeof cell !== 'string') return Number.isFinite(cell) ? (cell as number) : undefined
    let written = parsed.get(cell)
    if (!written) parsed.set(cell, (written = parseCell(cell)))
    if (written?.unit && !units.has(written.unit)) units.set(written.unit, row)
    return written
  })
  return { cells, marks: marksOf([...parsed.values()]), units }
}

export function requireConversion(
  parameter: Parameter,
  unit: string,
  place: string,
  advice = '',
): Conversion {
  const conversion = conversionOf(parameter, unit)
  if (conversion) return conversion
  throw new Error(
    `${place}: ${quoted(unit)} is not a unit that can be converted to ${parameter.unit || 'a plain number'}, in which ${parameter.key} is held.${advice}`,
  )
}

function columnConversion(
  { name, parameter, stated, given }: MeasuredColumn,
  rules: ColumnRules,
): Conversion | undefined {
  const place = rules.placeOf(name)
  const told = given ? requireConversion(parameter, given, place) : undefined
  if (!stated) return told
  const advice = ` If it is another way of writing one, say which, as in units: { ${parameter.key}: '…' }.`
  if (!told) return requireConversion(parameter, stated, place, advice)
  const own = conversionOf(parameter, stated)
  // A unit in the options stands in for one that the file words in a way that is not understood.
  if (!own) {
    rules.warnings.push(
      `${place}: ${quoted(stated)} is not a known unit, and was taken to mean ${given}, as told.`,
    )
    return told
  }
  if (
    own.scale !== told.scale ||
    own.offset !== told.offset ||
    (own.basis && told.basis && own.basis !== told.basis)
  )
    throw new Error(
      `${place} is in ${stated}, not ${given}. A unit that a file states is converted as it is read, so leave this one out.`,
    )
  return { ...own, basis: own.basis ?? told.basis }
}

function substitute(qualifier: Qualifier, limit: number | null, policy: CensoredPolicy): number | null {
  if (policy === 'na') return null
  if (qualifier === '>' || qualifier === '≥' || policy === 'ld') return limit
  return policy === 'zero' ? 0 : limit === null ? null : limit / 2
}

function outOfRange({ key, unit, range: [low, high] }: Parameter, value: number): string {
  const allowed = high === Infinity ? 'cannot be negative' : `must be from ${low} to ${high} ${unit}`.trim()
  const hints: Record<string, string | false> = {
    ph: value > 14 && value <= 1400 && `Was ${tidy(value / (value <= 140 ? 10 : 100))} meant?`,
    od: value > 0 && "If it is a percentage, name the column 'od_sat'.",
    temperatura:
      value > 0 &&
      "If it is not in °C, give its unit, such as { temperatura: '°F' }, to readWq's units or to cleanUnits.",
  }
  return `${key} ${allowed}, not ${value}. ${hints[key] || 'Correct it, or leave the cell empty.'}`
}

export function measure(column: MeasuredColumn, rules: ColumnRules): Measured {
  const { name, parameter, cells, written } = column
  const isPosition = isCoordinate(parameter.key)
  const [low, high] = parameter.range
  const fault = (row: number, problem: string): Error => new Error(`${rules.placeOf(name, row)}: ${problem}`)
  const ofColumn = columnConversion(column, rules)
  const ofCells = [...(isPosition ? [] : written.units)].map(([unit, row]) => {
    const conversion = requireConversion(parameter, unit, rules.placeOf(name, row))
    return { unit, row, conversion }
  })
  const foreign = ofCells.find(({ conversion }) => changesValues(conversion))
  const doubtful = ofCells.find(({ conversion }) => conversion.doubtful)
  const usual = ofColumn ?? SAME
  const byUnit = new Map(
    ofCells.map(({ unit, conversion }) => [
      unit,
      { ...conversion, basis: conversion.basis ?? ofColumn?.basis },
    ]),
  )
  if (doubtful || ofColumn?.doubtful)
    rules.warnings.push(
      `${rules.placeOf(name, doubtful?.row)}: the unit is not one of ${parameter.key}, so the number was taken as ${parameter.unit}. Check it.`,
    )
  const marks = written.marks.length > 0 ? written.marks : rules.marks
  let settled = false

  function numberOf({ readings }: WrittenValue, row: number, conversion: Conversion): number | null {
    const { '.': byPoint, ',': byComma } = readings
    if (byPoint === undefined) return byComma === undefined ? null : byComma + 0
    if (byComma === undefined || byComma === byPoint) return byPoint + 0
    if (rules.decimalMark) return readings[rules.decimalMark]!
    const both = [byPoint, byComma].sort((a, b) => Math.abs(a) - Math.abs(b))
    // A pH of 7.125 or a latitude of -12.345 cannot be in the thousands.
    const larger = convert(both[1], conversion)
    if (larger < low || larger > high) return both[0]
    const doubt = `${quoted(cells[row])} could be ${both.join(' or ')}`
    if (marks.length !== 1) throw fault(row, `${doubt}. Pass decimalMark: '.' or decimalMark: ',' to readWq.`)
    if (!settled)
      rules.warnings.push(
        `${rules.placeOf(name, row)}: ${doubt}. It and any like it were read as ${readings[marks[0]]}, since other numbers have a decimal ${marks[0] === '.' ? 'point' : 'comma'}. If that is wrong, pass decimalMark.`,
      )
    settled = true
    return readings[marks[0]]!
  }

  // Numbers that need nothing done, as in a table that has been through here before, are not copied.
  const isInRange = (cell: Cell): boolean =>
    cell === null || (typeof cell === 'number' && cell >= low && cell <= high && cell < Infinity)
  if (!changesValues(usual) && cells.every(isInRange))
    return { values: cells, qualifiers: [], limits: [], conversion: ofColumn }

  const result: Measured = {
    values: emptyColumn(cells.length),
    qualifiers: new Array(cells.length).fill(null),
    limits: new Array(cells.length).fill(null),
    conversion: ofColumn ?? ofCells[0]?.conversion,
  }
  for (let row = 0; row < cells.length; row++) {
    const cell = written.cells[row]
    const unit = typeof cell === 'object' ? cell.unit : undefined
    const qualifier = typeof cell === 'object' ? cell.qualifier : undefined
    if (isPosition && (cell === undefined || qualifier || (unit && unit !== '°'))) {
      result.values[row] = cells[row]
      continue
    }
    if (cell === undefined)
      throw fault(row, `${quoted(cells[row])} is not a number, nor a censored value such as <0.01 or ND.`)
    const conversion = (unit && byUnit.get(unit)) || usual
    const number = typeof cell === 'number' ? cell : numberOf(cell, row, conversion)
    if (number !== null && !ofColumn && !unit && foreign)
      throw fault(
        row,
        `${quoted(cells[row])} has no unit, while ${quoted(cells[foreign.row])} in the same column has one. Say what the bare numbers are in, as in units: { ${parameter.key}: '${parameter.unit}' }.`,
      )
    const value = number === null ? null : convert(number, conversion)
    if (value !== null && (value < low || value > high) && !isPosition)
      throw fault(row, outOfRange(parameter, value))
    result.values[row] = qualifier ? substitute(qualifier, value, rules.censored) : value
    if (!qualifier) continue
    result.qualifiers[row] = qualifier
    result.limits[row] = value
  }
  const from = foreign?.unit ?? (ofColumn && changesValues(ofColumn) && !column.given && column.stated)
  if (from)
    rules.warnings.push(
      `${rules.placeOf(name)}: ${parameter.key} in ${from} was converted to ${parameter.unit}${parameter.basis ? ` as ${parameter.basis.name}` : ''}.`,
    )
  return result
}
