import { isBlank, placeOf, textsOf, CellRow, type Sheet } from '../bytes/sheet'
import { quote, type Findings } from '../findings'
import { OptionNeeded } from '../option-needed'
import type { ReadTableOptions } from '../options'
import { looksLikeClock, looksLikeDate, splitDate } from '../times/date-text'
import { statedZone } from '../times/zone-names'
import { looksLikeNumber } from '../values/number-text'
import { distinctColumns, isTimeName, namedColumn, type Column } from './column-names'
import { FAMILIES } from './families'
import { headerPlace, showingLines } from './given-layout'
import { isComment, isUnitRow } from './header'
import { statedAbove, takeSubheader, type Layout } from './layout'
import { otherwiseStatedZone, plainlyStatedZone, statedNoData, statedUnit } from './statements'
import { twoRowHeader } from './two-row-header'

/** Between spaces, "Date & Time" and "Level (m)" fall into pieces. */
function joinedNames(header: string[]): string[] {
  const names: string[] = []
  for (const [k, piece] of header.entries()) {
    const isOpen = /[([][^)\]]*$/.test(names.at(-1) ?? '')
    if (k > 0 && (isOpen || /^[([]/.test(piece))) names[names.length - 1] += ` ${piece}`
    else if (!/^(&|and|\/)$/i.test(piece) || !isTimeName(header[k + 1] ?? '')) names.push(piece)
  }
  return names
}

/** Mends a header that is one name short because of how its writer treats the first columns. */
function alignHeader(
  sheet: Sheet,
  header: string[],
  headerLine: number | undefined,
  sample: CellRow[],
): string[] {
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
  if (sheet.separator !== ' ') return header
  const joined = joinedNames(header)
  const lacking = excess + header.length - joined.length
  const fits = lacking === 0 || (lacking === 1 && !isTimeName(joined[dateAt + 1] ?? ''))
  if (joined.length < header.length && fits) return alignHeader(sheet, joined, headerLine, sample)
  if (excess === 0) return header
  // Spaces also split a time from its date, and AM from its time.
  const extra = ['time', 'AM/PM'].slice(0, /^[ap]m$/i.test(texts[dateAt + 2] ?? '') ? 2 : 1).slice(-excess)
  if (excess === extra.length && looksLikeClock(texts[dateAt + 1] ?? ''))
    return header.toSpliced(dateAt + 1 + (extra[0] === 'time' ? 0 : 1), 0, ...extra)
  throw showingLines(
    new OptionNeeded(
      `${placeOf(sheet, row.line)}: the columns are separated by spaces, and this row's cells do not match the header's names. Save the file with commas or tabs.`,
      'names',
    ),
    sheet,
    { typed: false, headerLine, sample },
  )
}

/** The column of times of day, if the header has one name such as "Date and Time" for it and the dates before it. */
function unnamedClock(header: string[], sample: CellRow[]): number | undefined {
  const date = header.findIndex((name) => /date.*time/i.test(name))
  const row = sample.find((row) => looksLikeDate(row.text(date)))
  const next = header[date + 1] ?? ''
  const isShifted =
    row &&
    !splitDate(row.text(date))?.rest &&
    looksLikeClock(row.text(date + 1)) &&
    !isTimeName(next) &&
    textsOf(row).findLastIndex(Boolean) > header.findLastIndex(Boolean)
  return isShifted && next !== '' ? date + 1 : undefined
}

/** A row of a header that is a comment, without the mark. */
function uncommented(sheet: Sheet, row: CellRow): string[] {
  const texts = textsOf(row)
  if (sheet.separator === ' ' && texts[0] === '#') return texts.slice(1)
  return isComment(row) ? texts.with(0, texts[0].replace(/^[#/\s]+/, '')) : texts
}

function typedLayout({ head, facts }: Sheet, names: readonly string[]): Layout {
  const columns = names.map((name, i): Column => {
    const { unit, aliases = [], ...more } = facts?.[i] ?? {}
    const named = unit ? { name, unit, aliases: [] } : namedColumn(name)
    return { ...more, ...named, aliases: [...named.aliases, ...aliases] }
  })
  return {
    typed: true,
    header: [...names],
    columns,
    preamble: [],
    subheaders: [],
    firstLine: 0,
    sample: head,
  }
}

function locateTable(sheet: Sheet, findings: Findings, options: ReadTableOptions): Layout {
  const { head, names } = sheet
  if (names) {
    const misplaced = (['headerLine', 'firstDataLine'] as const).find(
      (option) => options[option] !== undefined,
    )
    if (misplaced)
      throw new Error(
        `${sheet.file} is ${sheet.container}, which names its own columns. Leave ${misplaced} out.`,
      )
    return typedLayout(
      sheet,
      names.map((name, i) => options.names?.[i] ?? name),
    )
  }
  const found = headerPlace(sheet, options)
  const grouped =
    typeof found === 'number' && options.headerLine === undefined ? twoRowHeader(sheet, found) : undefined
  const [top, next] =
    typeof found === 'number' ? [found, (grouped?.lower ?? found) + 1] : [found.firstRow, found.firstRow]
  if (top >= head.length)
    throw new Error(`${sheet.file} ${head.every(isBlank) ? 'is empty' : 'holds only comments'}.`)
  const isData = (row: CellRow): boolean =>
    textsOf(row).some((text) => looksLikeNumber(text) || looksLikeDate(text)) && !isUnitRow(textsOf(row))
  const headerLine = top < next ? head[top].line : undefined
  const below = head.slice(next).flatMap((row, i) => {
    const isSkipped =
      isComment(row) ||
      (sheet.separator === ' ' && row.text(0) === '#') ||
      row.line < (options.firstDataLine ?? 0)
    const texts = isSkipped && i === 0 && headerLine ? uncommented(sheet, row) : undefined
    return texts && isUnitRow(texts) ? new CellRow(row.line, texts) : isSkipped || isBlank(row) ? [] : row
  })
  let header = [...(options.names ?? grouped?.names ?? (top < next ? uncommented(sheet, head[top]) : []))]
  if (header.length > 0 && options.timeFormat === undefined)
    header = alignHeader(sheet, header, headerLine, below)
  const clock = options.names ? undefined : unnamedClock(header, below)
  if (clock !== undefined) {
    header = header.toSpliced(clock, 0, 'time')
    if (!isData(below[0])) below[0] = new CellRow(below[0].line, textsOf(below[0]).toSpliced(clock, 0, ''))
    findings.correction(`${quote(header[clock - 1])} is now read as the name of two columns`)
  }
  const width = Math.max(
    header.findLastIndex(Boolean) + 1,
    ...(top < next && !options.names ? [] : below.map((row) => textsOf(row).findLastIndex(Boolean) + 1)),
  )
  // An unnamed last column counts if the header has a cell for it and the rows fill it.
  const filled = header.findLastIndex((_, column) => below.some((row) => row.text(column) !== '')) + 1
  const preamble = head.slice(0, top)
  const passedOver = preamble.filter(
    (row) => !isComment(row) && textsOf(row).some(looksLikeDate) && textsOf(row).some(looksLikeNumber),
  )
  if (passedOver.length > 0 && (options.headerLine ?? options.firstDataLine) === undefined) {
    const finding = findings.kind(
      () => `dated rows above the header on ${sheet.position} ${head[top].line} were not read.`,
    )
    for (const row of passedOver) finding.add(row.line)
  }
  return {
    typed: false,
    header,
    headerLine,
    columns: Array.from({ length: Math.max(width, filled) }, (_, column) => {
      const named = namedColumn((header[column] ?? '').replace(/\s+/g, ' '))
      const parts = [...(grouped?.parts[column] ?? []), ...(/^'(.+)'$/.exec(named.name)?.slice(1) ?? [])]
      named.aliases.push(...parts.flatMap((part) => [part, ...namedColumn(part).aliases]))
      return named
    }),
    preamble: preamble.map((row) =>
      textsOf(row)
        .filter(Boolean)
        .join(sheet.separator === ' ' ? ' ' : ', '),
    ),
    subheaders: below.slice(0, Math.min(3, below.some(isData) ? below.findIndex(isData) : 3)),
    firstLine: options.firstDataLine ?? (top < next ? head[next - 1].line + 1 : head[top].line),
    sample: below,
  }
}

function takeUnitRow(layout: Layout): void {
  if (layout.subheaders.length === 0) return
  // Over a column of text, 'A' is a site and not amperes.
  const overNumbers = textsOf(layout.subheaders[0]).filter((_, column) =>
    layout.sample.some((row) => looksLikeNumber(row.text(column))),
  )
  const isLabelled = textsOf(layout.subheaders[0]).some((text) =>
    /^(Units?:?|\(?(UTC|GMT)[-+\d:]*\)?)$/.test(text),
  )
  if (!isLabelled && !isUnitRow(overNumbers)) return
  for (const [index, text] of takeSubheader(layout).entries()) {
    const unit = text.replace(/^[([](.*)[\])]$/, '$1')
    if (layout.columns[index] && unit !== '' && unit !== '-') layout.columns[index].unit = unit
  }
}

/** A second row of names is known by naming columns of numbers that the first leaves blank. */
function takeLowerNames(layout: Layout): void {
  const [lower] = layout.subheaders
  if (lower?.text(0) !== '') return
  const blank = [...layout.columns.keys()].filter(
    (column) =>
      layout.header[column] === '' &&
      lower.text(column) !== '' &&
      layout.sample.slice(1).every((row) => row.text(column) === '' || looksLikeNumber(row.text(column))) &&
      layout.sample.some((row) => looksLikeNumber(row.text(column))),
  )
  for (const column of blank) layout.columns[column].aliases.push(lower.text(column))
  if (blank.length > 0) takeSubheader(layout)
}

function readZone(sheet: Sheet, layout: Layout, findings: Findings): void {
  const plainly = sheet.statedZone ? statedZone(sheet.statedZone) : plainlyStatedZone(layout)
  layout.zone = plainly?.zone ? plainly : (otherwiseStatedZone(layout) ?? plainly)
  if (layout.zone?.zone && (layout.zone !== plainly || !layout.zone.certain) && !layout.typed)
    findings.correction(`the zone ${quote(layout.zone.text)}, stated above the table, is now understood`)
}

export function findLayout(sheet: Sheet, findings: Findings, options: ReadTableOptions = {}): Layout {
  const layout = locateTable(sheet, findings, options)
  readZone(sheet, layout, findings)
  layout.unit = statedUnit(layout)
  layout.noDataNumbers = statedNoData(layout)
  const noData = statedAbove(layout, /no[ _-]?data[ _]?(?:value)?|missing[ _](?:data[ _])?value/)
  if (noData && Number.isFinite(Number(noData))) layout.noDataValue = Number(noData)
  layout.family = FAMILIES.find((family) => family.matches(layout))
  layout.family?.refine?.(layout)
  takeUnitRow(layout)
  takeLowerNames(layout)
  layout.columns = distinctColumns(layout.columns)
  return layout
}
