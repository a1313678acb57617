import type { ByteSource } from './byte-source'
import { LIMITS } from '../limits'
import { CellRow, clockText, readHead, Stamp, type RowVisitor, type Sheet, type StoredCell } from './sheet'
import { daysToMs, SERIAL_EPOCH } from '../times/numeric-dates'
import { ZipParts } from './zip'

/** A worksheet that has not been read yet. */
export interface Worksheet {
  name: string
  hidden: boolean
  open(): Promise<Sheet>
}

/** What a cell's number format makes of its number. */
type Shown = 'date' | 'clock' | 'number'

interface Book {
  parts: ZipParts
  strings: string[]
  styles: Shown[]
  epoch: number
}

function shownBy(id: number, code: string | undefined): Shown {
  if (code === undefined) {
    if ((id >= 18 && id <= 21) || (id >= 45 && id <= 47)) return 'clock'
    return (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 50 && id <= 58) ? 'date' : 'number'
  }
  // Quoted text, escaped letters, colours and locales are not date fields.
  const fields = code.replace(/"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|general/gi, '')
  if (/[0#?]/.test(fields.replace(/s\.0+/i, ''))) return 'number'
  return /[dy]|mmm/i.test(fields) ? 'date' : /[hs]/i.test(fields) ? 'clock' : 'number'
}

async function readStyles(parts: ZipParts, name: string): Promise<Shown[]> {
  const codes = new Map<string, string>()
  const styles: Shown[] = []
  let inCells = false
  await parts.parse(name, {
    open(tag, { numFmtId, formatCode }) {
      if (tag === 'numFmt') codes.set(numFmtId, formatCode)
      if (tag === 'cellXfs') inCells = true
      if (tag === 'xf' && inCells) styles.push(shownBy(Number(numFmtId), codes.get(numFmtId)))
    },
    close: (tag) => void (inCells &&= tag !== 'cellXfs'),
  })
  return styles
}

/** Gathers a cell's text from its <v> or its runs of <t>, leaving out formulas and phonetic guides. */
class CellText {
  private gathered = ''
  private inside = false
  private phonetic = false

  open(tag: string): void {
    if (tag === 'rPh') this.phonetic = true
    this.inside = (tag === 't' || tag === 'v') && !this.phonetic
  }

  text(text: string): void {
    if (this.inside) this.gathered += text
  }

  close(tag: string): void {
    if (tag === 'rPh') this.phonetic = false
    this.inside = false
  }

  take(): string {
    const text = this.gathered
    this.gathered = ''
    return text.includes('_x')
      ? text.replace(/_x([\dA-F]{4})_/g, (_, hex) => String.fromCharCode(parseInt(hex, 16)))
      : text
  }
}

async function readStrings(parts: ZipParts, name: string): Promise<string[]> {
  const strings: string[] = []
  const content = new CellText()
  await parts.parse(name, {
    open: (tag) => content.open(tag),
    text: (text) => content.text(text),
    close: (tag) => (tag === 'si' ? void strings.push(content.take()) : content.close(tag)),
  })
  return strings
}

function cellOf(book: Book, text: string, type: string | undefined, style: string | undefined): StoredCell {
  if (text === '') return null
  if (type === 's') return book.strings[Number(text)] ?? null
  if (type === 'b') return text === '1' ? 'TRUE' : 'FALSE'
  const number = Number(text)
  if ((type && type !== 'n') || Number.isNaN(number)) return text
  const shown = book.styles[Number(style ?? 0)] ?? 'number'
  if (shown === 'number' || number < 0 || number > 2_958_465) return number
  const ms = daysToMs(number, 11)
  return number < 1 || (shown === 'clock' && number === 1) ? clockText(ms) : new Stamp(book.epoch + ms, false)
}

/** 'C7' is column 2. */
function columnOf(reference: string): number {
  let column = 0
  for (let i = 0; reference.charCodeAt(i) >= 65; i++) column = column * 26 + reference.charCodeAt(i) - 64
  return Math.min(column, LIMITS.columns) - 1
}

async function scanSheet(book: Book, part: string, visit: RowVisitor): Promise<void> {
  const content = new CellText()
  let row = new CellRow(0, [])
  let cell: Record<string, string> = {}
  let formula = false
  let stopped = false
  await book.parts.parse(part, {
    open(tag, attributes) {
      if (tag === 'row') row = new CellRow(Number(attributes.r) || row.line + 1, [])
      else if (tag === 'c') [cell, formula] = [attributes, false]
      else if (tag === 'f') formula = true
      content.open(tag)
    },
    text: (text) => content.text(text),
    close(tag) {
      content.close(tag)
      if (tag === 'row') stopped ||= visit(row) === false
      if (tag !== 'c') return
      const text = content.take()
      const uncalculated = formula && text === '' && cell.t !== 'str'
      row.cells[cell.r ? columnOf(cell.r) : row.length] = uncalculated
        ? 'formula never calculated'
        : cellOf(book, text, cell.t, cell.s)
    },
    done: () => stopped,
  })
}

/** The worksheets of an Excel workbook, in the order of their tabs. */
export async function openWorkbook(source: ByteSource): Promise<Worksheet[]> {
  const file = source.name
  const parts = await ZipParts.open(source)
  if (!parts.has('xl/workbook.xml'))
    throw new Error(
      `${file} is a zip archive but not an .xlsx workbook. Unpack it; or, if it is a spreadsheet, save it as .xlsx or CSV.`,
    )
  const links: Record<string, string>[] = []
  await parts.parse('xl/_rels/workbook.xml.rels', {
    open: (tag, link) => void (tag === 'Relationship' && links.push(link)),
  })
  const partOf = (test: (link: Record<string, string>) => boolean): string =>
    decodeURI(new URL(links.find(test)?.Target ?? '', 'zip://parts/xl/').pathname).slice(1)
  const tabs: Record<string, string>[] = []
  let epoch = SERIAL_EPOCH
  await parts.parse('xl/workbook.xml', {
    open(tag, attributes) {
      if (tag === 'sheet') tabs.push(attributes)
      if (tag === 'workbookPr' && /^(1|true)$/.test(attributes.date1904)) epoch = Date.UTC(1904, 0)
    },
  })
  const strings = await readStrings(
    parts,
    partOf(({ Type }) => /sharedStrings$/.test(Type)),
  )
  const book: Book = {
    parts,
    epoch,
    strings,
    styles: await readStyles(
      parts,
      partOf(({ Type }) => /styles$/.test(Type)),
    ),
  }
  return tabs.map((tab) => ({
    name: tab.name,
    hidden: /hidden/i.test(tab.state),
    async open() {
      const id = Object.entries(tab).find(([key]) => key.endsWith(':id'))?.[1]
      const part = partOf(({ Id }) => Id === id)
      const scan: Sheet['scan'] = (visit) => scanSheet(book, part, visit)
      const head = await readHead(scan)
      return {
        file,
        container: `Excel workbook, sheet "${tab.name}"`,
        worksheet: tab.name,
        position: 'row',
        head,
        serialEpoch: epoch,
        expectedRows: head.length,
        warnings: [],
        scan,
      }
    },
  }))
}
