import { Validity } from '../../../engine/quality-code'
import type { FlagScheme } from '../../values/flag-schemes'
import { qualifiersIn, statedAbove, type Family, type Layout } from '../layout'

const valueColumns = ({ header }: Layout): number[] =>
  [...header.keys()].filter((column) => /^(Value|Average|Total)( \(.*\))?$/i.test(header[column]))

/** A bulk export has a Value for each of several series, and then none is the obvious one. */
function valueColumn(layout: Layout): number {
  const columns = valueColumns(layout)
  return columns.length === 1 ? columns[0] : -1
}

/** A bulk export names each series above its column, as in 'Stage.Working@0412'. */
function nameSeries(layout: Layout, columns: number[]): void {
  const identifiers = layout.preamble
    .map((line) => line.split(', ').filter((cell) => /^[^#].*\..*@./.test(cell)))
    .find((cells) => cells.length === columns.length)
  for (const [index, name] of identifiers?.entries() ?? []) {
    const column = layout.columns[columns[index]]
    column.aliases.push(column.name, name.split('@')[0], name.split('.')[0])
    column.name = name
  }
}

/** Each agency defines its own grades, but -2 is "unusable" in all. */
const unusable: FlagScheme = (text) =>
  /^-2\b|unusable/i.test(text) ? { codes: [text], verdict: Validity.REJECTED } : { codes: [], verdict: 0 }

/** AQUARIUS Time-Series and WebPortal exports. */
export const aquarius: Family = {
  name: 'Aquarius',
  matches: ({ preamble, header }) =>
    preamble.some((line) => /by AQUARIUS|^#\s*(Data ?Set|Bulk) Export/i.test(line)) ||
    /^ISO 8601 UTC$/i.test(header[0] ?? ''),
  refine(layout) {
    const columns = valueColumns(layout)
    for (const value of columns.map((column) => layout.columns[column])) {
      value.unit = /\((.*)\)$/.exec(value.name)?.[1] ?? statedAbove(layout, /Value units/)
      value.aliases.push('Value', statedAbove(layout, /Value parameter/) ?? 'Value')
    }
    if (columns.length > 1) nameSeries(layout, columns)
  },
  valueColumn,
  companions(layout, value) {
    const columns = valueColumns(layout)
    if (!columns.includes(value)) return {}
    const next = columns.find((column) => column > value) ?? Infinity
    const header = layout.header.map((name, column) => (column > value && column < next ? name : ''))
    const grades = qualifiersIn({ ...layout, header }, /^Grade( Code)?$/i).map((grade) => ({
      ...grade,
      scheme: unusable,
    }))
    return { qualifiers: [...qualifiersIn({ ...layout, header }, /^Qualifiers?$/i), ...grades] }
  },
}
