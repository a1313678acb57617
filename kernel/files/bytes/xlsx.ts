import type { ByteSource } from './byte-source'
import { LIMITS } from '../limits'
import {
  CellRow,
  readHead,
  type RowVisitor,
  type Sheet,
  type MergedRange,
  type StoredCell,
  type Worksheet,
} from './sheet'
import { SERIAL_EPOCH } from '../times/numeric-dates'
import { latin1 } from './decode-text'
import { fillMerged } from './merged-cells'
import { numberCell, shownBy, type Shown } from './workbook-cells'
import { ZipParts } from './zip'

interface Book {
  parts: ZipParts
  strings: string[]
  styles: Shown[]
  epoch: number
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
  return numberCell(number, book.styles[Number(style ?? 0)] ?? 'number', book.epoch)
}

/** 'C7' is column 2. */
function columnOf(reference: string): number {
  let column = 0
  for (let i = 0; reference.charCodeAt(i) >= 65; i++) column = column * 26 + reference.charCodeAt(i) - 64
  return Math.min(column, LIMITS.columns) - 1
}

/** The merged ranges are listed after the rows, so they are looked for from the end of the sheet. */
function mergedRanges(sheet: Uint8Array): MergedRange[] {
  let tail = ''
  for (let size = 4096; !/sheetData\s*\/?>/.test(tail) && tail.length < sheet.length; size *= 8)
    tail = latin1(sheet.subarray(Math.max(0, sheet.length - size)))
  return Array.from(
    tail.matchAll(/mergeCell\s+ref="([A-Z]+)(\d+):([A-Z]+)(\d+)"/g),
    ([, left, top, right, bottom]) => ({
      ...{ top: Number(top), bottom: Number(bottom) },
      ...{ left: columnOf(left), right: columnOf(right) },
    }),
  )
}

/** A program that cannot calculate stores 0 for every formula, and asks the spreadsheet to do so on opening. */
async function hasResults(book: Book, part: string): Promise<boolean> {
  const content = new CellText()
  let [formula, found] = [false, false]
  await book.parts.parse(part, {
    open(tag) {
      formula = tag === 'f' || (formula && tag !== 'c')
      content.open(tag)
    },
    text: (text) => content.text(text),
    close(tag) {
      content.close(tag)
      if (tag === 'c' && !/^0?$/.test(content.take()) && formula) found = true
    },
    done: () => found,
  })
  return found
}

async function scanSheet(
  book: Book,
  { part, merged, onPlaceholder }: { part: string; merged: MergedRange[]; onPlaceholder?(): void },
  visit: RowVisitor,
): Promise<void> {
  const fill = fillMerged(merged)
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
      if (tag === 'row') fill(row)
      if (tag === 'row') stopped ||= visit(row) === false
      if (tag !== 'c') return
      const text = content.take()
      const isPlaceholder = formula && text === '0' && onPlaceholder
      if (isPlaceholder) onPlaceholder()
      const uncalculated = isPlaceholder || (formula && text === '' && cell.t !== 'str')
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
  let stale = false
  await parts.parse('xl/workbook.xml', {
    open(tag, attributes) {
      if (tag === 'sheet') tabs.push(attributes)
      if (tag === 'calcPr') stale = /^(1|true)$/.test(attributes.fullCalcOnLoad)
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
      const merged = mergedRanges(parts.bytesOf(part))
      const corrections = merged.some(({ top, bottom }) => bottom > top)
        ? ['merged cells now fill each of their rows']
        : []
      const [count, placeholders] = [corrections.length, stale && !(await hasResults(book, part))]
      const onPlaceholder = placeholders
        ? (): void => void (corrections[count] = 'formulas that were never calculated are now missing, not 0')
        : undefined
      const scan: Sheet['scan'] = (visit) => scanSheet(book, { part, merged, onPlaceholder }, visit)
      const head = await readHead(scan)
      return {
        file,
        container: `Excel workbook, sheet "${tab.name}"`,
        worksheet: tab.name,
        position: 'row',
        head,
        serialEpoch: epoch,
        merged,
        corrections,
        expectedRows: head.length,
        warnings: [],
        scan,
      }
    },
  }))
}
