import { zoneOf } from '../../engine/time-zone'
import { formatCount } from '../../engine/wording'
import type { Pace } from '../pace'
import { DAY_MS } from '../times/date-text'
import { SERIAL_EPOCH } from '../times/numeric-dates'
import { ZoneOffsets } from '../times/zone-offsets'
import { inPieces, isoWriter, offsetText } from './cell-text'
import { guard, unguard } from './export-format'
import type { ExportColumn, ExportTable } from './table'

/** A worksheet's limits. The header takes one row. */
const MOST_ROWS = 1_048_575
const MOST_COLUMNS = 16_384

/** Places in the list of styles. A number with `n` decimals has the style `DATE_STYLE + n`. */
const HEADER_STYLE = 1
const DATE_STYLE = 2
const NUMBER_FORMATS = [
  'yyyy\\-mm\\-dd\\ hh:mm:ss',
  ...Array.from({ length: 15 }, (_, k) => `0.${'0'.repeat(k + 1)}`),
]

const XML = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
const SCHEMAS = 'http://schemas.openxmlformats.org'
const MAIN = `xmlns="${SCHEMAS}/spreadsheetml/2006/main"`
const LINKS = `${SCHEMAS}/officeDocument/2006/relationships`

const links = (targets: Record<string, string>): string =>
  `<Relationships xmlns="${SCHEMAS}/package/2006/relationships">${Object.entries(targets)
    .map(([type, target], k) => `<Relationship Id="rId${k + 1}" Type="${LINKS}/${type}" Target="${target}"/>`)
    .join('')}</Relationships>`

const partType = (part: string, type: string): string =>
  `<Override PartName="/xl/${part}.xml" ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.${type}+xml"/>`

const style = (format: number, font = 0): string =>
  `<xf numFmtId="${format}" fontId="${font}" fillId="0" borderId="0" xfId="0" applyNumberFormat="1" applyFont="1"/>`

/** Formats of one's own are numbered from 164. */
const FIXED_PARTS = {
  '[Content_Types].xml': `<Types xmlns="${SCHEMAS}/package/2006/content-types"><Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/><Default Extension="xml" ContentType="application/xml"/>${partType('workbook', 'sheet.main')}${partType('worksheets/sheet1', 'worksheet')}${partType('styles', 'styles')}</Types>`,
  '_rels/.rels': links({ officeDocument: 'xl/workbook.xml' }),
  'xl/_rels/workbook.xml.rels': links({ worksheet: 'worksheets/sheet1.xml', styles: 'styles.xml' }),
  'xl/workbook.xml': `<workbook ${MAIN} xmlns:r="${LINKS}"><sheets><sheet name="Data" sheetId="1" r:id="rId1"/></sheets></workbook>`,
  'xl/styles.xml': [
    `<styleSheet ${MAIN}><numFmts count="${NUMBER_FORMATS.length}">`,
    ...NUMBER_FORMATS.map((code, k) => `<numFmt numFmtId="${164 + k}" formatCode="${code}"/>`),
    '</numFmts><fonts count="2"><font><sz val="11"/><name val="Calibri"/></font><font><b/><sz val="11"/><name val="Calibri"/></font></fonts>',
    '<fills count="2"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills>',
    '<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>',
    '<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>',
    `<cellXfs count="${DATE_STYLE + NUMBER_FORMATS.length}">${style(0)}${style(0, 1)}`,
    ...NUMBER_FORMATS.map((_, k) => style(164 + k)),
    '</cellXfs><cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>',
  ].join(''),
}

