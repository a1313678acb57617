import { CellRow, readHead, textsOf, type Row, type Sheet } from '../bytes/sheet'
import { looksLikeClock, looksLikeDate, splitDate } from '../times/date-text'
import { looksLikeNumber } from '../values/number-text'

/** The date of a line that holds nothing else but a label. */
function dateOn(row: Row): string | undefined {
  const text = textsOf(row)
    .filter(Boolean)
    .join(' ')
    .replace(/^[#\s]*(date|datum|data|fecha|day)?[\s:=]*/i, '')
  return looksLikeDate(text) && /^(00:00(:00)?)?$/.test(splitDate(text)!.rest) ? text : undefined
}

const isTimed = (row: Row): boolean => looksLikeClock(row.text(0))

/** For a sheet that gives each date on a line of its own, above that day's rows: the same with a date in every row. */
export async function withDatesInRows(sheet: Sheet): Promise<Sheet> {
  const first = sheet.names ? -1 : sheet.head.findIndex(isTimed)
  if (first < 1) return sheet
  const timed = sheet.head.filter(isTimed).slice(0, 20).map(textsOf)
  const isSo =
    timed.every((texts) => !texts.some(looksLikeDate)) &&
    timed.some((texts) => texts.some(looksLikeNumber)) &&
    sheet.head.slice(Math.max(0, first - 6), first).some(dateOn) &&
    sheet.head.slice(first).filter(isTimed).length * 3 >= sheet.head.length - first
  if (!isSo) return sheet
  const scan: Sheet['scan'] = (visit) => {
    let [date, last] = ['', '']
    return sheet.scan((row) => {
      const cells = Array.from({ length: row.length }, (_, column) => row.cell(column))
      if (!isTimed(row)) {
        const own = dateOn(row)
        if (own) [date, last] = [own, '']
        return own ? true : visit(new CellRow(row.line, cells))
      }
      // Once the clock goes back, a day has begun whose date was never written.
      const clock = row.text(0).replace(/^\d:/, '0$&')
      if (clock < last && !/m/i.test(clock)) date = ''
      last = clock
      return visit(new CellRow(row.line, cells.with(0, `${date} ${row.text(0)}`)))
    })
  }
  const corrections = [
    ...(sheet.corrections ?? []),
    'a date on a line of its own now dates the rows below it',
  ]
  return { ...sheet, scan, corrections, rewritten: true, head: await readHead(scan) }
}
