/** Reads the files of one site, and joins them into a record for each variable. */
import path from 'node:path'
import type { ObservationRecord } from '../../engine'
import { converter, isSameUnit } from '../../engine/units'
import { counted } from '../../engine/wording'
import { withFile } from '../disk.node'
import { choices, quote } from '../findings'
import { looseName, namedColumn } from '../layout/column-names'
import type { Layout } from '../layout/layout'
import { OptionNeeded } from '../option-needed'
import type { ReadColumnsOptions } from '../options'
import { paced } from '../pace'
import { type RawSeries, recordOf } from '../records/raw-series'
import { LayoutMemory, readColumns } from '../records/read-columns'
import { joinSeries } from './join-series'
import { type ListedFile, listFiles, type Paths, placeOfFiles } from './list-files.node'
import { type Download, matchVariables } from './match-variables'
import type { Part } from './one-unit'

/** A file that holds no readings of the site. Its message says why. */
class PassedOver extends Error {}

interface Downloads {
  downloads: Download[]
  passedOver: string[]
}

async function readEach(
  files: readonly ListedFile[],
  options: ReadColumnsOptions,
  withExports = false,
): Promise<Downloads> {
  const memory = new LayoutMemory()
  const read: Downloads = { downloads: [], passedOver: [] }
  let exports = 0
  await paced('Reading', counted(files.length, 'file'), async (pace) => {
    for (const [index, { file, found }] of files.entries()) {
      pace(index, files.length)
      function check({ family, sample }: Layout): void {
        // Last month's clean file may lie among the downloads, and must not come back as raw data.
        if (found && family?.isExport && !withExports && ++exports) throw new PassedOver('Gaugebook wrote it')
        if (sample.length === 0 && files.length > 1) throw new PassedOver('it has no rows of data')
      }
      try {
        const { series } = await withFile(file, (source) => readColumns(source, options, memory, check))
        read.downloads.push({ file, series })
      } catch (error) {
        if (error instanceof PassedOver) read.passedOver.push(`${file} was left out: ${error.message}.`)
        else if (
          !found ||
          error instanceof OptionNeeded ||
          !(error instanceof Error) ||
          !error.message.includes(file)
        )
          throw error
        else
          throw new Error(
            `${error.message} If it is not a download, move it, or pass a pattern that leaves it out.`,
            { cause: error },
          )
      }
    }
  })
  if (read.downloads.length > 0) return read
  if (exports > 0) return readEach(files, options, true)
  throw new Error(`None of the files has rows of data. The first is ${files[0].file}.`)
}

/** A column that is asked for as 'Temp (°C)' is called 'Temp (°F)' once the logger has been set to that. */
async function findRenamed(
  downloads: Download[],
  columns: readonly string[],
  options: ReadColumnsOptions,
): Promise<void> {
  for (const wanted of columns) {
    const { unit, aliases } = namedColumn(wanted)
    const lacking = downloads.filter(({ series }) => !series.some((one) => one.wanted === wanted))
    if (!unit || lacking.length === downloads.length) continue
    for (const { file, series } of lacking) {
      const all = await withFile(file, (source) => readColumns(source, { ...options, columns: 'all' }))
      const found = all.series.filter(
        (one) =>
          one.aliases.map(looseName).includes(looseName(aliases[0])) &&
          one.unit &&
          converter(one.unit, unit) &&
          !series.some(({ name }) => name === one.name),
      )
      if (found.length === 1) series.push({ ...found[0], wanted })
    }
  }
}

/** A clock with no zone, read as UTC beside files that state theirs, would be hours out. */
function refuseMixedZones(downloads: readonly Download[]): void {
  const assumed = downloads.find(({ series }) => series.some(({ zoneAssumed }) => zoneAssumed))
  const stated = downloads.find(
    ({ series }) => series.length > 0 && !series.some(({ zoneAssumed }) => zoneAssumed),
  )
  if (assumed && stated)
    throw new OptionNeeded(
      `${stated.file} states its zone (${stated.series[0].timeZone}), but ${assumed.file} does not. Pass timeZone, the zone of the clock in the files that state none.`,
      'timeZone',
      [stated.series[0].timeZone],
    )
}

/** A unit that is asked for only names the values. Where some were converted, it would name them wrongly. */
function refuseRelabelling(parts: readonly Part[], { name, unit = '' }: RawSeries, asked: string): void {
  const converted = parts.find(({ series }) => series.unit && !isSameUnit(series.unit, unit))
  if (converted && !isSameUnit(asked, unit) && converter(asked, unit))
    throw new RangeError(
      `${name} is in ${converted.series.unit} in ${converted.file}, and is converted to ${unit}, the unit of the first download. To call it ${asked} would not convert it back. Leave that unit out, or read the files apart.`,
    )
}

