import { isExportHeader, splitQualifiers, unguard } from '../../writers/export-format'
import { codesIn, type Family, type Layout } from '../layout'
import type { Row } from '../../bytes/sheet'
import { statedZone } from '../../times/zone-names'

/** Where the five fixed columns are, or -1. A trip through pandas or R may have added an index or moved them. */
function placesIn({ header }: Layout): Record<'time' | 'value' | 'raw' | 'quality' | 'qualifiers', number> {
  if (isExportHeader(header)) return { time: 0, value: 1, raw: 2, quality: 3, qualifiers: 4 }
  const names = header.map((name) => name.toLowerCase())
  const value = names.findIndex((name) => name !== 'datetime' && names.includes(`${name}_raw`))
  const [time, raw, quality, qualifiers] = ['datetime', `${names[value]}_raw`, 'quality', 'qualifiers'].map(
    (name) => names.indexOf(name),
  )
  return { time, value, raw, quality, qualifiers }
}

export const original = (layout: Layout, text: string): string => (layout.typed ? text : unguard(text))

/** The series' own name may differ from a reserved one only in case or spacing. */
function extraColumn(layout: Layout, name: RegExp): number {
  const { value } = placesIn(layout)
  return layout.header.findIndex((text, column) => column !== value && name.test(text))
}

/** What `writeSeries` writes, in any container. export-format.ts describes the columns. */
export const gaugebook: Family = {
  name: 'Gaugebook series',
  isExport: true,
  matches: (layout) => !Object.values(placesIn(layout)).includes(-1),
  refine(layout) {
    const { value, raw } = placesIn(layout)
    const [unit, zone, noData] = [/^unit$/i, /^time_zone$/i, /^no_data_value$/i].map((name) => {
      const column = extraColumn(layout, name)
      return column < 0 || layout.sample.length === 0
        ? undefined
        : original(layout, layout.sample[0].text(column))
    })
    // In a station's long layout each variable has a unit of its own.
    const shared = extraColumn(layout, /^variable$/i) < 0 ? unit : undefined
    layout.columns[value] = { name: original(layout, layout.header[value]), unit: shared, aliases: ['value'] }
    layout.columns[raw] = { name: original(layout, layout.header[raw]), unit: shared, aliases: ['raw'] }
    if (zone) layout.zone = statedZone(zone)
    if (noData !== undefined) layout.noDataValue = noData === '' ? NaN : Number(noData)
  },
  valueColumn: (layout) => placesIn(layout).value,
  companions(layout, value) {
    const { time, raw, quality, qualifiers, value: edited } = placesIn(layout)
    const change = extraColumn(layout, /^change$/i)
    const without = (kind: string): ((row: Row) => boolean) | undefined =>
      change < 0 ? undefined : (row) => row.text(change) !== kind
    const rawTime = extraColumn(layout, /^datetime_raw$/i)
    if (value === raw) return { time: rawTime < 0 ? time : rawTime, includes: without('added') }
    if (value !== edited) return { time }
    return {
      time,
      quality,
      qualifiers: [codesIn(qualifiers, (text) => splitQualifiers(original(layout, text)))],
      includes: without('deleted'),
    }
  },
}
