import { headerIndex, qualifiersIn, statedAbove, type Family, type Layout } from '../layout'

const valueColumn = (layout: Layout): number => headerIndex(layout, /^Result$/i)

/** A datastream's CSV download: sections of comments, then ResultTime, Result and ResultQualifiers. */
export const hydroserver: Family = {
  name: 'HydroServer',
  matches: (layout) =>
    headerIndex(layout, /^(Result|Phenomenon)[ _]?Time$/i) >= 0 && valueColumn(layout) >= 0,
  refine(layout) {
    const section = layout.preamble.findIndex((line) => /Unit Information/i.test(line))
    const unitLines = { ...layout, preamble: section < 0 ? [] : layout.preamble.slice(section, section + 6) }
    layout.columns[valueColumn(layout)].unit ??=
      statedAbove(unitLines, /(?:Unit ?)?Symbol/) ?? statedAbove(unitLines, /(?:Unit ?)?Name/)
  },
  valueColumn,
  companions: (layout) => ({
    qualifiers: qualifiersIn(layout, /^Result[ _]?Qualifier(s|[ _]?Codes)$/i),
  }),
}
