import { formatSpan } from '../engine/time'
import { counted } from '../engine/wording'
import type { Station } from '../station/station'
import { markup, outputBlock, svgImage } from './markup'
import { recordPicture, titleOf } from './record-picture'
import { doubtLines, summaryOf, warningLines } from './record-view'

const MOST_PICTURES = 20

/** "main-street: 6 variables from 12 downloads, approved until 1 Jul 2024 00:00". */
export function stationHeading(station: Station): string {
  const [{ timeZone }] = station
  const files = new Set(
    [...station].flatMap(({ source }) => source?.downloads?.map(({ file }) => file) ?? []),
  )
  const until = station.approvedUntil?.getTime()
  return [
    `${station.name ?? 'Station'}: ${counted(station.names.length, 'variable')}`,
    files.size > 0 ? ` from ${counted(files.size, 'download')}` : '',
    until === undefined ? '' : `, approved until ${formatSpan(until, until, timeZone)}`,
  ].join('')
}

export function stationLines(station: Station): string[] {
  return [
    stationHeading(station),
    ...[...station].map((record) => `  ${titleOf(record)}: ${summaryOf(record)}`),
  ]
}

/** A station as a cell's output: a small plot and a line for each variable, then the warnings. */
export function stationBundle(station: Station): { 'text/html': string; 'text/plain': string } {
  const warnings = [
    ...[...station].flatMap((record) => doubtLines(record, `${record.name}: `)),
    ...warningLines(station.warnings, 'station'),
  ]
  const variables = [...station].map(
    (record, k) =>
      markup`<div style="display:inline-block;vertical-align:top;width:420px;max-width:100%;margin:4px 12px 4px 0">${k < MOST_PICTURES && svgImage(recordPicture(record, { width: 420, height: 140 }), `Plot of ${titleOf(record)}`)}<div><strong>${titleOf(record)}</strong>: ${summaryOf(record)}</div></div>`,
  )
  return {
    'text/html': outputBlock([
      markup`<div><strong>${stationHeading(station)}</strong></div><div>${variables}</div>`,
      warnings.map((line) => markup`<div>${line}</div>`),
    ]),
    'text/plain': [...stationLines(station), ...warnings].join('\n'),
  }
}
