import { columnsCalled, isTimeName, namedColumn } from './column-names'
import { withDatesInRows } from './date-lines'
import { findLayout } from './find-layout'
import { Findings, quote } from '../findings'
import { isComment } from './header'
import type { ReadSeriesOptions } from '../options'
import type { Layout } from './layout'
import { isBlank, readHead, textsOf, type Sheet } from '../bytes/sheet'

/** A table, and what finding it gave cause to say. */
export interface FoundTable {
  sheet: Sheet
  layout: Layout
  findings: Findings
}

/** The line on which a later table that has the column begins, counting the remarks above its header. */
async function startOfTableWith(
  sheet: Sheet,
  firstLine: number,
  column: string,
): Promise<number | undefined> {
  let start = firstLine
  let found = false
  await sheet.scan((row) => {
    if (row.line < firstLine || isComment(row) || isBlank(row)) return true
    let reading = false
    for (let i = 0; i < row.length && !reading; i++) reading = /^\d+[-/.]\d+[-/.]\d/.test(row.text(i))
    if (reading) start = row.line + 1
    else
      found = textsOf(row).some(isTimeName) && columnsCalled(textsOf(row).map(namedColumn), column).length > 0
    return !found
  })
  return found && start > firstLine ? start : undefined
}

/** A sheet's first table or, if that lacks the column, a later one: a download of two sites holds two. */
export async function tableWith(whole: Sheet, options: ReadSeriesOptions): Promise<FoundTable> {
  const { column } = options
  const laidOut = (sheet: Sheet): FoundTable => {
    const findings = new Findings(sheet)
    return { sheet, layout: findLayout(sheet, findings, options), findings }
  }
  const first = laidOut(await withDatesInRows(whole))
  if (
    column === undefined ||
    first.layout.typed ||
    (options.headerLine ?? options.firstDataLine ?? options.names) ||
    columnsCalled(first.layout.columns, column).length > 0
  )
    return first
  const start = await startOfTableWith(whole, first.layout.firstLine, column)
  if (start === undefined) return first
  const scan: Sheet['scan'] = (visit) => whole.scan((row) => row.line < start || visit(row))
  const later = laidOut({ ...whole, scan, rewritten: true, head: await readHead(scan) })
  later.layout.zone ??= first.layout.zone
  later.findings.note(
    `the rows above ${whole.position} ${start} have no column ${quote(column)}, and were not read.`,
  )
  return later
}
