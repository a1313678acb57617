import { counted } from '../../engine/wording'
import type { Finding, Findings } from '../findings'
import type { StoredCell } from '../bytes/sheet'

/** Sheets kept by hand, and merged cells, give a date only in the first row of its day. */
export class DateAbove {
  /** What a row with an empty date takes in its place. */
  cell: StoredCell = ''
  /** The last time of day under that date, in milliseconds. */
  private clock = 0
  private readonly taken: Finding

  constructor(findings: Findings) {
    this.taken = findings.kind(({ count }) => `${counted(count, 'row')} with no date, given the date above.`)
  }

  /**
   * To be called with every row's own date and its time of day, or NaN if that was not read. Returns whether
   * the time stands. Once the clock goes back, a day has begun whose date was never written.
   */
  follows(own: StoredCell, clock: number, line: number): boolean {
    if (own !== '') {
      this.cell = own
      this.clock = clock || 0
      return true
    }
    if (clock < this.clock) this.cell = ''
    if (this.cell === '' || Number.isNaN(clock)) return false
    this.clock = clock
    this.taken.add(line)
    return true
  }
}
