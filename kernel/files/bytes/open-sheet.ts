import { chooseSheet } from '../layout/choose-sheet'
import type { ReadSeriesOptions } from '../options'
import { fileChunks, firstChunk, type ByteSource, type Container } from './byte-source'
import { decodeText, latin1 } from './decode-text'
import { openDelimited } from './delimited'
import { openJson } from './json'
import { LOGGER_FORMATS } from './loggers'
import { openLines } from './loggers/lines'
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
  [
    /^(CDF[^\w ,;]|\x89HDF)/,
    `is NetCDF or HDF5, which is read in a notebook but not in a page. ${EXPORT_IT}`,
  ],
  [/^FEA1/, 'is Feather of version 1. Write it again as version 2, which is the default of pandas and R'],
  [
    /^(BZh\d1AY|\xfd7zXZ|\(\xb5\/\xfd|7z\xbc\xaf)/,
    'is packed with bzip2, xz, Zstandard or 7-Zip. Unpack it, or pack it with gzip',
  ],
  [/^%PDF/, `is a PDF document. ${EXPORT_IT}`],
]

/** Each container's library is loaded only when a file needs it. */
const CONTAINERS: Container[] = [
  {
    matches: (magic) => magic.startsWith('PK\x03\x04'),
    workbook: true,
    open: async (source, options) =>
      chooseSheet(source.name, await (await import('./xlsx.js')).openWorkbook(source), options),
  },
  {
    matches: (magic, text) => magic.startsWith('PAR1') && /[^\s -\uffff]/.test(magic + text),
    open: openParquet,
  },
  {
    matches: (magic) => /^(ARROW1\0|\xff{4}..\0\0)/s.test(magic),
    open: async (source) => (await import('./arrow.js')).openArrow(source),
  },
  {
    matches: (_, text) => /^(\[\s*([{["\]]|-?[\d.]+\s*,|$)|\{\s*(["'}]|\w+\s*:|$))/.test(text),
    open: openJson,
  },
  {
    matches: (_, text) => /^<.*Body_xle\b/is.test(text),
    open: async (source) => (await import('./xle.js')).openXle(source),
  },
  {
    matches: (_, text) =>
      text.startsWith('<') && /<(\w+:)?timeSeriesResponse|opengis\.net\/waterml\/2/i.test(text),
    open: async (source, { encoding }) => (await import('./waterml.js')).openWaterMl(source, encoding),
  },
]

/** Long enough for the header of any logger's text. */
const TOP_BYTES = 65_536

/** The content decides, not the extension: loggers call anything .dat, .txt or .csv. */
export async function openSheet(source: ByteSource, options: ReadSeriesOptions): Promise<Sheet> {
  const file = source.name
  const start = await firstChunk(fileChunks(source))
  if (start.length === 0) throw new Error(`${file} is empty.`)
  const magic = latin1(start.subarray(0, 64))
  const top = decodeText(start.subarray(0, TOP_BYTES)).trimStart()
  const text = top.slice(0, 4096)
  const container = [...CONTAINERS, ...(source.containers ?? [])].find(({ matches }) => matches(magic, text))
  const advice = container ? undefined : UNREADABLE.find(([pattern]) => pattern.test(magic))?.[1]
  if (advice) throw new Error(`${file} ${advice}.`)
  if (options.sheet !== undefined && !container?.workbook)
    throw new Error(`${file} is not a workbook, so it has no sheets. Leave the sheet option out.`)
  if (container && options.delimiter === undefined) return container.open(source, options)
  if (container?.workbook) throw new Error(`${file} is a workbook, not text. Leave the delimiter option out.`)
  const described = [options.delimiter, options.headerLine, options.firstDataLine, options.names].some(
    Boolean,
  )
  if (described) return openDelimited(source, start, options)
  if (/^<(\?xml|!doctype|html|\w+:\w+\s)/i.test(text))
    throw new Error(`${file} is XML or a web page, not a table. ${EXPORT_IT}.`)
  if (/^(```\w*|\/\/.*|\/\*.*\*\/)\s*\[?\s*\{\s*"/.test(text))
    throw new Error(
      `${file} is JSON under a comment or a code fence, which JSON does not allow. Remove those lines.`,
    )
  const [, openLogger] = LOGGER_FORMATS.find(([signs]) => signs.every((sign) => sign.test(top))) ?? []
  return openLogger
    ? openLogger(await openLines(source, options.encoding), source)
    : openDelimited(source, start, options)
}
