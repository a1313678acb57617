/** Turns dropped data files and scripts into work for the page. */
import { checkScript } from '../../../kernel/engine/script/check'
import { decodeScript } from '../../../kernel/engine/script/decode'
import type { QcScript } from '../../../kernel/engine/script/format'
import { messageOf, quoted } from '../../../kernel/engine/wording'
import { sourceOf } from '../../../kernel/files/bytes/byte-source'
import { joinSeries } from '../../../kernel/files/downloads/join-series'
import { type Download, matchVariables } from '../../../kernel/files/downloads/match-variables'
import type { ReadSeriesOptions } from '../../../kernel/files/options'
import { type RawSeries, recordOf } from '../../../kernel/files/records/raw-series'
import { LayoutMemory, readColumns } from '../../../kernel/files/records/read-columns'
import { packText } from '../../../kernel/page/packed-text'
import { checkFileSizes, checkPageSize, packRecords } from '../../../kernel/page/page-data'
import type { PageWork } from '../../../kernel/page/page-file'
import { pageScriptOf, scriptForPage } from '../../../kernel/page/page-script'
import { applyScript } from '../../../kernel/engine/script/apply'
import { fileSafe } from '../../../kernel/session/file-safe'
import { withZipsOpened } from '../../client/script-zips'
import { inForm } from './read-questions'

export interface DroppedScript {
  name: string
  script: QcScript
}

export interface Dropped {
  data: File[]
  scripts: DroppedScript[]
}

/** A table can be JSON too, so what the file starts with decides. */
export async function isScriptFile(file: File): Promise<boolean> {
  if (/\.qc\.json$/i.test(file.name)) return true
  const start = (await file.slice(0, 4096).text()).replaceAll('\0', '')
  return /\.json$/i.test(file.name) && /"version"\s*:/.test(start) && /"(window|operations)"\s*:/.test(start)
}

/** Adds files to those dropped before. A file takes the place of one with its name. */
export async function withFiles(before: Dropped, given: readonly File[]): Promise<Dropped> {
  const files = await withZipsOpened(given)
  const isKept = ({ name }: { name: string }): boolean => files.every((file) => file.name !== name)
  const dropped = { data: before.data.filter(isKept), scripts: before.scripts.filter(isKept) }
  checkFileSizes([...dropped.data, ...files].map(({ size }) => size))
  for (const file of files)
    try {
      if (!(await isScriptFile(file))) dropped.data.push(file)
      else
        dropped.scripts.push({
          name: file.name,
          script: checkScript(decodeScript(new Uint8Array(await file.arrayBuffer()))),
        })
    } catch (cause) {
      throw new Error(`${file.name}: ${messageOf(cause)}`, { cause })
    }
  return dropped
}

/** How the first script's author read their files. */
export function optionsOfScripts([first]: readonly DroppedScript[]): ReadSeriesOptions {
  const { timeZone, noDataValue, dialect, read } = first?.script.gaugebook ?? {}
  return {
    ...read,
    // Each script's unit is its own variable's.
    unit: undefined,
    timeZone,
    // The usual -9999 is not passed on, so that a file which declares its own is believed.
    noDataValue: noDataValue === null ? NaN : noDataValue === -9999 ? undefined : noDataValue,
    dialect: dialect === 'qc-utils' ? dialect : undefined,
  }
}

export interface Variable {
  series: RawSeries
  downloads: { file: string; start: number }[]
  /** Whether any of its files stated no zone. */
  zoneAssumed: boolean
}

/** The variables of the files, joined. An `OptionNeeded` is a question for the user. */
export async function readVariables(files: readonly File[], options: ReadSeriesOptions): Promise<Variable[]> {
  const memory = new LayoutMemory()
  const downloads: Download[] = []
  const wanted = {
    ...options,
    column: undefined,
    columns: options.column ? [options.column] : ('all' as const),
  }
  for (const file of files) {
    const { series } = await readColumns(sourceOf(file.name, file), wanted, memory)
    downloads.push({ file: file.name, series })
  }
  const variables = matchVariables(downloads).map((parts) => ({
    ...joinSeries(parts, options.overlap ?? 'first'),
    zoneAssumed: parts.some(({ series }) => series.zoneAssumed),
  }))
  if (variables.length === 0) throw new Error(`${files[0].name} has no column of numbers.`)
  return variables
}

/** The variable that a script is for: the one of its name, or the only one if it has none. */
export function variableFor({ script }: DroppedScript, variables: readonly Variable[]): Variable | undefined {
  const name = script.gaugebook?.name
  if (name === undefined) return variables.length === 1 ? variables[0] : undefined
  return (
    variables.find(({ series }) => series.name === name) ??
    variables.find(({ series }) => series.aliases.includes(name))
  )
}

export async function workOf(
  { data, scripts }: Dropped,
  variables: readonly Variable[],
  options: ReadSeriesOptions,
): Promise<PageWork> {
  checkPageSize(variables.map(({ series }) => series.data.datetimes.length))
  const owned = new Map<Variable, DroppedScript>()
  for (const dropped of scripts) {
    const [variable, name] = [variableFor(dropped, variables), dropped.script.gaugebook?.name]
    if (!variable)
      throw new Error(
        name === undefined
          ? `${dropped.name} does not say which variable it is for. Tick only that one.`
          : `${dropped.name} is for ${quoted(name)}, which is not among the ticked variables.`,
      )
    if (owned.has(variable))
      throw new Error(
        `${owned.get(variable)!.name} and ${dropped.name} are both for ${variable.series.name}. Open one, and then drop the other.`,
      )
    owned.set(variable, dropped)
  }
  const records = variables.map((variable) => {
    const { series, downloads } = variable
    const unit = series.unit ?? owned.get(variable)?.script.gaugebook?.unit
    return recordOf({ ...series, unit }, options, {
      file: data[0].name,
      downloads: data.length > 1 ? downloads : undefined,
    })
  })
  const stem = data[0].name.replace(/(?<=.)\.[^.]*$/, '')
  const work: PageWork = {
    title: stem,
    stem,
    isStation: records.length > 1,
    data: await packText(packRecords(records)),
    scripts: [],
    warnings: [...new Set(variables.flatMap(({ series }) => series.warnings.map(inForm)))],
  }
  for (const [k, record] of records.entries()) {
    const { name = `${fileSafe(stem)}.${fileSafe(variables[k].series.label) || k + 1}.qc.json`, script } =
      owned.get(variables[k]) ?? {}
    const isSaved = script?.gaugebook?.savedBy === 'edit'
    if (script && !isSaved)
      work.warnings.push(...(await applyScript(record, script)).warnings.map((text) => `${name}: ${text}`))
    work.scripts.push(pageScriptOf(name, isSaved ? script : scriptForPage(record)))
  }
  return work
}
