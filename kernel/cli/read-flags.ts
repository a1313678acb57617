import { type Command, Option } from 'commander'
import type { ReadSeriesOptions } from '../files/options'

/** The options of `readSeries`, as commander gives them. */
export interface ReadFlags {
  column?: string
  timeColumn?: string
  timeZone?: string
  dayFirst?: boolean
  monthFirst?: boolean
  decimalMark?: string
  noDataValue?: string
  sheet?: string
  where?: string[]
  overlap?: ReadSeriesOptions['overlap']
  flagColumn?: string[]
  flags?: boolean
  headerLine?: string
  firstDataLine?: string
  names?: string
  delimiter?: string
  encoding?: string
  timeFormat?: string
}

const repeated = (value: string, earlier: string[] = []): string[] => [...earlier, value]

const DELIMITERS = new Map([
  ['tab', '\t'],
  ['\\t', '\t'],
  ['space', ' '],
])

function lineNumber(flag: string, text: string | undefined): number | undefined {
  if (text === undefined || /^[1-9]\d*$/.test(text)) return text === undefined ? text : Number(text)
  throw new Error(`${flag} must be a whole number, counting from 1, not "${text}".`)
}

/** Gives a command that reads a data file the options of `readSeries`. */
export function withReadFlags(command: Command): Command {
  const noData = new Option('--no-data-value <number>', 'the number that stands for no data (default: -9999)')
  // Commander would take this flag for the negation of a --data-value.
  noData.negate = false
  return command
    .option('-c, --column <name>', 'the column of values')
    .option('--time-column <name>', 'the column of times (default: the first found)')
    .option('--time-zone <zone>', "the zone of the file's clock, such as America/Denver or -07:00")
    .option('--day-first', 'read 03/04/2024 as 3 April')
    .option('--month-first', 'read 03/04/2024 as 4 March')
    .option('--decimal-mark <mark>', '"." or ","')
    .addOption(noData)
    .addOption(
      new Option('--overlap <which>', 'the download to believe where two disagree').choices([
        'first',
        'last',
        'error',
      ]),
    )
    .option('--sheet <name>', 'the worksheet of a workbook, by name or position')
    .option('--where <column=value>', 'read only such rows; may be repeated', repeated)
    .option(
      '--flag-column <name>',
      'a column of flags; may be repeated (default: those named as flags)',
      repeated,
    )
    .option('--no-flags', "leave out the file's flags")
    .option('--header-line <number>', 'the line that names the columns')
    .option('--first-data-line <number>', 'the line of the first row of data')
    .option('--names <names>', "the columns' names, between commas")
    .option('--delimiter <character>', 'what separates the cells: a character, "tab" or "space"')
    .option('--encoding <name>', 'the encoding of a text file, such as shift_jis')
    .option('--time-format <format>', 'how the times are written, such as "%d/%m/%Y %H:%M"')
}

/** The options that the flags give. One that is not given is absent, so that a script's own can take its place. */
export function readOptions(flags: ReadFlags): ReadSeriesOptions {
  const { column, timeColumn, timeZone, dayFirst, monthFirst, decimalMark, sheet, where } = flags
  if (dayFirst && monthFirst) throw new Error('Pass --day-first or --month-first, not both.')
  if (decimalMark !== undefined && decimalMark !== '.' && decimalMark !== ',')
    throw new Error(`--decimal-mark must be "." or ",", not "${decimalMark}".`)
  const noDataValue = flags.noDataValue === undefined ? undefined : Number(flags.noDataValue || NaN)
  if (noDataValue !== undefined && !Number.isFinite(noDataValue) && flags.noDataValue !== 'NaN')
    throw new Error(`--no-data-value must be a number, not "${flags.noDataValue}".`)
  const pairs = where?.map((pair) => {
    if (!pair.includes('='))
      throw new Error(`--where must be a column and a value, such as site=A, not "${pair}".`)
    return [pair.slice(0, pair.indexOf('=')), pair.slice(pair.indexOf('=') + 1)]
  })
  const options: ReadSeriesOptions = {
    ...{ column, timeColumn, timeZone, decimalMark, noDataValue },
    overlap: flags.overlap,
    dayFirst: monthFirst ? false : dayFirst,
    sheet: sheet && /^\d+$/.test(sheet) ? Number(sheet) : sheet,
    where: pairs && Object.fromEntries(pairs),
    flagColumn: flags.flags === false ? false : flags.flagColumn,
    headerLine: lineNumber('--header-line', flags.headerLine),
    firstDataLine: lineNumber('--first-data-line', flags.firstDataLine),
    names: flags.names?.split(',').map((name) => name.trim()),
    delimiter: DELIMITERS.get(flags.delimiter ?? '') ?? flags.delimiter,
    encoding: flags.encoding,
    timeFormat: flags.timeFormat,
  }
  return Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined))
}

/** A reader's message, with the options that it names spelt as flags. Quoted text is the file's, and is left alone. */
export function inFlags(message: string): string {
  const flag = (name: string): string => `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`
  return message
    .replaceAll('flagColumn: false', '--no-flags')
    .replace(/where: \{ (".*?"): (".*") \}/, '--where $1=$2')
    .replace(
      /"(?:\\.|[^"\\])*"|dayFirst: (true|false)|\b(timeColumn|timeZone|dayFirst|decimalMark|noDataValue|flagColumn|headerLine|firstDataLine|timeFormat|(?<=[Pp]ass )(?:column|sheet|overlap)|(?<=firstDataLine(?:,| or) )names|(?<=names or )delimiter|(?<=^\w+: )(?:delimiter|encoding))\b:?/g,
      (text, dayFirst, name) =>
        dayFirst ? flag(dayFirst === 'true' ? 'dayFirst' : 'monthFirst') : name ? flag(name) : text,
    )
}
