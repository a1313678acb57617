import { Parser } from 'htmlparser2'
import { LIMITS } from '../limits'
import { wholeDocument, type ByteSource } from './byte-source'
import { cellSheet } from './cell-sheet'
import { decodeText } from './decode-text'
import { fillMerged } from './merged-cells'
import { CellRow, type MergedRange, type Sheet } from './sheet'

/**
 * The rows of a web page's tables, one after another: VuSitu's reports, and what many programs call a spreadsheet.
 * Excel's XML of 2003 differs only in the names of its tags.
 */
export async function openHtml(source: ByteSource, encoding: string | undefined): Promise<Sheet> {
  const html = decodeText(await wholeDocument(source), encoding)
  const rows: CellRow[] = []
  let merged: MergedRange[] = []
  const allMerged: MergedRange[] = []
  let [column, next, inCell, hidden] = [0, 0, false, 0]
  const append = (text: string): void => {
    if (inCell && hidden === 0) rows[rows.length - 1].cells[column] += text
  }
  const parser = new Parser(
    {
      onopentag(tag, attributes) {
        if (/^(script|style|comment)$/.test(tag)) hidden++
        if (tag === 'br') append(' ')
        if (tag === 'tr' || tag === 'row') {
          rows.push(new CellRow(rows.length + 1, []))
          ;[next, inCell, merged] = [0, false, merged.filter(({ bottom }) => bottom >= rows.length)]
        }
        if (!/^(td|th|cell)$/.test(tag) || rows.length === 0) return
        column = Number(attributes['ss:index']) - 1 || next
        for (let over; (over = merged.find(({ left, right }) => left <= column && column <= right));)
          column = over.right + 1
        const across = Number(attributes.colspan) - 1 || Number(attributes['ss:mergeacross']) || 0
        const down = Number(attributes.rowspan) - 1 || Number(attributes['ss:mergedown']) || 0
        const range = { top: rows.length, bottom: rows.length + down, left: column, right: column + across }
        if (across > 0 || down > 0) for (const list of [merged, allMerged]) list.push(range)
        ;[next, inCell] = [range.right + 1, column >= 0 && column < LIMITS.columns]
        if (inCell) rows[rows.length - 1].cells[column] = ''
      },
      ontext: (text) => append(text.replace(/\s+/g, ' ')),
      onclosetag(tag) {
        if (/^(script|style|comment)$/.test(tag)) hidden--
        if (/^(td|th|cell)$/.test(tag)) inCell = false
      },
    },
    { recognizeSelfClosing: true },
  )
  parser.end(html)
  if (rows.length === 0)
    throw new Error(
      `${source.name} is a web page, not a table. Export it as CSV from the program that made it.`,
    )
  rows.forEach(fillMerged(allMerged))
  return cellSheet(source, 'HTML table', rows, { merged: allMerged })
}
