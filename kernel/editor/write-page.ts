import path from 'node:path'
import { checkOptions, TEXT } from '../engine/check-options'
import type { ObservationRecord } from '../engine/record'
import { quoted } from '../engine/wording'
import { type PageSeries, pageStem, savePage } from '../page/save-page.node'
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
  if (typeof file !== 'string')
    throw new TypeError(`writePage needs the name of the file to write, not ${quoted(file)}.`)
  checkOptions('writePage', options, { title: TEXT })
  const station = data instanceof Station ? data : undefined
  await savePage(file, seriesOf(records, station?.name), {
    station: station && (station.name ?? ''),
    ...options,
  })
}

function seriesOf(records: readonly ObservationRecord[], station: string | undefined): PageSeries[] {
  return records.map((record) => {
    const { store, saved } = sessionOf(record)?.file ?? {}
    return { record, script: store?.name ?? defaultScriptName(record, station), saved }
  })
}

/** Writes an editor's series as a page in `folder`, and resolves to the page's name. */
export async function writeEditorPage(
  records: readonly ObservationRecord[],
  station: { name: string | null } | undefined,
  folder: string,
): Promise<string> {
  const series = seriesOf(records, station?.name ?? undefined)
  const stationName = station && (station.name ?? '')
  const name = `${pageStem(series, stationName)}.review.html`
  await savePage(path.resolve(folder, name), series, { station: stationName })
  return name
}
