import { counted } from '../../engine/wording'
import type { Findings } from '../findings'
import { toa5 } from '../layout/families/toa5'
import type { Layout } from '../layout/layout'

/**
 * Numbers that files use for no data so often that one at the edge of a series deserves a word: runs of nines, the
 * ends of a 16-bit number and of a Campbell logger's range, and Onset's mark of a failed sensor.
 */
const isSentinel = (value: number, campbell: boolean): boolean =>
  /^((-9{3,}|9{5,})(\.9+)?|-[67]999|-888\.\d+|-3276[78])$/.test(String(value)) ||
  (campbell && (value === 6999 || value === 7999))

/** Shorter runs of nines, which deserve a word only where no reading comes near. */
function isLoneNines(value: number, values: Float64Array, noDataValue: number): boolean {
  if (!/^(-99|9{3,4})(\.9+)?$/.test(String(value))) return false
  const others = values.filter((other) => other !== value && other !== noDataValue && !Number.isNaN(other))
  return others.length > 0 && others.every((other) => other / value < 0.5)
}

/** Nothing smaller is taken for no data unless the file says so. */
const LARGE = 99_999_999

/** The largest float and double, however they were rounded, and what NetCDF and Surfer fill with. */
const isEndOfType = (size: number): boolean =>
  size >= 1.79e308 || [3.4028e38, 9.9692e36, 1.7014e38].some((end) => Math.abs(size / end - 1) < 1e-3)

/** A row of nines, 1E+10, 9.99E+35 and the ends of a 32-bit integer. A count of cells could be any of these. */
const isRound = (size: number): boolean =>
  /^9+$/.test(String(size)) ||
  [2 ** 31 - 1, 2 ** 31, 2 ** 32 - 1].includes(size) ||
  (size > 9e9 && /^(1|9\.9+)e/.test(Number(size.toPrecision(7)).toExponential()))

/** A round number is no reading if it is this many times the size of all others. */
const FAR = 10_000

/** The numbers in a column that no instrument gives: of a telltale form, and far from every reading. */
function impossibleNumbers(values: Float64Array): number[] {
  const suspects = new Set<number>()
  let [highest, lowest] = [-1, 0]
  for (const value of values) {
    const size = Math.abs(value)
    if (suspects.has(value) || Number.isNaN(value)) continue
    if (size >= LARGE && (isEndOfType(size) || isRound(size))) suspects.add(value)
    else [highest, lowest] = [Math.max(highest, size), Math.min(lowest, value)]
  }
  // A run of round numbers, as in a table of dilutions, leads up to its largest.
  for (const size of [...suspects].filter((value) => value > 0).sort((a, b) => a - b))
    if (highest < 0 ? size < 1e20 : size / FAR < highest) highest = Math.max(highest, size)
  return [...suspects].filter((value) => (value < 0 ? value / FAR < lowest : value > highest))
}

function rangeOf(values: Float64Array, noDataValue: number): [number, number] {
  let [lowest, highest] = [Infinity, -Infinity]
  for (let i = 0; i < values.length; i++) {
    const value = values[i]
    if (value < lowest && value !== noDataValue) lowest = value
    if (value > highest && value !== noDataValue) highest = value
  }
  return [lowest, highest]
}

/** Makes the numbers that stand for no data missing, and warns of others that may. Returns the series' no-data value. */
export function settleNoData(
  values: Float64Array,
  layout: Layout,
  column: number,
  options: { noDataValue?: number },
  findings: Findings,
): number {
  const noDataValue = options.noDataValue ?? layout.noDataValue ?? -9999
  const blank = (number: number, reason: string): void => {
    let count = 0
    for (let i = values.indexOf(number); i >= 0 && number !== noDataValue; i = values.indexOf(number, i)) {
      values[i] = NaN
      count++
    }
    if (count === 0) return
    const text = Math.abs(number) < 1e9 ? String(number) : number.toExponential()
    findings.note(`${counted(count, 'value')} of ${text} read as missing: ${reason}.`)
    findings.correction(`${text} is now read as missing`)
  }
  for (const number of [...(layout.columns[column].noDataNumbers ?? []), ...(layout.noDataNumbers ?? [])])
    blank(number, 'in this file it stands for no data')
  let range = rangeOf(values, noDataValue)
  // The option NaN says that every number is a reading.
  if ((range[0] <= -LARGE || range[1] >= LARGE) && !Number.isNaN(noDataValue) && !layout.family?.isExport) {
    for (const number of impossibleNumbers(values))
      blank(number, 'no instrument gives that. To keep it, pass noDataValue: NaN')
    range = rangeOf(values, noDataValue)
  }
  for (const value of range)
    if (
      isSentinel(value, layout.family === toa5) ||
      (!layout.family?.isExport && isLoneNines(value, values, noDataValue))
    )
      findings.note(
        `${value} was read as a measurement. If it stands for no data, pass noDataValue: ${value}.`,
      )
  return noDataValue
}
