import path from 'node:path'
import { ObservationRecord } from '../../engine'
import { zoneOf } from '../../engine/time-zone'
import { counted } from '../../engine/wording'
import { DataRows } from '../layout/data-rows'
import { gaugebook } from '../layout/families/gaugebook'
import { toa5 } from '../layout/families/toa5'
import { quote, type Findings } from '../findings'
import type { Layout } from '../layout/layout'
import type { ReadSeriesOptions } from '../options'
import { PointNotes } from '../values/point-notes'
import { Points } from './points'
import { RowFilter } from './row-filter'
import { Sections } from '../layout/sections'
import { isBlank, placeOf, type Sheet } from '../bytes/sheet'
import { noteUnreadClock } from '../times/clock-doubts'
import { ownTimes } from '../times/own-times'
import {
  columnsUsed,
  findTimeColumns,
  guessTimeColumns,
  type TimeColumns,
  timesIn,
} from '../times/time-columns'
import { TimeReader } from '../times/time-reader'
import { companionsOf, findValueColumn, isOnlySeries } from '../values/value-column'
import { ValueReader } from '../values/value-reader'
import { writtenDecimals } from './written-decimals'

/** The time columns for a series. In our own files they depend on whether the raw values are read. */
function timeColumnsFor(
  sheet: Sheet,
  layout: Layout,
  options: ReadSeriesOptions,
): { time: TimeColumns; value: number } {
  const ownTime = layout.family?.valueColumn && options.timeColumn === undefined
  const time = ownTime ? guessTimeColumns(layout) : findTimeColumns(sheet, layout, options.timeColumn)
  const value = findValueColumn(sheet, layout, time, options.column)
  if (time && !layout.family && options.timeColumn === undefined)
    return { time: ownTimes(sheet, layout, time, value), value }
  const date = ownTime ? companionsOf(layout, time, value).time : undefined
  if (date === undefined) return { time: time ?? findTimeColumns(sheet, layout), value }
  // pandas writes times to JSON as numbers, and a workbook has the offset in a column of its own.
  const zone = date === time?.date && layout.header[time.zone ?? -1] === 'utc_offset' ? time.zone : undefined
  return { time: { date, numeric: timesIn(layout, date)?.numeric, addends: [], zone }, value }
}

/**
 * Numbers that files use for no data so often that one at the edge of a series deserves a word: runs of nines,
 * the ends of a Campbell logger's range, and Onset's mark of a failed sensor.
 */
const isSentinel = (value: number, campbell: boolean): boolean =>
  /^((-9{3,}|9{5,})(\.9+)?|-[67]999|-888\.\d+)$/.test(String(value)) ||
  (campbell && (value === 6999 || value === 7999))

function noteSentinels(values: Float64Array, noDataValue: number, layout: Layout, findings: Findings): void {
  let [lowest, highest] = [Infinity, -Infinity]
  for (let i = 0; i < values.length; i++) {
    const value = values[i]
    if (value < lowest && value !== noDataValue) lowest = value
    if (value > highest && value !== noDataValue) highest = value
  }
  for (const value of [lowest, highest].filter((value) => isSentinel(value, layout.family === toa5)))
    findings.note(`${value} was read as a measurement. If it stands for no data, pass noDataValue: ${value}.`)
}

