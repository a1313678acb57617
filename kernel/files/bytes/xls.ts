/**
 * Workbooks of Excel 5 to 2003. The library opens the container. The cells are read here, because the one
 * well-kept reader of them is no longer published to npm, and loggers still write Excel 5, which the others lack.
 */
import { find, read } from 'cfb'
import { LIMITS } from '../limits'
import { SERIAL_EPOCH } from '../times/numeric-dates'
import { biffRecords, type BiffRecord } from './biff-records'
import { wholeDocument, type ByteSource } from './byte-source'
import { cellSheet } from './cell-sheet'
import { damagedFile } from './damaged-file'
import { fillMerged } from './merged-cells'
import { CellRow, type MergedRange, type StoredCell, type Worksheet } from './sheet'
import { numberCell, shownBy, type Shown } from './workbook-cells'

const RECORD = {
  ...{ begin: 0x809, end: 0x0a, password: 0x2f, codePage: 0x42, date1904: 0x22, sheet: 0x85 },
  ...{ format: 0x41e, style: 0xe0, strings: 0xfc, merged: 0xe5, formulaText: 0x207 },
  ...{ number: 0x203, packed: 0x27e, packedRun: 0xbd, shared: 0xfd, label: 0x204, richLabel: 0xd6 },
  ...{ formula: 0x06, flag: 0x205 },
}
const CELLS = [
  RECORD.number,
  RECORD.packed,
  RECORD.packedRun,
  RECORD.shared,
  RECORD.label,
  RECORD.richLabel,
  RECORD.formula,
  RECORD.flag,
]
const ERRORS: Record<number, string> = {
  0: '#NULL!',
  7: '#DIV/0!',
  15: '#VALUE!',
  23: '#REF!',
  29: '#NAME?',
  36: '#NUM!',
}
const EXCEL_97 = 0x600

interface Book {
  /** Set before Excel 97. */
  encoding?: string
  locked: boolean
  epoch: number
  styles: Shown[]
  strings: string[]
  tabs: { name: string; hidden: boolean; start: number }[]
}

function readBook(stream: Uint8Array): Book {
  const book: Book = { locked: false, epoch: SERIAL_EPOCH, styles: [], strings: [], tabs: [] }
  const formats = new Map<number, string>()
  for (const record of biffRecords(stream, 0)) {
    const { type } = record
    if (type === RECORD.end || (book.locked = type === RECORD.password)) break
    if (type === RECORD.begin && record.uint(2) < EXCEL_97) book.encoding = 'windows-1252'
    if (type === RECORD.codePage && book.encoding)
      book.encoding = `windows-${/^125\d$/.exec(String(record.uint(2))) ?? 1252}`
    if (type === RECORD.date1904 && record.uint(2)) book.epoch = Date.UTC(1904, 0)
    if (type === RECORD.format)
      formats.set(record.uint(2), record.text(record.uint(book.encoding ? 1 : 2), book.encoding))
    if (type === RECORD.style) {
      const id = record.skip(2).uint(2)
      book.styles.push(shownBy(id, formats.get(id)))
    }
    if (type === RECORD.strings)
      for (record.skip(8); !record.ended;) book.strings.push(record.text(record.uint(2), undefined))
    if (type === RECORD.sheet) {
      const [start, hidden, kind] = [record.uint(4), record.uint(1) > 0, record.uint(1)]
      if (kind === 0) book.tabs.push({ start, hidden, name: record.text(record.uint(1), book.encoding) })
    }
  }
  return book
}

const flagText = (value: number, isError: boolean): string =>
  isError ? (ERRORS[value] ?? '#N/A') : value ? 'TRUE' : 'FALSE'

/** A cell's content, after its row and column. A formula's text comes in a record of its own. */
function cellIn(record: BiffRecord, { styles, strings, epoch, encoding }: Book): StoredCell {
  const { type } = record
  const shown = styles[record.uint(2)] ?? 'number'
  if (type === RECORD.shared) return strings[record.uint(4)] ?? null
  if (type === RECORD.label || type === RECORD.richLabel) return record.text(record.uint(2), encoding)
  if (type === RECORD.flag) return flagText(record.uint(1), record.uint(1) === 1)
  if (type === RECORD.number) return numberCell(record.double(), shown, epoch)
  if (type !== RECORD.formula) return numberCell(record.packedNumber(), shown, epoch)
  const result = Uint8Array.from({ length: 8 }, () => record.uint(1))
  if (result[6] !== 0xff || result[7] !== 0xff)
    return numberCell(new DataView(result.buffer).getFloat64(0, true), shown, epoch)
  return result[0] === 1 || result[0] === 2 ? flagText(result[2], result[0] === 2) : null
}

function readCells(
  stream: Uint8Array,
  start: number,
  book: Book,
): { rows: CellRow[]; merged: MergedRange[] } {
  const rows: CellRow[] = []
  const merged: MergedRange[] = []
  let [row, column, depth] = [0, 0, 0]
  const put = (cell: StoredCell): void => {
    if (column < LIMITS.columns) (rows[row] ??= new CellRow(row + 1, [])).cells[column] = cell
  }
  for (const record of biffRecords(stream, start)) {
    const { type } = record
    // A chart lies within its sheet, with cells of its own.
    depth += type === RECORD.begin ? 1 : type === RECORD.end ? -1 : 0
    if (depth === 0) return { rows: rows.filter(Boolean), merged }
    if (depth > 1) continue
    if (type === RECORD.formulaText) put(record.text(record.uint(2), book.encoding))
    for (let count = type === RECORD.merged ? record.uint(2) : 0; count > 0; count--)
      merged.push({
        top: record.uint(2) + 1,
        bottom: record.uint(2) + 1,
        left: record.uint(2),
        right: record.uint(2),
      })
    if (!CELLS.includes(type)) continue
    ;[row, column] = [record.uint(2), record.uint(2)]
    put(cellIn(record, book))
    while (type === RECORD.packedRun && record.left > 2) {
      column++
      put(cellIn(record, book))
    }
  }
  throw new Error('a sheet has no end')
}

export async function openOldWorkbook(source: ByteSource): Promise<Worksheet[]> {
  const bytes = await wholeDocument(source)
  const guarded = <T>(work: () => T): T => {
    try {
      return work()
    } catch (error) {
      throw damagedFile(source.name, 'old .xls workbook', error)
    }
  }
  const container = guarded(() => read(bytes, { type: 'buffer' }))
  const stream = Uint8Array.from((find(container, 'Workbook') ?? find(container, 'Book'))?.content ?? [])
  const book = guarded(() => readBook(stream))
  if (book.locked || book.tabs.length === 0)
    throw new Error(
      `${source.name} is a workbook with a password, or another kind of Office file. Save it as .xlsx without a password, or as CSV.`,
    )
  return book.tabs.map(({ name, hidden, start }) => ({
    name,
    hidden,
    open() {
      const { rows, merged } = guarded(() => readCells(stream, start, book))
      rows.forEach(fillMerged(merged))
      return cellSheet(source, `Excel .xls workbook, sheet "${name}"`, rows, {
        worksheet: name,
        serialEpoch: book.epoch,
        merged,
      })
    },
  }))
}
