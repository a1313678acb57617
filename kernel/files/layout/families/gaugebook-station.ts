import type { Row } from '../../bytes/sheet'
import { statedZone } from '../../times/zone-names'
import { splitQualifiers } from '../../writers/export-format'
import { codesIn, type Family, type Layout } from '../layout'
import { original } from './gaugebook'

/** The place of what goes beside a variable, such as its `quality`, or -1. */
const beside = ({ header }: Layout, value: number, part: string): number =>
  header.indexOf(`${header[value]}_${part}`)

const variablesIn = (layout: Layout): number[] =>
  [...layout.header.keys()].filter((value) =>
    ['raw', 'quality', 'qualifiers'].every((part) => beside(layout, value, part) >= 0),
  )

/** What `writeStation` writes in its wide layout. export-format.ts describes the columns. */
export const gaugebookStation: Family = {
  name: 'Gaugebook station',
  isExport: true,
  matches: (layout) => layout.header.includes('datetime') && variablesIn(layout).length > 0,
  refine(layout) {
    const stated = (column: number): string | undefined =>
      column < 0 || layout.sample.length === 0 ? undefined : original(layout, layout.sample[0].text(column))
    for (const value of variablesIn(layout)) {
      const unit = stated(beside(layout, value, 'unit'))
      for (const column of [value, beside(layout, value, 'raw')])
        layout.columns[column] = { name: original(layout, layout.header[column]), unit, aliases: [] }
    }
    const [zone, noData] = ['time_zone', 'no_data_value'].map((name) => stated(layout.header.indexOf(name)))
    if (zone) layout.zone = statedZone(zone)
    if (noData !== undefined) layout.noDataValue = noData === '' ? NaN : Number(noData)
  },
  valueColumn: (layout) => (variablesIn(layout).length === 1 ? variablesIn(layout)[0] : -1),
  everyValueColumn: variablesIn,
  companions(layout, column) {
    const time = layout.header.indexOf('datetime')
    const value = variablesIn(layout).find((value) => [value, beside(layout, value, 'raw')].includes(column))
    if (value === undefined) return { time }
    const [quality, qualifiers, change, rawTime] = ['quality', 'qualifiers', 'change', 'datetime_raw'].map(
      (part) => beside(layout, value, part),
    )
    // A row with no quality code belongs to the other variables.
    const without =
      (kind: string) =>
      (row: Row): boolean =>
        row.text(quality) !== '' && (change < 0 || row.text(change) !== kind)
    if (column !== value) return { time: rawTime < 0 ? time : rawTime, includes: without('added') }
    return {
      time,
      quality,
      qualifiers: [codesIn(qualifiers, (text) => splitQualifiers(original(layout, text)))],
      includes: without('deleted'),
    }
  },
}
