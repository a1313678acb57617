import { distinctColumns, isTimeName, namedColumn } from './column-names'
import { FAMILIES } from './families'
import type { Findings } from '../findings'
import { findHeader, isComment, isUnitRow } from './header'
import { statedAbove, takeSubheader, type Layout } from './layout'
import { looksLikeNumber } from '../values/number-text'
import { isBlank, placeOf, textsOf, type CellRow, type Sheet } from '../bytes/sheet'
import { looksLikeClock, looksLikeDate } from '../times/date-text'
import { statedZone, zoneInName, type StatedZone } from '../times/zone-names'

function zoneAbove(layout: Layout): StatedZone | undefined {
  const labelled = statedAbove(layout, /time ?zone|(?:utc|gmt|time) ?offset|zeitzone/)
  if (labelled) {
    const stated = statedZone(labelled)
    return stated.zone ? stated : { ...(zoneInName(labelled) ?? stated), certain: false }
  }
  const remark = layout.preamble
    .map((line) => /\btime(?:stamp)?s (?:are )?in (.*)/i.exec(line)?.[1])
    .findLast(Boolean)
  const remarked = remark ? zoneInName(remark) : undefined
  return remarked && { ...remarked, certain: false }
}

/** Mends a header that is one name short because of how its writer treats the first columns. */
function alignHeader(sheet: Sheet, header: string[], sample: CellRow[]): string[] {
  const isDated = (row: CellRow): boolean => textsOf(row).some(looksLikeDate)
  // Between spaces, a row with an empty cell is short.
  const isFull = (row: CellRow): boolean =>
    sheet.separator !== ' ' || row.text(header.findLastIndex(Boolean)) !== ''
  const row = sample.find((row) => isFull(row) && isDated(row)) ?? sample.find(isDated)
  if (!row) return header
  const texts = textsOf(row)
  const dateAt = texts.findIndex(looksLikeDate)
  const excess = texts.findLastIndex(Boolean) - header.findLastIndex(Boolean)
  // R's write.table gives its row names no header.
  if (excess === 1 && dateAt > 0 && isTimeName(header[dateAt - 1] ?? '') && !isTimeName(header[dateAt] ?? ''))
    return ['', ...header]
  if (sheet.separator !== ' ' || excess === 0) return header
  // Spaces also split a time from its date, and AM from its time.
  const extra = ['time', 'AM/PM'].slice(0, /^[ap]m$/i.test(texts[dateAt + 2] ?? '') ? 2 : 1).slice(-excess)
  if (excess === extra.length && looksLikeClock(texts[dateAt + 1] ?? ''))
    return header.toSpliced(dateAt + 1 + (extra[0] === 'time' ? 0 : 1), 0, ...extra)
  throw new Error(
    `${placeOf(sheet, row.line)}: the columns are separated by spaces, and this row's cells do not match the header's names. Save the file with commas or tabs.`,
  )
}

function locateTable(sheet: Sheet, findings: Findings): Layout {
  const { head, names } = sheet
  if (names) {
    const columns = names.map((name, i) =>
      sheet.units?.[i] ? { name, unit: sheet.units[i], aliases: [] } : namedColumn(name),
    )
    return { typed: true, header: names, columns, preamble: [], subheaders: [], firstLine: 0, sample: head }
  }
  const found = findHeader(head)
  const [top, next] = typeof found === 'number' ? [found, found + 1] : [found.firstRow, found.firstRow]
  if (top >= head.length)
    throw new Error(`${sheet.file} ${head.every(isBlank) ? 'is empty' : 'holds only comments'}.`)
  const below = head.slice(next).filter((row) => !isBlank(row) && !isComment(row))
  const isData = (row: CellRow): boolean =>
    textsOf(row).some((text) => looksLikeNumber(text) || looksLikeDate(text))
  let header = top < next ? textsOf(head[top]) : []
  if (header.length > 0 && isComment(head[top])) header[0] = header[0].replace(/^[#/\s]+/, '')
  if (header.length > 0) header = alignHeader(sheet, header, below)
  const width = Math.max(
    header.findLastIndex(Boolean) + 1,
    ...(top < next ? [] : below.map((row) => textsOf(row).findLastIndex(Boolean) + 1)),
  )
  // An unnamed last column counts if the header has a cell for it and the rows fill it.
  const filled = header.findLastIndex((_, column) => below.some((row) => row.text(column) !== '')) + 1
  const preamble = head.slice(0, top)
  const passedOver = preamble.filter(
    (row) => !isComment(row) && textsOf(row).some(looksLikeDate) && textsOf(row).some(looksLikeNumber),
  )
  if (passedOver.length > 0) {
    const finding = findings.kind(
      () => `dated rows above the header on ${sheet.position} ${head[top].line} were not read.`,
    )
    for (const row of passedOver) finding.add(row.line)
  }
  return {
    typed: false,
    header,
    columns: Array.from({ length: Math.max(width, filled) }, (_, column) =>
      namedColumn((header[column] ?? '').replace(/\s+/g, ' ')),
    ),
    preamble: preamble.map((row) => textsOf(row).filter(Boolean).join(', ')),
    subheaders: below.slice(0, Math.min(3, below.some(isData) ? below.findIndex(isData) : 3)),
    firstLine: head[top].line + (top < next ? 1 : 0),
    sample: below,
  }
}

function takeUnitRow(layout: Layout): void {
  if (layout.subheaders.length === 0) return
  // Over a column of text, 'A' is a site and not amperes.
  const overNumbers = textsOf(layout.subheaders[0]).filter((_, column) =>
    layout.sample.some((row) => looksLikeNumber(row.text(column))),
  )
  if (!isUnitRow(overNumbers)) return
  for (const [index, text] of takeSubheader(layout).entries()) {
    const unit = text.replace(/^[([](.*)[\])]$/, '$1')
    if (layout.columns[index] && unit !== '' && unit !== '-') layout.columns[index].unit = unit
  }
}

export function findLayout(sheet: Sheet, findings: Findings): Layout {
  const layout = locateTable(sheet, findings)
  layout.zone = zoneAbove(layout)
  const noData = statedAbove(layout, /no[ _-]?data[ _]?(?:value)?|missing[ _](?:data[ _])?value/)
  if (noData && Number.isFinite(Number(noData))) layout.noDataValue = Number(noData)
  layout.family = FAMILIES.find((family) => family.matches(layout))
  layout.family?.refine?.(layout)
  takeUnitRow(layout)
  layout.columns = distinctColumns(layout.columns)
  return layout
}
