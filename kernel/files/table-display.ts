import { type Markup, markup, outputBlock } from '../engine/markup'
import { formatTime } from '../engine/time'
import { counted } from '../engine/wording'

type Cell = number | string | boolean | Date | null

/** What is shown of a table. */
export interface ShownTable {
  columns: readonly string[]
  rows: readonly Record<string, Cell>[]
  units: Readonly<Record<string, string>>
  timeZone: string
}

export const MOST_ROWS = 30
const ROWS_AT_EACH_END = 6
const MOST_COLUMNS = 40
const LONGEST_TEXT = 80

/** A file's text must not move the cursor or recolour the terminal that shows it. */
export const printable = (text: string): string => text.replace(/\p{Cc}+/gu, ' ')

/** Lines of cells in aligned columns. */
export function alignedText(rows: string[][], rightAligned: boolean[] = []): string {
  const cells = rows.map((row) => row.map(printable))
  const widths = cells[0].map((_, column) => Math.max(...cells.map((row) => row[column].length)))
  const pad = (text: string, column: number): string =>
    rightAligned[column] ? text.padStart(widths[column]) : text.padEnd(widths[column])
  return cells.map((row) => row.map(pad).join('  ').trimEnd()).join('\n')
}

function cellTexts(cells: Cell[], timeZone: string, digits: number): string[] {
  const texts = cells.map((cell) => {
    if (cell instanceof Date) return formatTime(cell.getTime(), timeZone)
    if (typeof cell === 'number')
      return String(Math.abs(cell) >= 10 ** digits ? Math.round(cell) : Number(cell.toPrecision(digits)))
    const text = String(cell ?? '')
    return text.length > LONGEST_TEXT ? `${text.slice(0, LONGEST_TEXT)}…` : text
  })
  const wholeDays = cells.every((cell, i) => !(cell instanceof Date) || texts[i].endsWith(' 00:00'))
  return wholeDays ? texts.map((text, i) => (cells[i] instanceof Date ? text.slice(0, -6) : text)) : texts
}

/** A table as a notebook and a terminal show it: its first and last rows, and its size. Seven digits hide the noise of arithmetic. */
export function tableBundle(table: ShownTable, digits = 7): { 'text/plain': string; 'text/html': string } {
  const { rows, units, timeZone } = table
  const cut = rows.length > MOST_ROWS
  const shown = cut ? [...rows.slice(0, ROWS_AT_EACH_END), ...rows.slice(-ROWS_AT_EACH_END)] : rows
  const names = table.columns.slice(0, MOST_COLUMNS)
  const columns = names.map((name) => shown.map((row) => row[name]))
  const texts = columns.map((cells) => cellTexts(cells, timeZone, digits))
  const numeric = columns.map((cells) => cells.some((cell) => typeof cell === 'number'))
  const header = names.map((name) =>
    Object.hasOwn(units, name) && !name.endsWith(units[name]) && !/[([]/.test(name)
      ? `${name} (${units[name]})`
      : name,
  )
  const body = shown.map((_, row) => texts.map((column) => column[row]))
  if (cut)
    body.splice(
      ROWS_AT_EACH_END,
      0,
      names.map(() => '…'),
    )
  const hasTimes = texts.some((column, i) =>
    column.some((text, row) => columns[i][row] instanceof Date && text.includes(':')),
  )
  const size =
    `${counted(rows.length, 'row')} × ${counted(table.columns.length, 'column')}` +
    (names.length < table.columns.length ? `, the first ${names.length} shown` : '') +
    (hasTimes ? `; times in ${timeZone}` : '')
  const line = (tag: 'th' | 'td', cells: string[]): Markup =>
    markup`<tr>${cells.map((text, i) => markup`<${tag} style="text-align:${numeric[i] ? 'right' : 'left'};white-space:nowrap">${text}</${tag}>`)}</tr>`
  const html = markup`<table><thead>${line('th', header)}</thead><tbody>${body.map((cells) => line('td', cells))}</tbody></table>`
  return {
    'text/plain': `${alignedText([header, ...body], numeric)}\n${size}`,
    'text/html': outputBlock(markup`<div style="overflow-x:auto">${html}<p>${size}</p></div>`),
  }
}
