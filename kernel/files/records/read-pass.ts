import { zoneOf } from '../../engine/time-zone'
import { counted } from '../../engine/wording'
import type { Runs } from '../bytes/plain-runs'
import { isBlank, placeOf, type Row } from '../bytes/sheet'
import { quote } from '../findings'
import { DataRows } from '../layout/data-rows'
import { showingLines } from '../layout/given-layout'
import { OptionNeeded } from '../option-needed'
import { Sections } from '../layout/sections'
import type { FoundTable } from '../layout/table-with'
import type { ReadColumnsOptions } from '../options'
import { noteUnreadClock } from '../times/clock-doubts'
import { columnsUsed } from '../times/time-columns'
import { TimeReader } from '../times/time-reader'
import { strayFlags } from '../values/flag-columns'
import { settleNoData } from '../values/no-data'
import { ValueReader } from '../values/value-reader'
import type { ColumnGroup } from './choose-columns'
import { ColumnReader } from './column-reader'
import { RowsRead } from './points'
import type { RawSeries } from './raw-series'
import { RowFilter } from './row-filter'
import { runPlan } from './run-plan'

/** Reads columns that share their times, in one pass over the file. */
export async function readPass(
  { sheet, layout, findings }: FoundTable,
  { time, chosen }: ColumnGroup,
  options: ReadColumnsOptions,
): Promise<RawSeries[]> {
  const zone = options.timeZone === undefined ? undefined : zoneOf(options.timeZone)
  const values = chosen.map(({ column }) => column)
  const times = await TimeReader.open(
    sheet,
    layout,
    time,
    { ...options, zone, dateAlone: layout.family?.optionalClock },
    findings,
  )
  if (options.timeColumn === undefined) noteUnreadClock(layout, time, values, findings)
  const own = values.map((column) => findings.about(layout.columns[column].name))
  const numbers: ValueReader[] = []
  for (const [k, column] of values.entries())
    numbers.push(await ValueReader.open(sheet, layout, column, options.decimalMark, own[k]))
  const filter = new RowFilter(sheet, layout, options.where ?? {}, values, findings)
  const undated = findings.kind(
    ({ count, example }) =>
      `skipped ${counted(count, 'row')} with no readable time, such as ${quote(example)}.`,
  )
  const points = new RowsRead(sheet.expectedRows, chosen.length)
  const readers = chosen.map(
    (column, k) => new ColumnReader(layout, column, numbers[k], points.columns[k], own[k]),
  )
  const rows = new DataRows(sheet, layout, findings)
  const sections = new Sections(layout, time.date, values, findings)
  const { includes } = chosen[0].companions
  if (includes && !layout.family?.companions)
    own[0].correction('the rows of other variables are now left out')

  /** The line of the row last visited, if it became a point just as it stands. */
  let pointLine = 0

  function readRow(stored: Row): void {
    pointLine = 0
    if (rows.passesOver(stored)) return
    const row = sections.view(stored)
    const kept = filter.keeps(row) && includes?.(row) !== false
    if (!kept) times.passOver(row)
    const instant = kept ? times.read(row, points.length, sections.zone) : NaN
    if (Number.isNaN(instant)) {
      if (isBlank(stored) || (!layout.typed && sections.begins(stored))) return
      if (kept && !rows.isFiller(stored)) undated.add(row.line, rows.picture(stored))
      return
    }
    if (sections.excludes(row)) return
    rows.inspect(row)
    filter.note(row)
    const index = points.add(row.line)
    points.times[index] = instant
    for (let k = 0; k < readers.length; k++)
      if (sections.lacks[k]) readers[k].read.omit(index)
      else readers[k].add(row, index, rows)
    if (row === stored) pointLine = row.line
  }

  function take(runs: Runs, first: number, length: number): boolean {
    const { clocks } = runs
    if (pointLine === 0 || readers.some(({ notes }) => notes.isTroubled)) return false
    if (!times.continuesTo(clocks[first], clocks[first + length - 1])) return false
    const index = points.add(pointLine + 1, length - 1) - 1
    const instants = points.times
    const midnight = instants[index] - clocks[first]
    for (let k = 1; k < length; k++) instants[index + k] = midnight + clocks[first + k]
    for (const [k, reader] of readers.entries())
      reader.addRun(runs, k * clocks.length + first + 1, length - 1, index)
    return true
  }

  const notes = readers.flatMap(({ notes }) => notes.columns)
  const plan = includes ? undefined : runPlan(sheet, layout, time, readers, [...notes, ...filter.columns])
  await sheet.scan(
    readRow,
    includes ? undefined : [...values, ...columnsUsed(time), ...notes, ...filter.columns],
    plan && { plan, take },
  )

  if (points.length === 0 && sections.passedOver)
    throw new Error(
      `${sheet.file}: those rows are under a later header that has no column ${quote(layout.columns[values[0]].name)}. Pass one of that header's names as column.`,
    )
  const timeZone = times.finish(points.times.subarray(0, points.length))
  if (points.length === 0 && undated.count > 0 && !options.where)
    throw showingLines(
      new OptionNeeded(
        `${placeOf(sheet, undated.first)}: no time could be read in ${quote(undated.example)}, nor in any other row. Check timeColumn and dayFirst, or pass timeFormat.`,
        'timeFormat',
      ),
      sheet,
      layout,
    )
  const filled = readers.filter((reader) => {
    if (points.length === 0 || reader.read.values.subarray(0, points.length).some((v) => !Number.isNaN(v)))
      return true
    if (options.columns === 'all') return options.keepEmpty === true
    reader.refuseText(sheet, layout)
    reader.findings.note(`${quote(layout.columns[reader.column].name)} holds no numbers.`)
    return true
  })
  const order = points.order(findings)
  filter.finish(points.length, order.overlapping)

  const stray =
    options.flagColumn === undefined
      ? strayFlags(layout).findLast((column) => !values.includes(column))
      : undefined
  return filled.map(({ chosen, column, read, findings: own }) => {
    const { name, unit, aliases, remark } = layout.columns[column]
    if (remark) own.note(remark)
    if (stray !== undefined && chosen.companions.qualifiers?.length === 0)
      own.note(
        `${quote(layout.columns[stray].name)} looks like flags, and was not read. If it is about ${quote(name)}, name it as flagColumn. If not, pass flagColumn: false.`,
      )
    const noDataValue = settleNoData(read.values.subarray(0, points.length), layout, column, options, own)
    const worksheet = options.sheet === undefined ? [] : (sheet.worksheet ?? [])
    const ownOrder = read.omitted ? points.order(findings.unreported(), read.omitted) : order
    points.reportRepeats(read, ownOrder, noDataValue, own)
    return {
      ...{ name, aliases, noDataValue },
      ...points.sorted(read, ownOrder),
      wanted: chosen.wanted,
      label: [worksheet, name, Object.values(options.where ?? {})].flat().join(' '),
      unit: options.unit ?? unit ?? (chosen.alone ? (filter.unit ?? layout.unit) : undefined),
      timeZone: options.timeZone ?? timeZone,
      zoneAssumed: times.zoneAssumed,
      corrections: own.corrections(),
      warnings: own.warnings(),
    }
  })
}
