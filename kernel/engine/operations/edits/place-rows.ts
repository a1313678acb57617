import { findLastLessOrEqual } from '../../binary-search'
import { throwIfInterrupted } from '../../host'
import { approvalAt } from '../../series/approvals'
import { checkSize } from '../../series/columns'
import { gather, mapRows, pick, type Rows, sortingOrder } from '../../series/rows'
import { contains, countOf, NO_RUNS, type Runs, RunsBuilder, runsWhere } from '../../series/runs'
import type { Series } from '../../series/series'
import { formatSpan, formatTime, isTime } from '../../time'
import { counted, formatCount } from '../../wording'
import type { EditResult } from '../operation'

const MOST_LISTED = 10

/** Plans taking out the points at `remove` and putting in `given`: sorted stably, after points of the same time. */
export function placeRows(series: Series, remove: Runs, given: Rows): EditResult {
  checkSize(series.length - countOf(remove) + given.x.length)
  if (!given.x.every(isTime)) throw new RangeError('That would move points beyond the range of dates.')
  refuseApproved(series, given.x)
  const order = sortingOrder(given.x)
  const rows = order ? mapRows(given, (column) => pick(column, order)) : given
  const { x, y } = series.columns
  const placed = new RunsBuilder()
  const repeated: number[] = []
  // The first value seen at the last repeated time, and how many such times have values that differ.
  let [firstValue, isConflict, conflicts] = [NaN, false, 0]
  const compare = (value: number): void => {
    if (series.isMissing(value) || isConflict) return
    if (Number.isNaN(firstValue)) firstValue = value
    else if ((isConflict = value !== firstValue)) conflicts++
  }
  // `passed` counts the present points at or before the time, and `removed` those in the runs before run `r`.
  let passed = 0
  let removed = 0
  let r = 0
  for (let k = 0; k < rows.x.length; k++) {
    if ((k & 0xffff) === 0) throwIfInterrupted()
    const time = rows.x[k]
    passed = advance(x, passed, time)
    for (; r < remove.length && remove[r + 1] <= passed; r += 2) removed += remove[r + 1] - remove[r]
    const at = passed - removed - (r < remove.length ? Math.max(0, passed - remove[r]) : 0) + k
    placed.add(at, at + 1)
    if (repeated.at(-1) !== time && ((k > 0 && rows.x[k - 1] === time) || isKept(x, remove, passed, time))) {
      repeated.push(time)
      ;[firstValue, isConflict] = [NaN, false]
      for (let i = passed - 1; x[i] === time; i--) if (!contains(remove, i)) compare(y[i])
      if (rows.x[k - 1] === time) compare(rows.y[k - 1])
    }
    if (repeated.at(-1) === time) compare(rows.y[k])
  }
  const insert = placed.finish()
  return {
    patch: { kind: 'splice', remove, insert, rows },
    placed: insert,
    warnings: repeated.length > 0 ? [repeatedTimes(repeated, conflicts, series.settings.timeZone)] : [],
  }
}

/** Plans adding new points, but for those that would land in an approved span. */
export function addRows(series: Series, rows: Rows): EditResult {
  const { length } = rows.x
  const open = runsWhere(0, length, (k) => !approvalAt(series.approvals, rows.x[k]))
  const skipped = length - countOf(open)
  if (skipped === 0) return placeRows(series, NO_RUNS, rows)
  const result = placeRows(
    series,
    NO_RUNS,
    mapRows(rows, (column) => gather(column, open)),
  )
  return { ...result, warnings: [`Left out ${counted(skipped)} in approved time.`, ...result.warnings] }
}

/** To leave such points behind while the others move would shuffle the readings, so the whole edit is refused. */
function refuseApproved({ approvals, settings }: Series, times: Float64Array): void {
  const inside = approvals.length > 0 ? times.filter((time) => approvalAt(approvals, time)) : []
  if (inside.length === 0) return
  const { from, to } = approvalAt(approvals, inside[0])!
  throw new RangeError(
    `That would move ${counted(inside.length)} into the approved span ${formatSpan(from, to, settings.timeZone)}. Unapprove it, or leave those points out.`,
  )
}

/** How many times are at or before `time`, given that `passed` are. The answer is usually close by. */
function advance(x: Float64Array, passed: number, time: number): number {
  for (let i = passed; i < passed + 8; i++) if (i === x.length || x[i] > time) return i
  return findLastLessOrEqual(x, time) + 1
}

/** Whether a point that stays has this time. Any such point comes just before `passed`. */
function isKept(x: Float64Array, remove: Runs, passed: number, time: number): boolean {
  for (let i = passed - 1; i >= 0 && x[i] === time; i--) if (!contains(remove, i)) return true
  return false
}

function repeatedTimes(times: readonly number[], conflicts: number, timeZone: string): string {
  const listed = times.slice(0, MOST_LISTED).map((time) => formatTime(time, timeZone))
  const more = times.length > MOST_LISTED ? ` and ${formatCount(times.length - MOST_LISTED)} more` : ''
  const kinds =
    conflicts === 0
      ? 'They hold only copies.'
      : `The values conflict at ${conflicts === times.length ? 'each' : `${formatCount(conflicts)} of them`}.`
  return `Made ${counted(times.length, 'repeated time')} (${timeZone}): ${listed.join(', ')}${more}. ${kinds}`
}
