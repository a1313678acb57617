import { type Markup, markup } from './markup'

const isNumber = (text: string): boolean => /^([<>] ?)?[-+]?[\d.,]+$/.test(text)

/** Rows of text as an HTML table. The first row is the header, and a column that holds numbers is set to the right. */
export function textTable([header, ...body]: readonly (readonly string[])[]): Markup {
  const sides = header.map((_, k) => (k > 0 && body.some((row) => isNumber(row[k])) ? 'right' : 'left'))
  const line = (tag: string, cells: readonly string[]): Markup =>
    markup`<tr>${cells.map((text, k) => markup`<${tag} style="text-align:${sides[k]}">${text}</${tag}>`)}</tr>`
  return markup`<table><thead>${line('th', header)}</thead><tbody>${body.map((row) => line('td', row))}</tbody></table>`
}
