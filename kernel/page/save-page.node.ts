import fs from 'node:fs'
import { createRequire } from 'node:module'
import path from 'node:path'
import { idOf } from '../engine/history/actions'
import { engineOf, type ObservationRecord } from '../engine/record'
import { RAW_DATA } from '../engine/script/replay-doubts'
import type { SavedScript } from '../engine/script/saved-script'
import { writeFileAtomic } from '../files/atomic-write'
import { fileSafe } from '../session/file-safe'
import { packText } from './packed-text'
import { packRecords } from './page-data'
import { pageHtml, type PageProgram, type PageWork, PROGRAM_FILES } from './page-file'
import { pageScriptOf, scriptForPage } from './page-script'

/** A record, the name of its script, and what that script's file holds, if it has one. */
export interface PageSeries {
  record: ObservationRecord
  script: string
  saved?: SavedScript
}

let program: PageProgram | undefined

async function packProgram(): Promise<PageProgram> {
  const root = path.dirname(createRequire(__filename).resolve('gaugebook/package.json'))
  const parts = Object.entries(PROGRAM_FILES).map(async ([id, name]) => {
    const file = path.join(root, 'dist', 'browser', name)
    if (!fs.existsSync(file))
      throw new Error(`This copy of Gaugebook lacks ${file}. Build it with npm run build.`)
    return [id, await packText(fs.readFileSync(file))]
  })
  return Object.fromEntries(await Promise.all(parts))
}

/** What reading the data assumed, and the doubts that the page has no fingerprint to find by itself. */
export function warningsOf({ record, saved }: Omit<PageSeries, 'script'>): string[] {
  const ofLoading = record.warnings.filter((text) => !/^Step \d/.test(text))
  const present = new Set(record.history.map(({ id }) => id))
  const checked = new Set(saved?.steps.flatMap(({ action, effect }) => (effect ? idOf(action) : [])))
  const unseen = record.doubts.filter(({ kind, id }) =>
    id === RAW_DATA ? !saved?.seen : !present.has(id) || (kind !== 'failed' && !checked.has(id)),
  )
  return [...ofLoading, ...unseen.map(({ message }) => `${record.name ? `${record.name}: ` : ''}${message}`)]
}

async function workOf(
  series: readonly PageSeries[],
  station: string | undefined,
  title?: string,
): Promise<PageWork> {
  const records = series.map(({ record }) => record)
  const data = packRecords(records)
  const scripts = await Promise.all(
    series.map(({ record, script, saved }) =>
      engineOf(record).history.read(() => pageScriptOf(path.basename(script), scriptForPage(record, saved))),
    ),
  )
  const stem = pageStem(series, station)
  // A page is sent to other people, who need not know the sender's folders.
  const files = records.flatMap(({ source }) => (source ? [source, ...(source.downloads ?? [])] : []))
  const folders = [...new Set(files.map(({ file }) => path.dirname(file) + path.sep))].filter(
    ({ length }) => length > 2,
  )
  const warnings = series
    .flatMap(warningsOf)
    .map((text) => folders.reduce((rest, folder) => rest.replaceAll(folder, ''), text))
  return {
    title: title ?? (station || stem),
    stem,
    isStation: station !== undefined,
    data: await packText(data),
    scripts,
    warnings: [...new Set(warnings)],
  }
}

/** What a page and its downloads are named after: the station, or else the first script. */
export const pageStem = ([{ script }]: readonly PageSeries[], station: string | undefined): string =>
  fileSafe(station ?? '') || path.basename(script).replace(/(\.qc)?\.json$/i, '')

/** Writes the page. With no series it is one that takes dropped files. `station` is its name, which may be ''. */
export async function savePage(
  file: string,
  series: readonly PageSeries[],
  { station, title }: { station?: string; title?: string } = {},
): Promise<void> {
  // So that a slip cannot put a page in the place of data or a script.
  if (!/\.html?$/i.test(file)) throw new Error(`A page is an HTML file, so ${file} must end in .html.`)
  const work = series.length > 0 ? await workOf(series, station, title) : undefined
  await writeFileAtomic(file, await pageHtml((program ??= await packProgram()), work))
}
