import { ByteRow } from './containers/byte-row'
import { ambiguousNumber, findDecimalMark } from './decimal-mark'
import { counted } from '../engine/wording'
import { quote, type Finding, type Findings } from './findings'
import type { Layout } from './layout'
import { decimalsOf, meansNothing, parseNumber, PlainNumbers, type DecimalMark } from './number-text'
import type { Row, Sheet } from './sheet'

/** Reads the numbers of one column, in whatever way the file writes them. */
export class ValueReader {
  /** Digits after the mark in the number last read. */
  decimals = 0
  /** The text of the cell last read, if it was neither a number nor a word for none. */
  text = ''
  private readonly plain: PlainNumbers
  private readonly otherMark: Finding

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
    )
  }

  private constructor(
    private readonly sheet: Sheet,
    private readonly mark: DecimalMark | undefined,
    findings: Findings,
  ) {
    this.plain = new PlainNumbers(mark ?? '.')
    this.otherMark = findings.kind(
      ({ count, example }) =>
        `${counted(count, 'number')} with a decimal ${mark === ',' ? 'point among commas' : 'comma among points'}, such as ${quote(example)}, read as decimals.`,
    )
  }

  /** The cell's number, or NaN. */
  read(row: Row, column: number): number {
    this.text = ''
    if (row instanceof ByteRow) {
      const value = this.plain.read(row, column)
      this.decimals = this.plain.decimals
      if (!Number.isNaN(value)) return value
    }
    this.decimals = 0
    const cell = row.cell(column)
    if (typeof cell === 'number' && Math.abs(cell) !== Infinity) return cell
    const text = String(cell)
    if (meansNothing(text)) return NaN
    const [usual, other] = this.mark === ',' ? ([',', '.'] as const) : (['.', ','] as const)
    const value = parseNumber(text, usual)
    if (!this.mark && /^[^.,]*,\d{3}$/.test(text) && !Number.isNaN(value))
      throw ambiguousNumber(this.sheet, row.line, text)
    const otherwise = Number.isNaN(value) ? parseNumber(text, other) : NaN
    if (Number.isNaN(value) && Number.isNaN(otherwise)) this.text = text
    else this.decimals = decimalsOf(text, Number.isNaN(value) ? other : usual)
    if (!Number.isNaN(otherwise)) this.otherMark.add(row.line, text)
    return Number.isNaN(value) ? otherwise : value
  }
}
