import { OptionNeeded } from '../option-needed'
import { quote, type Findings } from '../findings'
import { placeOf, type Sheet } from '../bytes/sheet'
import { DAY_MS, type DateOrder } from './date-text'

interface Seen {
  count: number
  line: number
  text: string
}

const LAST_MONTH = 12

/** Checks the order in which a column's dates are read against all of them, since one slip can turn the rest round. */
export class OrderEvidence {
  /** Dates that exist only in the order chosen, and only in the other. */
  private readonly agreeing: Seen = { count: 0, line: 0, text: '' }
  private readonly contrary: Seen = { count: 0, line: 0, text: '' }
  /** The days that the agreeing dates and the ambiguous ones were read as. */
  private readonly decisiveDays = new Set<number>()
  private readonly ambiguousDays = new Set<number>()
  /** Of a workbook's date cells: whether any would be another date if turned round, and whether any would be none. */
  private readonly cells = { swappable: false, fixed: false }

  constructor(
    private readonly sheet: Sheet,
    private readonly order: DateOrder | undefined,
    private readonly dayFirst: boolean | undefined,
  ) {}

  /** A date that exists only in one order, and the day that it was read as. */
  addDecisive(only: DateOrder, day: number, text: string, line: number): void {
    if (!this.order) return
    const seen = only === this.order ? this.agreeing : this.contrary
    if (seen.count++ === 0) Object.assign(seen, { line, text })
    if (seen === this.agreeing) this.decisiveDays.add(day)
  }

  addAmbiguous(day: number): void {
    this.ambiguousDays.add(day)
  }

  addDateCell(clock: number): void {
    if (this.cells.fixed) return
    const date = new Date(clock)
    if (date.getUTCDate() > LAST_MONTH) this.cells.fixed = true
    else if (date.getUTCDate() !== date.getUTCMonth() + 1) this.cells.swappable = true
  }

  /** Throws if the dates disagree, and warns if they may have been turned round. */
  check(findings: Findings): void {
    const { sheet, dayFirst, agreeing, contrary, cells } = this
    const [taken, other] = this.order === 'dmy' ? ['day', 'month'] : ['month', 'day']
    if (contrary.count > (dayFirst === undefined ? 0 : agreeing.count))
      throw new OptionNeeded(
        `${placeOf(sheet, contrary.line)}: ${quote(contrary.text)} has the ${other} first, but ` +
          (dayFirst === undefined
            ? `other dates have the ${taken} first. Correct the file, or pass dayFirst to read one kind and skip the other.`
            : `dayFirst is ${dayFirst}. Leave that option out.`),
        'dayFirst',
        [true, false],
      )
    if (dayFirst === undefined && this.restsOnOneDate())
      findings.note(
        `all dates were read ${taken} first, only because of ${quote(agreeing.text)} on ${sheet.position} ${agreeing.line}. If that is a slip, correct it. If not, pass dayFirst: ${taken === 'day'}.`,
      )
    if (agreeing.count > 0 && cells.swappable && !cells.fixed)
      findings.note(
        `dates after the 12th are text, such as ${quote(agreeing.text)}, and the others are date cells. The spreadsheet may have swapped their day and month when it opened the file: check them.`,
      )
  }

  /** A logger's record that runs into the 13th is no slip. */
  private restsOnOneDate(): boolean {
    const { decisiveDays, ambiguousDays } = this
    if (decisiveDays.size !== 1 || ambiguousDays.size === 0) return false
    const [day] = decisiveDays
    return !ambiguousDays.has(day - DAY_MS) && !ambiguousDays.has(day + DAY_MS)
  }
}
