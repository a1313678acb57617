/** Options of `readTable`. Each is needed only where the file leaves the matter open; an error will say so. */
export interface ReadTableOptions {
  /**
   * The zone of the file's clock, where the file states none, and the zone in which times are shown:
   * an IANA name such as 'America/Denver', or a fixed offset such as '-07:00'. Default: the file's, or UTC.
   */
  timeZone?: string
  /** Whether 03/04/2024 is 3 April. Needed only if no date in the file settles it. */
  dayFirst?: boolean
  /** Whether 1,234 has a decimal comma. Needed only if no number in the file settles it. */
  decimalMark?: '.' | ','
  /** The worksheet of a workbook, by name or by position counting from 1. */
  sheet?: string | number
  /** What separates the cells of a text file: one character, such as ';' or '\t'. A space means any run of spaces. */
  delimiter?: string
  /** The encoding of a text file that is not UTF-8, UTF-16 or Windows-1252, such as 'shift_jis' or 'windows-1251'. */
  encoding?: string
  /** The line that names the columns, counting from 1. It may be a comment. */
  headerLine?: number
  /** The line of the first row of data, counting from 1. */
  firstDataLine?: number
  /** The columns' names, from the left, for a file that has none or in place of its own. A name may carry a unit. */
  names?: readonly string[]
  /**
   * How the times are written, in the codes of Python and R: '%d/%m/%Y %H:%M'. A time in several columns that stand
   * side by side is written with spaces between its parts: '%Y %j %H%M'.
   */
  timeFormat?: string
}

/** Options of `readSeries`. */
export interface ReadSeriesOptions extends ReadTableOptions {
  /** The column of values. Case, spacing and the unit may be left out. Needed if the file has several. */
  column?: string
  /** The column of times, or a column of dates and a column of times of day. Default: the first found. */
  timeColumn?: string | [date: string, time: string]
  /** The column or columns of flags, or false for none. Default: those whose names say that they flag the values. */
  flagColumn?: string | readonly string[] | false
  /** The number that stands for no data. Default: the file's, or -9999. */
  noDataValue?: number
  /** The unit, in place of the file's. Values are not converted. */
  unit?: string
  /** Reads only the rows whose cells hold these values, for a file of several sites or variables. */
  where?: Record<string, string | number>
  /**
   * Where two downloads disagree: 'first' keeps the one that starts earlier, 'last' keeps the other, and 'error'
   * refuses. A value is always kept over a blank. Default: 'first', with a warning.
   */
  overlap?: 'first' | 'last' | 'error'
  /** Your name, which is recorded on each step that code makes, such as an approval. */
  author?: string
  /** 'qc-utils' makes the record compute as HydroServer's QC app does. */
  dialect?: 'qc-utils'
}

/** Options for reading several columns at once. */
export interface ReadColumnsOptions extends ReadSeriesOptions {
  /** In place of `column`: these columns, or every one that holds readings. */
  columns?: readonly string[] | 'all'
  /** With 'all', also gives the columns that hold no number in this file. */
  keepEmpty?: boolean
}
