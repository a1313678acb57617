import { isExportHeader, splitQualifiers, unguard } from '../export-format'
import { headerIndex, qualifiersIn, type Family, type Layout } from '../layout'
import type { Row } from '../sheet'
import { statedZone } from '../time/zone-names'

const [TIME, VALUE, RAW, QUALITY] = [0, 1, 2, 3]

const original = (layout: Layout, text: string): string => (layout.typed ? text : unguard(text))

/** What `writeSeries` writes, in any container. export-format.ts describes the columns. */
export const gaugebook: Family = {
  name: 'Gaugebook series',
  matches: ({ header }) => isExportHeader(header),
  refine(layout) {
    const [unit, zone, noData] = [/^unit$/, /^time_zone$/, /^no_data_value$/].map((name) => {
      const column = headerIndex(layout, name)
      return column < 0 || layout.sample.length === 0
        ? undefined
        : original(layout, layout.sample[0].text(column))
    })
    layout.columns[VALUE] = { name: original(layout, layout.header[VALUE]), unit, aliases: ['value'] }
    layout.columns[RAW] = { name: original(layout, layout.header[RAW]), unit, aliases: ['raw'] }
    if (zone) layout.zone = statedZone(zone)
    if (noData !== undefined) layout.noDataValue = noData === '' ? NaN : Number(noData)
  },
  valueColumn: () => VALUE,
  companions(layout, value) {
    const change = headerIndex(layout, /^change$/)
    const without = (kind: string): ((row: Row) => boolean) | undefined =>
      change < 0 ? undefined : (row) => row.text(change) !== kind
    if (value === RAW)
      return { time: Math.max(TIME, headerIndex(layout, /^datetime_raw$/)), includes: without('added') }
    return {
      time: TIME,
      quality: QUALITY,
      qualifiers: qualifiersIn(layout, /^qualifiers$/, (text) => splitQualifiers(original(layout, text))),
      includes: without('deleted'),
    }
  },
}
