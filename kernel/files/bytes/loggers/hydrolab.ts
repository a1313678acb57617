import { fullYear } from '../../times/date-text'
import type { Sheet } from '../sheet'
import { sheetOfLines, type Lines } from './lines'

const DATE_LINE = /^Date \((\w{6})\)\s*:\s*(\d{6})$/i
const NAMES = /^Time\s/

/** Each name, with the unit that ends under it: the columns are set flush right, and a unit may hold a space. */
function columnsOf(names: string, units: string): { name: string; unit?: string }[] {
  const listed = units.split(/\s{2,}|\t/)
  const all = names
    .split(/\s+/)
    .map((name, k, { length }) => ({ name, unit: listed.length === length ? listed[k] : undefined }))
  return all
    .slice(1)
    .map(({ name, unit }, _, columns) =>
      columns.filter((other) => other.name === name).length > 1 && unit
        ? { name: `${name} ${unit}`, unit, aliases: [name] }
        : { name, unit },
    )
}

/** A Hydrolab sonde's log as a terminal captured it: each date on a line of its own, above rows timed HHMMSS. */
export function openHydrolab(lines: Lines): Promise<Sheet> {
  const header = lines.top.findIndex((line) => NAMES.test(line))
  const [names = '', units = ''] = header < 0 ? [] : lines.top.slice(header).filter(Boolean)
  const columns = columnsOf(names, units)
  // A mark after a number says that it is doubtful: uncalibrated, out of range, not compensated.
  const marks = columns.map(({ name }, k) => ({ name: `${name} flags`, flagsOf: k + 1 }))
  return sheetOfLines(lines, 'Hydrolab log', [{ name: 'Time' }, ...columns, ...marks], () => {
    let date = ''
    return (text, line) => {
      if (NAMES.test(text) && text.replace(/\s+/g, ' ') !== names.replace(/\s+/g, ' '))
        throw new Error(
          `${lines.sheet.file}, line ${line}: a log with other columns begins here. Split the file there.`,
        )
      const [, order, digits] = DATE_LINE.exec(text) ?? []
      const field = (letters: string): string =>
        digits.slice(order.toUpperCase().indexOf(letters)).slice(0, 2)
      if (digits) date = `${fullYear(Number(field('YY')))}-${field('MM')}-${field('DD')}`
      if (!/^\d{6}\s/.test(text)) return undefined
      const [clock, ...cells] = text.split(/\s+/)
      const parts = cells.map((cell) => /^(-?[\d.]*\d)([^\d.]*)$/.exec(cell)?.slice(1) ?? [cell, ''])
      return [`${date} ${clock}`, ...parts.map(([value]) => value), ...parts.map(([, mark]) => mark)]
    }
  })
}
