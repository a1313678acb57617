import { checkOptions, TEXT } from '../engine/check-options'
import type { ObservationRecord } from '../engine/record'
import { quoted } from '../engine/wording'
import { type PageSeries, savePage } from '../page/save-page.node'
import { recordsOf, Station } from '../station/station'
import { sessionOf } from './open-series'
import { defaultScriptName } from './script-name'

/** Options of `writePage`. */
export interface WritePageOptions {
  /** What the page calls itself. Default: the station's name, or that of the record's script. */
  title?: string
}

/**
 * Writes the editor as one HTML file, with the raw data and the steps of a record or a station inside. It opens from
 * disk with nothing installed, and needs no network. Given `null`, it writes a page that takes dropped files.
 * @example await writePage(site, 'main-street.review.html')
 */
export async function writePage(
  data: ObservationRecord | Station | null,
  file: string,
  options: WritePageOptions = {},
): Promise<void> {
  const records = data === null ? [] : recordsOf(data)
  if (typeof file !== 'string') throw new TypeError(`writePage needs the name of the file to write, not ${quoted(file)}.`)
  checkOptions('writePage', options, { title: TEXT })
  const station = data instanceof Station ? data : undefined
  const series = records.map((record): PageSeries => {
    const { store, saved } = sessionOf(record)?.file ?? {}
    return { record, script: store?.name ?? defaultScriptName(record, station?.name), saved }
  })
  await savePage(file, series, { station: station && (station.name ?? ''), ...options })
}
