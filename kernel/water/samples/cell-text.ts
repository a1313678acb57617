/** What a laboratory writes in a cell: 0,04 mg/L, <0.01, <LQ 0,5, ND, 1,6E+03. */
import { type DecimalMark, meansNothing, parseNumber } from '../../files/values/number-text'
import { type Sign, splitSign } from '../../files/values/signs'

export type Qualifier = Sign

export interface WrittenValue {
  qualifier?: Qualifier
  /** The number under each decimal mark that it can have. Empty if there is no number. */
  readings: Partial<Record<DecimalMark, number>>
  unit?: string
}

const NUMBER =
  /^([-+−–]?[.,]?\d(?:[\d.,]|[\s'’](?=\d{3}\b))*)(?:\s*e([-+]?\d+)|\s*[x×*]\s*10\^([-+−]?\d+))?\s*(.*)$/i

/** Undefined if the text is not a measurement. An empty cell is one with no readings. */
export function parseCell(cell: string): WrittenValue | undefined {
  const text = cell
    .replace(/(?<=10)[⁻⁰¹²³⁴-⁹]+/, (power) => `^${power}`)
    .normalize('NFKC')
    .trim()
    .replace(/^'|^="(.*)"$/, '$1')
  if (meansNothing(text)) return { readings: {} }
  const { sign: qualifier, named, rest: remainder } = splitSign(text)
  if (named && remainder === '') return { qualifier, readings: {} }
  const [, digits, exponent, power = exponent, unit] = NUMBER.exec(remainder) ?? []
  if (!digits || /^[\d.,]/.test(unit)) return undefined
  const readings: WrittenValue['readings'] = {}
  for (const mark of ['.', ','] as const) {
    // Nobody groups thousands before an exponent.
    if (power && digits.includes(mark === '.' ? ',' : '.')) continue
    const value = parseNumber(power ? `${digits}e${power.replace('−', '-')}` : digits, mark)
    if (!Number.isNaN(value)) readings[mark] = value
  }
  return Object.keys(readings).length > 0 ? { qualifier, readings, unit: unit || undefined } : undefined
}

/** The decimal marks that some cells prove to be in use. */
export function marksOf(cells: (WrittenValue | number | undefined)[]): DecimalMark[] {
  const proved = cells.flatMap((cell) => {
    const marks = typeof cell === 'object' ? Object.keys(cell.readings) : []
    return marks.length === 1 ? (marks as DecimalMark[]) : []
  })
  return [...new Set(proved)]
}
