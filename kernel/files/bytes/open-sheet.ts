import { chooseSheet } from '../layout/choose-sheet'
import type { ReadSeriesOptions } from '../options'
import { fileChunks, firstChunk, type ByteSource } from './byte-source'
import { decodeText, latin1 } from './decode-text'
import { openDelimited } from './delimited'
import { openJson } from './json'
import { openParquet } from './parquet'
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
export async function openSheet(source: ByteSource, options: ReadSeriesOptions): Promise<Sheet> {
  const file = source.name
  const start = await firstChunk(fileChunks(source))
  if (start.length === 0) throw new Error(`${file} is empty.`)
  const magic = latin1(start.subarray(0, 64))
  const text = decodeText(start.subarray(0, 2048)).trimStart()
  const container = source.containers?.find((container) => container.matches(magic, text))
  if (container) return container.open(source, options)
  const advice = UNREADABLE.find(([pattern]) => pattern.test(magic))?.[1]
  if (advice) throw new Error(`${file} ${advice}.`)

  // Each container's library is loaded only when a file needs it.
  if (magic.startsWith('PK\x03\x04'))
    return chooseSheet(file, await (await import('./xlsx.js')).openWorkbook(source), options)
  if (options.sheet !== undefined)
    throw new Error(`${file} is not a workbook, so it has no sheets. Leave the sheet option out.`)
  if (magic.startsWith('PAR1') && start.includes(0)) return openParquet(source)
  if (/^(ARROW1\0|\xff{4}..\0\0)/s.test(magic)) return (await import('./arrow.js')).openArrow(source)
  if (/^(\[\s*[{[\]]|\{\s*["}])/.test(text)) return openJson(source)
  if (/^<.*Body_xle\b/is.test(text)) return (await import('./xle.js')).openXle(source)
  if (/^<(\?xml|!doctype|html)/i.test(text))
    throw new Error(`${file} is XML or a web page, not a table. ${EXPORT_IT}.`)
  return openDelimited(source, start, options)
}
