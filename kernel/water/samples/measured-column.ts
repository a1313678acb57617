/** Turns one column of measurements into numbers in the parameter's own unit, or says exactly why it cannot. */
import { quoted } from '../../engine/wording'
import type { DecimalMark } from '../../files/values/number-text'
import type { Cell } from '../../files/table'
import { marksOf, parseCell, type Qualifier, type WrittenValue } from './cell-text'
import { isCoordinate, type Parameter } from './parameters'
import { changesValues, type Conversion, conversionOf, convert, SAME, tidy } from './units'

/** What stands in for a value below a limit: half the limit, the limit, zero, or nothing. */
export type CensoredPolicy = 'ld2' | 'ld' | 'zero' | 'na'

export interface MeasuredColumn {
  name: string
  parameter: Parameter
  cells: Cell[]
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
  qualifiers: (Qualifier | null)[]
  limits: (number | null)[]
  /** The conversion that was applied, if anything said what the unit was. */
  conversion?: Conversion
}

export const writtenCells = (cells: Cell[]): (WrittenValue | number | undefined)[] =>
  cells.map((cell) => {
    if (cell === null || Number.isNaN(cell)) return { readings: {} }
    return typeof cell === 'string' ? parseCell(cell) : Number.isFinite(cell) ? (cell as number) : undefined
  })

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
  const { name, parameter, cells } = column
  const [low, high] = parameter.range
  const written = writtenCells(cells)
  const fault = (row: number, problem: string): Error => new Error(`${rules.placeOf(name, row)}: ${problem}`)
  const ofColumn = columnConversion(column, rules)
  const ofCells = written.map((cell, row) =>
    typeof cell === 'object' && cell.unit && !isCoordinate(parameter.key)
      ? requireConversion(parameter, cell.unit, rules.placeOf(name, row))
      : undefined,
  )
  const foreign = ofCells.findIndex((conversion) => conversion && changesValues(conversion))
  const doubtful = ofCells.findIndex((conversion) => conversion?.doubtful)
  if (doubtful >= 0 || ofColumn?.doubtful)
    rules.warnings.push(
      `${rules.placeOf(name, doubtful < 0 ? undefined : doubtful)}: the unit is not one of ${parameter.key}, so the number was taken as ${parameter.unit}. Check it.`,
    )
  const ownMarks = marksOf(written)
  const marks = ownMarks.length > 0 ? ownMarks : rules.marks
  let settled = false

  function numberOf({ readings }: WrittenValue, row: number, conversion: Conversion): number | null {
    const both = [...new Set(Object.values(readings))].sort((a, b) => Math.abs(a) - Math.abs(b))
    if (both.length < 2) return both[0] ?? null
    if (rules.decimalMark) return readings[rules.decimalMark]!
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

  const result: Measured = {
    values: [],
    qualifiers: [],
    limits: [],
    conversion: ofColumn ?? ofCells.find(Boolean),
  }
  for (const [row, cell] of written.entries()) {
    const unit = typeof cell === 'object' ? cell.unit : undefined
    const qualifier = typeof cell === 'object' ? cell.qualifier : undefined
    if (isCoordinate(parameter.key) && (cell === undefined || qualifier || (unit && unit !== '°'))) {
      result.values[row] = cells[row]
      continue
    }
    if (cell === undefined)
      throw fault(row, `${quoted(cells[row])} is not a number, nor a censored value such as <0.01 or ND.`)
    const conversion = {
      ...(ofCells[row] ?? ofColumn ?? SAME),
      basis: ofCells[row]?.basis ?? ofColumn?.basis,
    }
    const number = typeof cell === 'number' ? cell : numberOf(cell, row, conversion)
    if (number !== null && !ofColumn && !unit && foreign >= 0)
      throw fault(
        row,
        `${quoted(cells[row])} has no unit, while ${quoted(cells[foreign])} in the same column has one. Say what the bare numbers are in, as in units: { ${parameter.key}: '${parameter.unit}' }.`,
      )
    const value = number === null ? null : convert(number, conversion)
    if (value !== null && (value < low || value > high) && !isCoordinate(parameter.key))
      throw fault(row, outOfRange(parameter, value))
    result.values[row] = qualifier ? substitute(qualifier, value, rules.censored) : value
    result.qualifiers[row] = qualifier ?? null
    result.limits[row] = qualifier ? value : null
  }
  const from =
    foreign >= 0
      ? (written[foreign] as WrittenValue).unit
      : ofColumn && changesValues(ofColumn) && !column.given && column.stated
  if (from)
    rules.warnings.push(
      `${rules.placeOf(name)}: ${parameter.key} in ${from} was converted to ${parameter.unit}${parameter.basis ? ` as ${parameter.basis.name}` : ''}.`,
    )
  return result
}