const hasValues = (parts: Part[]): boolean =>
  parts.some(({ series }) => series.data.dataValues.some((value) => !Number.isNaN(value)))

async function chosenVariables(downloads: Download[], options: ReadColumnsOptions): Promise<Part[][]> {
  const { columns } = options
  if (typeof columns === 'object') await findRenamed(downloads, columns, options)
  const variables = matchVariables(downloads)
  const [{ file }] = downloads
  if (columns === 'all') {
    if (variables.some(hasValues)) return variables.filter(hasValues)
    throw new Error(`${file} has no column of numbers.`)
  }
  if (columns === undefined) {
    if (variables.length === 1) return variables
    const names = variables.map(([{ series }]) => series.name)
    throw new OptionNeeded(
      `${variables[0][0].file} holds ${quote(names[0])}, but ${variables[1][0].file} holds ${quote(names[1])}. Pass column as one of: ${choices(names)}.`,
      'column',
      names,
    )
  }
  const found = columns.map((name) =>
    variables.find((parts) => parts.some(({ series }) => series.wanted === name)),
  )
  const unknown = columns.find((_, k) => !found[k])
  if (unknown === undefined) return [...new Set(found as Part[][])]
  const files = downloads.map(({ file }) => ({ file, found: false }))
  const all = await readEach(files, { ...options, columns: 'all', keepEmpty: false })
  const names = matchVariables(all.downloads).map(([{ series }]) => series.name)
  throw new OptionNeeded(
    `${files.length > 1 ? `None of the ${counted(files.length, 'file')}, such as ${file}, has a` : `${file} has no`} column ${quote(unknown, 200)}. The columns of values are ${choices(names)}.`,
    'column',
    names,
  )
}

/** Names the downloads that lack a variable, and any column that may be it under another name. */
function absence(parts: Part[], variables: readonly Part[][], downloads: readonly Download[]): string[] {
  const isIn = (variable: Part[], file: string): boolean => variable.some((part) => part.file === file)
  const lacking = downloads.filter(({ file }) => !isIn(parts, file))
  if (lacking.length === 0) return []
  const [{ file }] = lacking
  const others = lacking.length > 1 ? `, nor in ${counted(lacking.length - 1, 'more file')}` : ''
  const instead = variables
    .filter((other) => isIn(other, file) && !parts.some((part) => isIn(other, part.file)))
    .map(([{ series }]) => series.name)
  const advice = ` If it is called ${choices(instead)} there, give it one name in the files' headers.`
  return [`${parts[0].series.name} is not in ${file}${others}.${instead.length > 0 ? advice : ''}`]
}

/** What a station adds to the options for reading its files. */
export interface Naming {
  /** What the scripts are named after. */
  name?: string
  /** The unit of a variable, in place of the files'. */
  unitOf?(names: string[]): string | undefined
}

/** `options.columns` says which variables to read. Without it, each file must have one. */
export async function readDownloads(
  caller: string,
  paths: Paths,
  options: ReadColumnsOptions,
  naming: Naming = {},
): Promise<ObservationRecord[]> {
  const files = listFiles(caller, paths)
  // The files' own units are needed, to see whether they change.
  const reading = { ...options, column: undefined, unit: undefined, keepEmpty: true }
  const { downloads, passedOver } = await readEach(files, reading)
  refuseMixedZones(downloads)
  const place = placeOfFiles(paths)
  const variables = await chosenVariables(downloads, reading)
  return variables.map((parts) => {
    const { series, downloads: starts } = joinSeries(parts, options.overlap ?? 'first')
    const unit = options.unit ?? naming.unitOf?.([series.name, ...series.aliases]) ?? series.unit
    if (unit && unit !== series.unit) refuseRelabelling(parts, series, unit)
    const name = naming.name ?? place?.name
    return recordOf(
      {
        ...series,
        unit,
        warnings: [...passedOver, ...absence(parts, variables, downloads), ...series.warnings],
      },
      { ...options, ...(unit !== series.unit && { unit }) },
      {
        file: place?.file ?? path.resolve(parts[0].file),
        ...(name !== undefined && { name }),
        ...((place || files.length > 1) && {
          downloads: starts.map(({ file, start }) => ({ file: path.resolve(file), start })),
        }),
      },
    )
  })
}
