import { headerIndex, qualifiersIn, statedAbove, type Family, type Layout } from '../layout'

const valueColumn = (layout: Layout): number => headerIndex(layout, /^Value( \(.*\))?$/i)

/** AQUARIUS Time-Series and WebPortal exports. */
export const aquarius: Family = {
  name: 'Aquarius',
  matches: ({ preamble, header }) =>
    preamble.some((line) => /by AQUARIUS|^#\s*(Data ?Set|Bulk) Export/i.test(line)) ||
    /^ISO 8601 UTC$/i.test(header[0] ?? ''),
  refine(layout) {
    const value = layout.columns[valueColumn(layout)]
    if (!value) return
    value.unit = /\((.*)\)$/.exec(value.name)?.[1] ?? statedAbove(layout, /Value units/)
    value.aliases.push('Value', statedAbove(layout, /Value parameter/) ?? 'Value')
  },
  valueColumn,
  companions: (layout, value) =>
    value === valueColumn(layout) ? { qualifiers: qualifiersIn(layout, /^Qualifiers?$/i) } : {},
}
