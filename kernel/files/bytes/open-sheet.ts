import fs from 'node:fs'
import { chooseSheet } from '../layout/choose-sheet'
import { fileChunks, firstChunk } from './byte-source'
import { openDelimited } from './delimited'
import { openJson } from './json'
import { openParquet } from './parquet'
import { decodeText } from './decode-text'
import { explainFileError } from '../file-error'
import { checkSize, LIMITS } from '../limits'
import type { ReadSeriesOptions } from '../options'
import { paced, type Pace } from '../pace'
import type { Sheet } from './sheet'

const EXPORT_IT = 'Export it as CSV from the program that made it'

/** Files that are known by their first bytes and not read, with what to do about each. */
const UNREADABLE: [start: RegExp, advice: string][] = [
  [
    /^\xd0\xcf.\xe0/,
    'is an old .xls workbook, or one with a password. Save it as .xlsx without a password, or as CSV',
  ],
  [/^"?TOB[123]/, "is a Campbell binary table. Convert it to TOA5 with LoggerNet's CardConvert"],
  [/^HOBO\W.*\0/s, `is a HOBO logger's own file. ${EXPORT_IT}`],
  [/^(CDF[^\w ,;]|\x89HDF)/, `is NetCDF or HDF5, which Gaugebook does not read. ${EXPORT_IT}`],
  [/^%PDF/, `is a PDF document. ${EXPORT_IT}`],
]

/** The content decides, not the extension: loggers call anything .dat, .txt or .csv. */
async function openSheet(file: string, options: ReadSeriesOptions, pace: Pace): Promise<Sheet> {
  if (/^https?:\/\//i.test(file))
    throw new Error(`${file} is a web address, not a file. Download it first, or use gaugebook/sources.`)
  const stat = await fs.promises.stat(file)
  if (!stat.isFile())
    throw new Error(
      `Cannot read ${file}: that is ${stat.isDirectory() ? 'a folder' : 'a device or a pipe'}. Name a file.`,
    )
  checkSize(file, 'the file', stat.size, LIMITS.fileBytes)
  const start = await firstChunk(fileChunks(file, pace))
  if (start.length === 0) throw new Error(`${file} is empty.`)
  const magic = start.toString('latin1', 0, 64)
  const text = decodeText(start.subarray(0, 2048)).trimStart()
  const advice = UNREADABLE.find(([pattern]) => pattern.test(magic))?.[1]
  if (advice) throw new Error(`${file} ${advice}.`)

  // Each container's library is loaded only when a file needs it.
  if (magic.startsWith('PK\x03\x04'))
    return chooseSheet(file, await (await import('./xlsx.js')).openWorkbook(file, pace), options)
  if (options.sheet !== undefined)
    throw new Error(`${file} is not a workbook, so it has no sheets. Leave the sheet option out.`)
  if (magic.startsWith('PAR1') && start.includes(0)) return openParquet(file, pace)
  if (/^(ARROW1\0|\xff{4}..\0\0)/s.test(magic)) return (await import('./arrow.js')).openArrow(file, pace)
  if (/^(\[\s*[{[\]]|\{\s*["}])/.test(text)) return openJson(file, pace)
  if (/^<.*Body_xle\b/is.test(text)) return (await import('./xle.js')).openXle(file, pace)
  if (/^<(\?xml|!doctype|html)/i.test(text))
    throw new Error(`${file} is XML or a web page, not a table. ${EXPORT_IT}.`)
  return openDelimited(file, start, stat.size, pace)
}

/** Opens a file of any format for `read`, with progress, interruption and plain words for the disk's errors. */
export function withSheet<T>(
  file: string,
  options: ReadSeriesOptions,
  read: (sheet: Sheet) => Promise<T>,
): Promise<T> {
  return paced('Reading', file, async (pace) => {
    try {
      return await read(await openSheet(file, options, pace))
    } catch (error) {
      throw explainFileError(error, 'read', file)
    }
  })
}
