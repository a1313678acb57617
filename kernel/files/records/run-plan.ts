import { Role, type RunPlan } from '../bytes/plain-runs'
import type { Sheet } from '../bytes/sheet'
import type { Layout } from '../layout/layout'
import { columnsUsed, sampleOf, type TimeColumns } from '../times/time-columns'
import type { ColumnReader } from './column-reader'

/** How to find runs of plain rows, if the sheet can have any. Within a run, the columns in `constant` must not change. */
export function runPlan(
  { separator }: Sheet,
  layout: Layout,
  time: TimeColumns,
  readers: ColumnReader[],
  constant: number[],
): RunPlan | undefined {
  const clock = time.clock?.column ?? time.date
  if (
    !separator ||
    separator === ' ' ||
    time.format ||
    !sampleOf(layout, clock).some((text) => text.includes(':'))
  )
    return undefined
  const roles = new Uint16Array(layout.columns.length)
  for (const column of [...columnsUsed(time), ...constant]) roles[column] = Role.SAME
  if (constant.includes(clock)) return undefined
  roles[clock] = Role.CLOCK
  for (const [k, { column }] of readers.entries()) {
    if (roles[column] !== Role.ANY) return undefined
    roles[column] = Role.VALUE + k
  }
  const marks = Uint8Array.from(readers, ({ numbers }) => (numbers.mark ?? '.').charCodeAt(0))
  return { separator: separator.charCodeAt(0), roles, marks }
}
