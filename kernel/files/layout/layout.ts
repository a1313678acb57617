import type { Column } from './column-names'
import { textsOf, type CellRow, type Row } from '../bytes/sheet'
import type { StatedZone } from '../times/zone-names'
import { listedCodes, type FlagScheme } from '../values/flag-schemes'

/** Where a sheet's table is, and what the file says about it. */
export interface Layout {
  /** Whether the container has names and types of its own, as Parquet does and text does not. */
  typed: boolean
  family?: Family
  /** The cells of the header as written; empty if there is none. */
  header: string[]
  headerLine?: number
  columns: Column[]
  /** The lines above the header, their cells joined by commas. */
  preamble: string[]
  /** The rows between the names and the data, such as units. A family takes those it knows. */
  subheaders: CellRow[]
  /** Rows on earlier lines are not data. */
  firstLine: number
  /** The first rows of data. */
  sample: CellRow[]
  zone?: StatedZone
  /** The series' no-data value. */
  noDataValue?: number
  /** Other numbers that stand for no data, and are read as missing. */
  noDataNumbers?: number[]
  /** The unit of the file's series, if it has only one. */
  unit?: string
}

/** A column whose cells qualify each value, and how to read one. */
export interface QualifierColumn {
  column: number
  scheme: FlagScheme
  /** Whether it is part of a family's format, and not found by its name. */
  ofFamily?: boolean
}

/** The columns that go with a column of values. */
export interface Companions {
  time?: number
  /** CWMS quality codes. */
  quality?: number
  qualifiers?: QualifierColumn[]
  /** The qualifiers that text in place of a number stands for. Default: the text itself. */
  textCodes?(text: string): string[]
  /** Whether a row belongs to this series. */
  includes?(row: Row): boolean
}

/** What one maker's or agency's files do that the general reading cannot know. */
export interface Family {
  name: string
  /** Whether its files leave the time of day empty where only the date is known. */
  optionalClock?: boolean
  /** Its word for a missing value. */
  nothing?: string
  /** Whether Gaugebook writes these files. */
  isExport?: boolean
  matches(layout: Layout): boolean
  /** Adds units, aliases and the zone, and takes the family's rows between the names and the data. */
  refine?(layout: Layout): void
  /** The column to read if the user names none, or -1. */
  valueColumn?(layout: Layout): number
  /** The columns to read if the user asks for all. */
  everyValueColumn?(layout: Layout): number[]
  companions?(layout: Layout, value: number): Companions
}

/** What follows a label such as 'Value units:' in the lines above the header. */
export function statedAbove(layout: Layout, label: RegExp): string | undefined {
  const pattern = new RegExp(String.raw`^[#/\s]*(?:${label.source})\s*[:=,][\s,]*(\S.*)$`, 'i')
  return layout.preamble.map((line) => pattern.exec(line)?.[1]).findLast(Boolean)
}

/** Takes a row between the names and the data out of the data. */
export function takeSubheader(layout: Layout): string[] {
  const row = layout.subheaders.shift()
  if (!row) return []
  layout.firstLine = Math.max(layout.firstLine, row.line + 1)
  layout.sample = layout.sample.slice(1)
  return textsOf(row)
}

/** The first column whose header matches, as written or without its spaces, or -1. */
export function headerIndex(layout: Layout, name: RegExp): number {
  return layout.header.findIndex((text) => name.test(text) || name.test(text.replace(/[ _]/g, '')))
}

/** A family's column of codes, none of which is a verdict. */
export function codesIn(column: number, codes: (text: string) => string[]): QualifierColumn {
  return { column, ofFamily: true, scheme: (text) => ({ codes: codes(text), verdict: 0 }) }
}

/** The column of that name as a source of qualifiers, if there is one. By default its cells are lists. */
export function qualifiersIn(layout: Layout, name: RegExp, codes = listedCodes): QualifierColumn[] {
  const column = headerIndex(layout, name)
  return column < 0 ? [] : [codesIn(column, codes)]
}
