import fs from 'node:fs'
import path from 'node:path'
import { readSavedScript } from '../../engine/script/saved-script'
import { counted, messageOf } from '../../engine/wording'
import { defaultScriptName } from '../../editor/script-name'
import { readSeries } from '../../files'
import { listFiles } from '../../files/downloads/list-files.node'
import { expandWildcards } from '../../files/downloads/wildcards.node'
import { formatBytes } from '../../files/limits'
import { readScript } from '../../files/script-files'
import { checkFileSizes } from '../../page/page-data'
import { type PageSeries, pageStem, savePage } from '../../page/save-page.node'
import { readStation } from '../../station'
import { inFlags, readOptions } from '../read-flags'
import type { ReplayFlags } from '../replay/flags'
import { printable, remarksOn } from '../replay/outcome-text'
import { replayFile } from '../replay/replay-file'

type PageFlags = ReplayFlags & { script?: string[]; out?: string; title?: string }

async function withScript(name: string, data: string | string[], flags: PageFlags): Promise<PageSeries> {
  const script = await readScript(name)
  const { record, report } = await replayFile(script, data, flags)
  for (const remark of remarksOn({ ...report, doubts: record.doubts }))
    console.error(printable(`${name}: ${remark}`))
  const header = script.gaugebook
  return {
    record,
    script: name,
    saved: header?.savedBy === 'edit' ? readSavedScript(script, header) : undefined,
  }
}

async function withoutScripts(data: string | string[], flags: PageFlags): Promise<PageSeries[]> {
  const options = { ...readOptions(flags), dialect: flags.dialect === 'qc-utils' ? flags.dialect : undefined }
  const records =
    options.column === undefined ? [...(await readStation(data, options))] : [await readSeries(data, options)]
  for (const warning of new Set(records.flatMap(({ warnings }) => warnings)))
    console.error(printable(`Warning: ${inFlags(warning)}`))
  return records.map((record) => ({ record, script: defaultScriptName(record) }))
}

/** The start that the scripts' names share: "main-street" of main-street.temp.qc.json and main-street.cond.qc.json. */
function stationName(series: readonly PageSeries[]): string {
  const [first, ...others] = series.map(({ script }) => path.basename(script).split('.'))
  const shared = first.findIndex((part, k) => others.some((other) => other[k] !== part))
  return first.slice(0, shared).join('.') || 'station'
}

/** Of `paths`, those that end in .qc.json are scripts, and the rest are one site's data. */
export async function run(paths: string[], flags: PageFlags): Promise<void> {
  const isScript = (name: string): boolean => /\.qc\.json$/i.test(name)
  const scripts = [...new Set([...paths.filter(isScript), ...(flags.script ?? [])].flatMap(expandWildcards))]
  const files = paths.filter((name) => !isScript(name))
  if (scripts.length > 0 && files.length === 0)
    throw new Error('Name the raw data too: a file, several files or a folder.')
  const data = files.length === 1 ? files[0] : files
  const series: PageSeries[] = []
  try {
    const sizes =
      files.length > 0
        ? listFiles('page', data).map(({ file }) => fs.statSync(file, { throwIfNoEntry: false }))
        : []
    checkFileSizes(sizes.map((found) => found?.size ?? 0))
    for (const script of scripts) series.push(await withScript(script, data, flags))
    if (scripts.length === 0 && files.length > 0) series.push(...(await withoutScripts(data, flags)))
  } catch (cause) {
    throw new Error(printable(inFlags(messageOf(cause))), { cause })
  }
  const twice = series.find(
    ({ record }, k) => series.findIndex((other) => other.record.name === record.name) < k,
  )
  if (twice)
    throw new Error(
      printable(`Two of the scripts are for ${twice.record.name}. A page has one for each variable.`),
    )
  const station = series.length > 1 ? stationName(series) : undefined
  const { out = series.length > 0 ? `${pageStem(series, station)}.review.html` : 'gaugebook.html', title } =
    flags
  if (files.some((file) => path.resolve(file) === path.resolve(out)))
    throw new Error(`${out} would overwrite the data. Name another page with --out.`)
  await savePage(out, series, { station, title })
  const holds = series.length > 0 ? counted(series.length, 'variable') : 'no data: it takes dropped files'
  console.log(printable(`Wrote ${out} (${formatBytes(fs.statSync(out).size)}), with ${holds}.`))
}