/** What follows a cell's address. A cell of this type is never run as a formula, whatever it starts with. */
function textCell(text: string): string {
  // The reader takes a CSV's guarding apostrophe off, since that file may have been saved as a workbook.
  const escaped = (unguard(text) === text ? text : guard(text))
    .replace(/_(?=x[\da-f]{4}_)|[^\P{Cc}\n\t]|[\ufffe\uffff]/giu, (character) => {
      return `_x${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}_`
    })
    .replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`)
  return text && ` t="inlineStr"><is><t xml:space="preserve">${escaped}</t></is></c>`
}

const numberCell = (value: number, style: number): string =>
  `${style > 0 ? ` s="${style}"` : ''}><v>${Object.is(value, -0) ? '-0' : value}</v></c>`

/** A spreadsheet's dates start in 1900 and are good to the second. Other times are written as text. */
const fitsDates = (times: Float64Array): boolean =>
  times.every((t) => Number.isNaN(t) || (t % 1000 === 0 && t >= Date.UTC(1901, 0) && t < Date.UTC(9999, 0)))

function cellWriter(column: ExportColumn, timeZone: string): (row: number) => string {
  const { data } = column
  if (column.kind === 'text') {
    const cells = column.texts.map(textCell)
    return (row) => cells[data[row]]
  }
  if (column.kind === 'time') {
    const [iso, offsets] = [isoWriter(column.data, timeZone), new ZoneOffsets(zoneOf(timeZone))]
    if (!fitsDates(column.data)) return (row) => textCell(iso(row))
    const days = (time: number): number => (time + offsets.at(time) - SERIAL_EPOCH) / DAY_MS
    return (row) => (Number.isNaN(data[row]) ? '' : numberCell(days(data[row]), DATE_STYLE))
  }
  const decimals = column.kind === 'number' ? column.decimals : undefined
  return (row) => {
    if (!Number.isFinite(data[row])) return Number.isNaN(data[row]) ? '' : textCell(String(data[row]))
    const places = decimals?.[row] ?? 0
    return numberCell(data[row], places > 0 && places < NUMBER_FORMATS.length ? DATE_STYLE + places : 0)
  }
}

/** A date in a cell has no zone, so where the clocks change, a column tells the two passes of an hour apart. */
function withOffsets({ columns, timeZone }: ExportTable): ExportColumn[] {
  const times = columns.find((column) => column.kind === 'time')?.data
  if (!times || !fitsDates(times) || columns.some(({ name }) => name === 'utc_offset')) return columns
  const zone = new ZoneOffsets(zoneOf(timeZone))
  const offsets = times.map((time) => zone.at(time))
  const known = [...new Set(offsets)]
  if (known.length < 2 || known.some((offset) => offset % 60_000 !== 0)) return columns
  const data = Uint16Array.from(offsets, (offset) => known.indexOf(offset))
  const before = columns.findIndex(({ name }) => name === 'time_zone')
  const added: ExportColumn = { name: 'utc_offset', kind: 'text', data, texts: known.map(offsetText) }
  return columns.toSpliced(before < 0 ? columns.length : before, 0, added)
}

const letters = (column: number): string =>
  (column >= 26 ? letters(Math.floor(column / 26) - 1) : '') + String.fromCharCode(65 + (column % 26))

function* sheetPieces(table: ExportTable, pace: Pace): Generator<string> {
  const columns = withOffsets(table)
  const cells = columns.map((column, k) => ({ at: letters(k), write: cellWriter(column, table.timeZone) }))
  const widths = columns.map(({ name, kind }, k) => {
    const width = kind === 'time' ? 20 : Math.min(40, Math.max(12, name.length + 2))
    return `<col min="${k + 1}" max="${k + 1}" width="${width}" customWidth="1"/>`
  })
  const header = columns.map(({ name }, k) => `<c r="${letters(k)}1" s="${HEADER_STYLE}"${textCell(name)}`)
  yield `${XML}<worksheet ${MAIN}><sheetViews><sheetView workbookViewId="0"><pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews>`
  yield `<cols>${widths.join('')}</cols><sheetData><row r="1">${header.join('')}</row>`
  const line = (row: number): string =>
    `${cells.reduce(
      (xml, { at, write }) => {
        const cell = write(row)
        return cell ? `${xml}<c r="${at}${row + 2}"${cell}` : xml
      },
      `<row r="${row + 2}">`,
    )}</row>`
  yield* inPieces(table.length, line, pace)
  yield '</sheetData></worksheet>'
}

/** An Excel workbook of one sheet. Times are dates on the zone's clock, and numbers show their decimals. */
export async function* xlsxPieces(table: ExportTable, pace: Pace): AsyncGenerator<Uint8Array> {
  if (table.length > MOST_ROWS || table.columns.length >= MOST_COLUMNS)
    throw new RangeError(
      `A worksheet holds ${formatCount(MOST_ROWS)} rows and ${formatCount(MOST_COLUMNS)} columns, and this table has ${formatCount(table.length)} and ${formatCount(table.columns.length)}. Write CSV or Parquet instead.`,
    )
  const { Zip, ZipDeflate } = await import('fflate')
  const packed: Uint8Array[] = []
  const zip = new Zip((error, piece) => {
    if (error) throw error
    packed.push(piece)
  })
  const parts: [string, Iterable<string>][] = Object.entries(FIXED_PARTS).map(([name, xml]) => [
    name,
    [XML + xml],
  ])
  parts.push(['xl/worksheets/sheet1.xml', sheetPieces(table, pace)])
  for (const [name, pieces] of parts) {
    const part = new ZipDeflate(name, { level: 3 })
    // A fixed date, so that the same table is always the same bytes.
    part.mtime = new Date(2000, 0)
    zip.add(part)
    for (const piece of pieces) {
      part.push(new TextEncoder().encode(piece))
      yield* packed.splice(0)
    }
    part.push(new Uint8Array(0), true)
  }
  zip.end()
  yield* packed
}
