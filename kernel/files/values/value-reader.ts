import { ByteRow } from '../bytes/byte-row'
import { ambiguousNumber, findDecimalMark } from './decimal-mark'
import { counted } from '../../engine/wording'
import { quote, type Finding, type Findings } from '../findings'
import type { Layout } from '../layout/layout'
import { decimalsOf, meansNothing, parseNumber, PlainNumbers, type DecimalMark } from './number-text'
import type { Row, Sheet } from '../bytes/sheet'

/** Reads the numbers of one column, in whatever way the file writes them. */
export class ValueReader {
  /** Digits after the mark in the number last read. */
  decimals = 0
  /** The text of the cell last read, if it was neither a number nor a word for none. */
  text = ''
  private readonly plain: PlainNumbers
  private readonly otherMark: Finding
  private readonly leaps: Finding
  /** The last number read. */
  previous = NaN

  static async open(
    sheet: Sheet,
    layout: Layout,
    column: number,
    option: DecimalMark | undefined,
    findings: Findings,
  ): Promise<ValueReader> {
    return new ValueReader(
      sheet,
      option ?? (await findDecimalMark(sheet, layout, column, findings)),
      findings,
      layout.family?.nothing,
    )
  }

  private constructor(
    private readonly sheet: Sheet,
    readonly mark: DecimalMark | undefined,
    findings: Findings,
    private readonly nothing: string | undefined,
  ) {
    this.plain = new PlainNumbers(mark ?? '.')
    this.otherMark = findings.kind(
      ({ count, example }) =>
        `${counted(count, 'number')} with a decimal ${mark === ',' ? 'point among commas' : 'comma among points'}, such as ${quote(example)}, read as decimals.`,
    )
    this.leaps = findings.kind(
      ({ count, example }) =>
        `${counted(count, 'number')} read in thousands among far smaller ones, such as ${quote(example)}. If the mark is a slip, correct it.`,
    )
  }

  /** The cell's number, or NaN. */
  read(row: Row, column: number): number {
    this.text = ''
    if (row instanceof ByteRow) {
      const value = this.plain.read(row, column)
      this.decimals = this.plain.decimals
      if (!Number.isNaN(value)) return (this.previous = value)
    }
    this.decimals = 0
    const cell = row.cell(column)
    if (typeof cell === 'number' && Math.abs(cell) !== Infinity) return (this.previous = cell)
    const text = String(cell)
    if (meansNothing(text) || text === this.nothing) return NaN
    const [usual, other] = this.mark === ',' ? ([',', '.'] as const) : (['.', ','] as const)
    const value = parseNumber(text, usual)
    if (!this.mark && /^[^.,]*,\d{3}$/.test(text) && !Number.isNaN(value))
      throw ambiguousNumber(this.sheet, row.line, text)
    const otherwise = Number.isNaN(value) ? parseNumber(text, other) : NaN
    if (Number.isNaN(value) && Number.isNaN(otherwise)) this.text = text
    else this.decimals = decimalsOf(text, Number.isNaN(value) ? other : usual)
    if (!Number.isNaN(otherwise)) this.otherMark.add(row.line, text)
    if (Number.isNaN(value)) return otherwise
    // After 0.995, 1,002 is likelier to be 1.002 than a thousand.
    const asDecimal = text.includes(other) ? parseNumber(text, other) / this.previous : NaN
    if (asDecimal > 0.5 && asDecimal < 2) this.leaps.add(row.line, text)
    return (this.previous = value)
  }
}
