import { OptionNeeded } from '../option-needed'
import { isTimeName, wordsOf } from '../layout/column-names'
import { choices, quote } from '../findings'
import type { Layout } from '../layout/layout'
import type { Row, Sheet } from '../bytes/sheet'
import { valueColumns } from '../values/value-column'
import { splitClock, splitDate } from './date-text'
import { columnsUsed, dateColumns, isClerical, timesIn, type TimeColumns } from './time-columns'
import { zoneInName } from './zone-names'

/** Whether a row's two times are one, or the second is only the day of the first. */
function agree(row: Row, usual: TimeColumns, other: TimeColumns): boolean {
  const [first, second] = [usual, other].map(({ date, clock }) => {
    const written = splitDate(row.text(date))
    return {
      day: String(written?.fields.map((field) => field % 100).sort()),
      clock: splitClock(clock ? row.text(clock.column) : (written?.rest ?? ''))?.ms,
    }
  })
  return first.day === second.day && (second.clock === undefined || second.clock === first.clock)
}

/**
 * The times that go with a column of values. Records that were pasted side by side each have their own, and
 * the file's first times would put every later record's values at the wrong instants.
 */
export function ownTimes(sheet: Sheet, layout: Layout, usual: TimeColumns, value: number): TimeColumns {
  const nameOf = (column: number): string => layout.columns[column].name
  const nearest = dateColumns(layout).findLast(
    (column) =>
      column < value &&
      isTimeName(nameOf(column)) &&
      !isClerical(nameOf(column)) &&
      !/\b(max|min|peak|end|start|last)/.test(wordsOf(nameOf(column))),
  )
  if (nearest === undefined || columnsUsed(usual).includes(nearest)) return usual
  const apart = valueColumns(layout, usual).some((column) => (column - nearest) * (column - usual.date) < 0)
  const own = apart && timesIn(layout, nearest)
  if (!own) return usual
  // pandas and R tell repeated names apart by a number.
  const [first, second] = [usual.date, nearest].map((column) => wordsOf(nameOf(column)).replace(/ ?\d+$/, ''))
  if (first === second) return own
  const otherZone = zoneInName(nameOf(nearest))?.text !== zoneInName(nameOf(usual.date))?.text
  if (nearest < usual.date || otherZone || layout.sample.every((row) => agree(row, usual, own))) return usual
  throw new OptionNeeded(
    `${sheet.file}: ${quote(nameOf(value))} could go with either of two columns of times, which differ. Pass timeColumn as one of: ${choices([usual.date, nearest].map(nameOf))}.`,
    'timeColumn',
    [usual.date, nearest].map(nameOf),
  )
}
