import { statedZone, zoneName } from '../../times/zone-names'
import type { ByteSource } from '../byte-source'
import type { Sheet } from '../sheet'
import { stackedSheet, type ListedSeries } from '../stacked-series'
import { lineText, withPoint, type Lines } from './lines'

const FIELD = /^(SANR|SNAME|CNAME|CNR|CUNIT|TZ|RINVAL|LAYOUT|REXCHANGE|TSPATH)(.*)$/

/** The offset to write after each time. ZRXP's zones are fixed: UTC+1, MEZ, Etc/GMT-1. */
function offsetOf(text: string | undefined): string {
  const { zone } = statedZone(text ?? '')
  return zone ? ` ${zoneName(zone)}` : text ? ` ${text}` : ''
}

/** KISTERS' exchange format: blocks of '#KEYvalue|*|' fields, each followed by one series' readings. */
export async function openZrxp({ sheet }: Lines, source: ByteSource): Promise<Sheet> {
  const found: ListedSeries[] = []
  let fields: Record<string, string> = {}
  let block: { series: ListedSeries; layout: string[]; zone: string } | undefined
  await sheet.scan((row) => {
    const text = lineText(row.text(0))
    if (text.startsWith('#')) {
      if (text.startsWith('##')) return
      // Some writers state the zone once, for all blocks.
      if (block) [block, fields] = [undefined, { TZ: fields.TZ }]
      for (const field of text.slice(1).split(/[|;]\*[|;]?/)) {
        const [, key, value] = FIELD.exec(field.trim()) ?? []
        if (key) fields[key] = value.trim()
      }
    } else if (text !== '') {
      block ??= { series: seriesOf(fields, found), layout: layoutOf(fields), zone: offsetOf(fields.TZ) }
      const { series, layout, zone } = block
      const cells = (text.match(/"[^"]*"|[^\s;]+/g) ?? []).map((cell) => cell.replace(/^"|"$/g, ''))
      const stamp = cells[layout.indexOf('timestamp')] ?? ''
      series.points.push({
        line: row.line,
        time: /^\d{8,14}$/.test(stamp)
          ? stamp.padEnd(14, '0').replace(/(....)(..)(..)(..)(..)/, '$1-$2-$3 $4:$5:') + zone
          : stamp,
        value: withPoint(cells[layout.indexOf('value')] ?? ''),
        flags: cells.filter((_, k) => /status/.test(layout[k])),
      })
    }
  })
  return stackedSheet(source, 'ZRXP', 'line', found)
}

const layoutOf = ({ LAYOUT = 'timestamp,value,status' }: Record<string, string>): string[] =>
  LAYOUT.toLowerCase().match(/\w+/g) ?? []

/** The series that a block's fields describe, which an earlier block may have begun. */
function seriesOf(fields: Record<string, string>, found: ListedSeries[]): ListedSeries {
  const series: ListedSeries = {
    name: fields.CNAME || fields.CNR || fields.REXCHANGE || fields.TSPATH || 'value',
    aliases: [fields.CNR, fields.REXCHANGE, fields.TSPATH, fields.SANR, fields.SNAME].filter(Boolean),
    unit: fields.CUNIT || undefined,
    noDataNumbers: [Number(withPoint(fields.RINVAL || '-777'))],
    identity: [fields.SANR ?? fields.SNAME, fields.TSPATH ?? fields.REXCHANGE, fields.CUNIT],
    points: [],
  }
  const key = (other: ListedSeries): string => JSON.stringify({ ...other, points: undefined })
  return found.find((other) => key(other) === key(series)) ?? found[found.push(series) - 1]
}
