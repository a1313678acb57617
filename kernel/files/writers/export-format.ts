/**
 * The table that `writeSeries` stores, the same in every container. Files outlive releases, so a later
 * format may add columns but never moves, renames or redefines these.
 *
 *   datetime, NAME, NAME_raw, quality, qualifiers     always, in this order
 *   change, datetime_raw                              with `audit`
 *   verdict, qartod                                   each with the option of its name
 *   utc_offset                                        in a workbook, whose dates have no zone, if the offset varies
 *   unit, time_zone, no_data_value                    where there is something to say; the same in every row
 *
 * `writeStation` stores the same columns for each variable:
 *
 *   wide   datetime, then for each variable NAME, NAME_raw, NAME_quality, NAME_qualifiers and so on to NAME_unit.
 *          All but its unit are empty in a row where it has no point
 *   long   datetime, variable, value, value_raw, quality, qualifiers and so on
 *
 * There time_zone and no_data_value come once, at the end. Variables that differ in their no-data value have empty
 * cells in its place.
 *
 * There are no comment lines and nothing is kept only in a container's metadata, so that a plain
 * `pandas.read_csv` or `read_parquet` gets everything.
 */
export const EXPORT_FORMAT = '1'

export const RESERVED_NAMES = [
  'datetime',
  'quality',
  'qualifiers',
  'change',
  'unit',
  'time_zone',
  'no_data_value',
]

export function isExportHeader([time, value, raw, quality, qualifiers]: string[]): boolean {
  return time === 'datetime' && raw === `${value}_raw` && quality === 'quality' && qualifiers === 'qualifiers'
}

/** Qualifiers share a cell, between bars. A backslash protects a bar or a backslash that is part of one. */
export function joinQualifiers(codes: readonly string[]): string {
  return codes.map((code) => code.replace(/[|\\]/g, '\\$&')).join('|')
}

export function splitQualifiers(text: string): string[] {
  return (text.match(/(?:\\[^]|[^|])+/g) ?? []).map((code) => code.replace(/\\([|\\])/g, '$1'))
}

const FORMULA = /^'*\s*[=+\-@]|^'*[\t\r]/

/** Puts an apostrophe before text that a spreadsheet would run as a formula. {@link unguard} undoes it. */
export function guard(text: string): string {
  return FORMULA.test(text) ? `'${text}` : text
}

export function unguard(text: string): string {
  return text.startsWith("'") && FORMULA.test(text) ? text.slice(1) : text
}
