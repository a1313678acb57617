import { takeSubheader, type Family } from '../layout'

/** Campbell Scientific: a line about the station, the names, the units, and how each value was processed. */
export const toa5: Family = {
  name: 'Campbell TOA5',
  matches: ({ preamble, subheaders }) =>
    /^TOA5\b/i.test(preamble.at(-1) ?? '') || /^TS$/i.test(subheaders[0]?.text(0) ?? ''),
  refine(layout) {
    const units = takeSubheader(layout)
    takeSubheader(layout)
    for (const [index, column] of layout.columns.entries()) column.unit = units[index] || undefined
  },
}
