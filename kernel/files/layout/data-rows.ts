import { counted } from '../../engine/wording'
import { looseName } from './column-names'
import { ByteRow } from '../bytes/byte-row'
import { quote, type Finding, type Findings } from '../findings'
import { isComment } from './header'
import type { Layout } from './layout'
import { looksLikeNumber, meansNothing } from '../values/number-text'
import { isBlank, placeOf, textsOf, type Row, type Sheet } from '../bytes/sheet'
import { mostly, sampleOf } from '../times/time-columns'

const [HASH, SLASH] = [35, 47]
const STATEMENT = /^[#/\s]*(time ?zone|(utc|gmt|time) ?offset|zeitzone|(value )?units?)\s*[:=,]/i

/** Tells a table's rows from what else lies among them, and reports rows of the wrong shape. */
export class DataRows {
  private readonly width: number
  private readonly names: string[]
  private readonly comments: Finding
  private readonly headers: Finding
  private readonly long: Finding
  private readonly cut: Finding
  private readonly joined: Finding
  private readonly restated: Finding
  /** Whether most rows are longer than the header, which is then the file's way and not a row's fault. */
  private readonly usuallyLong: boolean
  private numericColumns: number[] | undefined

  constructor(
    private readonly sheet: Sheet,
    private readonly layout: Layout,
    findings: Findings,
  ) {
    this.width = layout.columns.length
    this.names = layout.header.map(looseName)
    this.usuallyLong = layout.sample.filter((row) => this.excess(row) > 0).length * 2 > layout.sample.length
    this.comments = findings.kind(
      ({ count, example }) =>
        `skipped ${counted(count, 'comment')} among the data, such as ${quote(example)}.`,
    )
    this.headers = findings.kind(({ count }) => `skipped ${counted(count, 'repeat')} of the header.`)
    this.long = findings.kind(
      ({ count, example }) =>
        `${counted(count, 'row')} with more cells than the header has names, such as ${quote(example)}. The extra cells were not read.`,
    )
    this.restated = findings.kind(
      ({ example }) =>
        `${quote(example)} is not what the top of the file states. The rows below it were read like those above, and not converted: split the file there.`,
    )
    this.cut = findings.kind(
      () => 'the file ends in the middle of a row, so its last value may be cut short.',
    )
    this.joined = findings.kind(
      ({ count }) =>
        `${counted(count, 'row')} with a quoted cell that runs over later lines, which look like rows. Check for a stray quotation mark.`,
    )
  }

  /** Whether a row lies above the data or is a comment. */
  passesOver(row: Row): boolean {
    if (row.line < this.layout.firstLine) return true
    const first = row instanceof ByteRow ? row.bytes[row.starts[0]] : HASH
    if (this.layout.typed || (first !== HASH && first !== SLASH) || !isComment(row)) return false
    this.comments.add(row.line, this.picture(row))
    this.checkStatement(row)
    return true
  }

  /** Whether a row is blank, or is the header again. Too slow to ask of every row of a long file. */
  isFiller(row: Row): boolean {
    if (isBlank(row)) return true
    this.checkStatement(row)
    if (this.names.length === 0 || !this.names.every((name, column) => looseName(row.text(column)) === name))
      return false
    this.headers.add(row.line)
    return true
  }

  /** Reports what is odd in the shape of a row that is being read. */
  inspect(row: Row): void {
    if (row.length > this.width && this.excess(row) > 0) this.long.add(row.line, this.picture(row))
    if (!(row instanceof ByteRow)) return
    if (!row.terminated && row.length < this.width && this.layout.sample[0].length > row.length)
      this.cut.add(row.line)
    if (row.breaks > 0 && textsOf(row).some((text) => /[\r\n][^\r\n]*\d[-/.]\d\d?[-/.]\d.*[,;\t]/.test(text)))
      this.joined.add(row.line)
  }

  /**
   * Whether an unquoted 12,5 or 1,234 at or before `column` has been split in two, so that the cell there
   * is not the number that was meant. Throws if the whole file is like that.
   */
  splitsNumber(row: Row, column: number): boolean {
    if (row.length <= this.width || this.sheet.separator !== ',' || this.excess(row) === 0) return false
    for (let i = 0; i <= column; i++) {
      if (!/^-?\d+$/.test(row.text(i)) || !/^(\d+|\d{3}\.\d+)$/.test(row.text(i + 1))) continue
      if (!this.usuallyLong) return true
      throw new Error(
        `${placeOf(this.sheet, row.line)}: the rows have more cells than the header has names, and "${row.text(i)},${row.text(i + 1)}" may be one number or two. Name every column, or save the file with semicolons or with its numbers in quotes.`,
      )
    }
    return false
  }

  /**
   * Whether the cell at `column` may belong under another name. Between spaces an empty cell leaves no trace,
   * and a separator in a remark pushes the later cells along.
   */
  shifts(row: Row, column: number): boolean {
    const { separator } = this.sheet
    if (separator !== ' ' && (row.length <= this.width || separator === undefined)) return false
    const isLong = this.excess(row) > 0
    if (isLong ? this.usuallyLong : separator !== ' ' || row.text(this.width - 1) !== '') return false
    const numeric = (this.numericColumns ??= [...this.layout.columns.keys()].filter((i) =>
      mostly(sampleOf(this.layout, i), looksLikeNumber),
    ))
    const isNumber = (i: number): boolean => looksLikeNumber(row.text(i))
    if (isLong) return numeric.some((i) => i < column && !isNumber(i) && !meansNothing(row.text(i)))
    const isLacking = (i: number): boolean =>
      row.text(i) === '' || !(isNumber(i) || meansNothing(row.text(i)))
    return numeric.some(isNumber) && numeric.some(isLacking)
  }

  picture(row: Row): string {
    const texts = textsOf(row)
    return texts
      .slice(0, texts.findLastIndex(Boolean) + 1)
      .join(this.sheet.separator ?? ', ')
      .trim()
  }

  /** Files joined end to end may each state their own zone or unit. */
  private checkStatement(row: Row): void {
    if (!STATEMENT.test(row.text(0))) return
    const line = textsOf(row).filter(Boolean).join(', ')
    const { preamble } = this.layout
    if (preamble.some((above) => STATEMENT.test(above)) && !preamble.includes(line))
      this.restated.add(row.line, line)
  }

  private excess(row: Row): number {
    let last = row.length
    while (last > this.width && row.text(last - 1) === '') last--
    return Math.max(0, last - this.width)
  }
}
