/** The options that say where a table is, and what an error says when the guess may have been wrong. */
import { isBlank, textsOf, type Sheet } from '../bytes/sheet'
import { quote } from '../findings'
import { OptionNeeded } from '../option-needed'
import type { ReadTableOptions } from '../options'
import { findHeader } from './header'
import type { Layout } from './layout'

/** The index in the sheet's head of its row of names, or of its first row of data if it has none. */
export function headerPlace(
  sheet: Sheet,
  { headerLine, firstDataLine, names }: ReadTableOptions,
): number | { firstRow: number } {
  const { head, file, position } = sheet
  const indexOf = (line: number, option: string): number => {
    const index = head.findIndex((row) => row.line >= line)
    if (index >= 0 && (option !== 'headerLine' || (head[index].line === line && !isBlank(head[index]))))
      return index
    throw new OptionNeeded(
      `${file}: ${option} is ${line}, but ${index < 0 ? `the file has no such ${position}` : `that ${position} is empty`}.`,
      option,
    )
  }
  if (headerLine !== undefined && firstDataLine !== undefined && firstDataLine <= headerLine)
    throw new OptionNeeded(`${file}: firstDataLine must be after headerLine.`, 'firstDataLine')
  if (headerLine !== undefined) return indexOf(headerLine, 'headerLine')
  if (firstDataLine === undefined) return findHeader(head)
  const firstRow = indexOf(firstDataLine, 'firstDataLine')
  const found = names ? undefined : findHeader(head)
  return typeof found === 'number' && found < firstRow ? found : { firstRow }
}

/** Adds to an error the lines that were taken for header and data, and the options that put that right. */
export function showingLines(
  error: unknown,
  sheet: Sheet,
  layout: Pick<Layout, 'typed' | 'headerLine' | 'sample'>,
): unknown {
  if (layout.typed || !(error instanceof Error)) return error
  const shown = (line: number | undefined): string => {
    const row = sheet.head.find((row) => row.line === line)
    const cells = row && textsOf(row).map((text) => text.slice(0, 40))
    return cells ? `${sheet.position} ${line}, ${quote(cells.join(' | '), 160)}` : 'none was found'
  }
  const options = `headerLine, firstDataLine${sheet.separator ? ', names or delimiter' : ' or names'}`
  error.message += `\nThe header: ${shown(layout.headerLine)}.\nThe first row of data: ${shown(layout.sample[0]?.line)}.\nIf that is wrong, pass ${options}.`
  return error
}
