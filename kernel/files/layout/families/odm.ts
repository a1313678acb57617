import { headerIndex, qualifiersIn, statedAbove, type Family, type Layout } from '../layout'

const valueColumn = (layout: Layout): number => headerIndex(layout, /^(Data ?)?Value$/i)

/** The CUAHSI Observations Data Model, as ODM Tools and the sites built on it export it. */
export const odm: Family = {
  name: 'ODM',
  matches: (layout) => headerIndex(layout, /^(UTCOffset|DateTimeUTC|CensorCode)$/i) >= 0,
  refine(layout) {
    const value = layout.columns[valueColumn(layout)]
    if (!value) return
    value.unit ??=
      statedAbove(layout, /VariableUnitsAbbreviation/) ?? statedAbove(layout, /VariableUnitsName/)
    value.aliases.push(
      ...[/VariableCode/, /VariableName/].flatMap((label) => statedAbove(layout, label) ?? []),
    )
  },
  valueColumn,
  companions(layout, value) {
    if (value !== valueColumn(layout)) return {}
    const codes = qualifiersIn(layout, /^QualifierCode$/i)
    return {
      qualifiers: [
        ...(codes.length > 0 ? codes : qualifiersIn(layout, /^QualifierID$/i)),
        // 'nc' is "not censored".
        ...qualifiersIn(layout, /^CensorCode$/i, (text) => (/^nc$/i.test(text) ? [] : [text])),
      ],
    }
  },
}
