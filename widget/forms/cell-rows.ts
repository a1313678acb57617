import { counted, quoted } from '../../kernel/engine/wording'

/** One row of a table in a form, as it is typed. */
export type CellRow = Readonly<Record<string, string>>

export interface CellColumn {
  key: string
  label: string
  hint?: string
  /** In pixels. */
  size?: number
  placeholder?: string
  /** Labels by value. A column that has them is a menu. */
  choices?: Readonly<Record<string, string>>
}

export const isBlank = (row: CellRow): boolean => !Object.values(row).some((text) => text.trim())

/**
 * The rows after pasting `text` into row `at`, where `keys` are the columns from the cursor on; undefined if the text
 * is one cell's worth. Under a line of headings, cells go to the columns named, and commas may separate them.
 */
export function pasteCells(
  text: string,
  rows: readonly CellRow[],
  at: number,
  keys: readonly string[],
  keyOf?: (heading: string) => string | undefined,
): CellRow[] | undefined {
  const lines = text.split(/\r\n?|\n/).filter((line) => line.trim())
  if (lines.length < 2 && !lines[0]?.includes('\t')) return undefined
  const separator = lines[0].includes('\t') ? '\t' : ','
  const headings = lines[0].split(separator).map((heading) => heading.trim())
  const named = headings.map((heading) => keyOf?.(heading))
  const hasHeadings = named.some(Boolean)
  if (hasHeadings) {
    const stranger = named.findIndex((key, k) => !key || named.indexOf(key) < k)
    if (stranger >= 0)
      throw new RangeError(`The column ${quoted(headings[stranger])} is unknown, or comes twice.`)
  }
  const targets = hasHeadings ? (named as string[]) : keys
  const pasted = lines.slice(hasHeadings ? 1 : 0).map((line, k) => {
    const cells = line.split(hasHeadings ? separator : '\t').map((cell) => cell.trim())
    if (cells.slice(targets.length).some(Boolean))
      throw new RangeError(
        `Row ${k + 1} has ${counted(cells.length, 'cell')}, with room for ${targets.length}.`,
      )
    return {
      ...(!hasHeadings && rows[at + k]),
      ...Object.fromEntries(cells.slice(0, targets.length).map((cell, c) => [targets[c], cell])),
    }
  })
  return rows.toSpliced(at, hasHeadings ? Infinity : pasted.length, ...pasted)
}
