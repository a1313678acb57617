import { OptionNeeded } from '../option-needed'
import { ByteRow } from '../bytes/byte-row'
import { quote, type Findings } from '../findings'
import type { Layout } from '../layout/layout'
import { parseNumber, PlainNumbers, type DecimalMark } from './number-text'
import { placeOf, type Row, type Sheet } from '../bytes/sheet'

/** What some cells show about their decimal mark. */
class Evidence {
  /** Cells that are numbers with only that mark. */
  readonly votes = { '.': 0, ',': 0 }
  /** The first cell such as 1,234, which is a number either way. */
  doubtful: { text: string; line: number } | undefined
  /** 987 beside 1.234 hints that the mark groups thousands. */
  hundreds = false

  add(row: Row, column: number): void {
    const text = row.cell(column)
    if (typeof text !== 'string') return
    if (/^-?\d{3}$/.test(text)) this.hundreds = true
    if (!/[.,]/.test(text)) return
    if (/^-?\d+\.(\d\d?|\d{4,30})$/.test(text)) return void this.votes['.']++
    if (this.doubtful && /^-?[1-9]\d{0,2}\.\d{3}$/.test(text)) return
    const [point, comma] = [parseNumber(text, '.'), parseNumber(text, ',')].map(
      (value) => !Number.isNaN(value),
    )
    if (point && comma) this.doubtful ??= { text, line: row.line }
    else if (point || comma) this.votes[point ? '.' : ',']++
  }

  get mark(): DecimalMark | undefined {
    return this.votes[','] > this.votes['.'] ? ',' : this.votes['.'] > 0 ? '.' : undefined
  }
}

const ofTables = new WeakMap<Layout['sample'], Evidence>()

/** What all the columns show. Each column may ask. */
function tableEvidence({ sample, columns }: Layout): Evidence {
  if (ofTables.has(sample)) return ofTables.get(sample)!
  const evidence = new Evidence()
  for (const row of sample.slice(0, 200)) for (const column of columns.keys()) evidence.add(row, column)
  ofTables.set(sample, evidence)
  return evidence
}

export function ambiguousNumber(sheet: Sheet, line: number, text: string): Error {
  const [small, large] = [parseNumber(text, '.'), parseNumber(text, ',')].sort(
    (a, b) => Math.abs(a) - Math.abs(b),
  )
  return new OptionNeeded(
    `${placeOf(sheet, line)}: ${quote(text)} could be ${small} or ${large}. Pass decimalMark: '.' or decimalMark: ','.`,
    'decimalMark',
    ['.', ','],
  )
}

/**
 * A column's decimal mark: by its own first rows, else by the rest of it, else by the other columns.
 * Undefined if nothing says; that is an error only once a number such as 1,234 is met.
 */
export async function findDecimalMark(
  sheet: Sheet,
  layout: Layout,
  column: number,
  findings: Findings,
): Promise<DecimalMark | undefined> {
  const own = new Evidence()
  for (const row of layout.sample) own.add(row, column)
  const noteGuess = (text: string, mark: DecimalMark): void =>
    findings.note(
      `${quote(text)} and the numbers like it in ${quote(layout.columns[column].name)} were read as ${parseNumber(text, mark)}. If that is wrong, pass decimalMark: '${mark === '.' ? ',' : '.'}'.`,
    )
  const proven = (mark: DecimalMark): DecimalMark => {
    // A slip or two such as 1,26 is little proof, where 1,234 stands beside 987.
    const { hundreds, doubtful, votes } = own
    if (hundreds && doubtful?.text.includes(mark) && votes[mark] <= 2) noteGuess(doubtful.text, mark)
    return mark
  }
  if (own.mark) return proven(own.mark)
  if (layout.sample.some((row) => typeof row.cell(column) === 'number') && !own.doubtful) return undefined
  const others = tableEvidence(layout)
  const commasUnlikely = others.votes[','] === 0 && sheet.separator !== ';'
  if (commasUnlikely && (own.doubtful ? own.doubtful.text.includes('.') : sheet.separator === ','))
    return own.doubtful || others.mark ? '.' : undefined

  const digits = new PlainNumbers('.')
  await sheet.scan(
    (row) => {
      const whole = row instanceof ByteRow && !Number.isNaN(digits.read(row, column)) && digits.decimals === 0
      if (row.line >= layout.firstLine && !whole) own.add(row, column)
      return !own.mark
    },
    [column],
  )
  if (own.mark) return proven(own.mark)
  if (!own.doubtful) return others.mark

  const { text, line } = own.doubtful
  const written = text.includes(',') ? ',' : '.'
  const unanimous = others.votes['.'] === 0 || others.votes[','] === 0
  if (others.mark === written) return written
  const byCustom =
    written === '.' ? commasUnlikely || !own.hundreds : sheet.separator === ';' && !own.hundreds
  const mark = others.mark ? (unanimous ? others.mark : undefined) : byCustom ? written : undefined
  if (!mark) throw ambiguousNumber(sheet, line, text)
  if (!(mark === '.' && written === '.' && commasUnlikely)) noteGuess(text, mark)
  return mark
}