export async function recordOf(
  sheet: Sheet,
  layout: Layout,
  options: ReadSeriesOptions,
  findings: Findings,
): Promise<ObservationRecord> {
  const zone = options.timeZone === undefined ? undefined : zoneOf(options.timeZone)
  if (layout.sample.length === 0 && layout.family !== gaugebook)
    throw new Error(`${sheet.file} has a header but no rows of data.`)
  const { time, value } = timeColumnsFor(sheet, layout, options)
  const { name, unit } = layout.columns[value]
  const companions = companionsOf(layout, time, value)
  const times = await TimeReader.open(
    sheet,
    layout,
    time,
    { zone, dayFirst: options.dayFirst, dateAlone: layout.family?.optionalClock },
    findings,
  )
  if (options.timeColumn === undefined) noteUnreadClock(layout, time, value, findings)
  const values = await ValueReader.open(sheet, layout, value, options.decimalMark, findings)
  const filter = new RowFilter(sheet, layout, options.where ?? {}, value, findings)
  const undated = findings.kind(
    ({ count, example }) =>
      `skipped ${counted(count, 'row')} with no readable time, such as ${quote(example)}.`,
  )
  const worded = findings.kind(
    ({ count, example }) =>
      `${counted(count, 'value')} given as text, such as ${quote(example)}, read as missing with the text as a qualifier.`,
  )
  const split = findings.kind(
    ({ count }) => `${counted(count, 'row')} in which a comma seems to split a number, read as missing.`,
  )
  const shifted = findings.kind(
    ({ count, example }) =>
      `${counted(count, 'row')} whose cells do not line up with the header's names, such as ${quote(example)}, read as missing.`,
  )
  const rows = new DataRows(sheet, layout, findings)
  const sections = new Sections(layout, time.date, value, findings)
  const notes = new PointNotes(companions, findings)
  const points = new Points(sheet.expectedRows)
  const hasNotes = notes.columns.length > 0
  let numbers = 0

  await sheet.scan(
    (stored) => {
      if (rows.passesOver(stored)) return
      const row = sections.view(stored)
      const kept = filter.keeps(row) && companions.includes?.(row) !== false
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
      const misread = rows.splitsNumber(row, value) ? split : rows.shifts(row, value) ? shifted : undefined
      if (misread) {
        misread.add(row.line, rows.picture(row))
        return points.add(row.line, instant, NaN, 0)
      }
      const number = values.read(row, value)
      points.add(row.line, instant, number, values.decimals)
      if (!Number.isNaN(number)) numbers++
      if (values.text !== '') worded.add(row.line, values.text)
      if (hasNotes || values.text !== '') notes.read(row, values.text, points)
    },
    companions.includes ? undefined : [value, ...columnsUsed(time), ...notes.columns, ...filter.columns],
  )

  if (points.length === 0 && sections.passedOver)
    throw new Error(
      `${sheet.file}: those rows are under a later header that has no column ${quote(name)}. Pass one of that header's names as column.`,
    )
  const timeZone = times.finish(points.times.subarray(0, points.length))
  if (points.length === 0 && undated.count > 0 && !options.where)
    throw new Error(
      `${placeOf(sheet, undated.first)}: no time could be read in ${quote(undated.example)}, nor in any other row. Check timeColumn and dayFirst.`,
    )
  if (numbers === 0 && /\d/.test(worded.example) && !companions.textCodes && !/^[<>]/.test(worded.example))
    throw new Error(
      `${placeOf(sheet, worded.first)}: ${quote(worded.example)} is not a number, and nor is anything else in ${quote(name)}. Pass another column, or remove the text from its cells.`,
    )
  if (numbers === 0 && points.length > 0) findings.note(`${quote(name)} holds no numbers.`)
  const noDataValue = options.noDataValue ?? layout.noDataValue ?? -9999
  noteSentinels(points.values.subarray(0, points.length), noDataValue, layout, findings)
  const { data, decimals, overlapping } = points.finish(findings)
  filter.finish(points.length, overlapping)

  const record = new ObservationRecord(data, {
    name,
    unit:
      options.unit ?? unit ?? (filter.unit && isOnlySeries(layout, time, value) ? filter.unit : undefined),
    timeZone: options.timeZone ?? timeZone,
    noDataValue,
    dialect: options.dialect,
    source: {
      file: path.resolve(sheet.file),
      column: [
        options.sheet === undefined ? [] : (sheet.worksheet ?? []),
        name,
        Object.values(options.where ?? {}),
      ]
        .flat()
        .join(' '),
    },
    warnings: findings.warnings(),
  })
  writtenDecimals.set(record, decimals)
  return record
}
