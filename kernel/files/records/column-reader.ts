import { counted } from '../../engine/wording'
import type { Runs } from '../bytes/plain-runs'
import { placeOf, type Row, type Sheet } from '../bytes/sheet'
import { quote, type Finding, type Findings } from '../findings'
import type { DataRows } from '../layout/data-rows'
import type { Layout } from '../layout/layout'
import { PointNotes } from '../values/point-notes'
import type { ValueReader } from '../values/value-reader'
import type { ChosenColumn } from './choose-columns'
import type { ColumnValues } from './points'

/** Reads one column's value, flags and qualifiers from each row that has a time. */
export class ColumnReader {
  readonly notes: PointNotes
  readonly column: number
  private readonly hasNotes: boolean
  private readonly worded: Finding
  private readonly split: Finding
  private readonly shifted: Finding

  constructor(
    layout: Layout,
    readonly chosen: ChosenColumn,
    readonly numbers: ValueReader,
    readonly read: ColumnValues,
    readonly findings: Findings,
  ) {
    this.column = chosen.column
    this.worded = findings.kind(
      ({ count, example }) =>
        `${counted(count, 'value')} given as text, such as ${quote(example)}, read as missing with the text as a qualifier.`,
    )
    this.split = findings.kind(
      ({ count }) => `${counted(count, 'row')} in which a comma seems to split a number, read as missing.`,
    )
    this.shifted = findings.kind(
      ({ count, example }) =>
        `${counted(count, 'row')} whose cells do not line up with the header's names, such as ${quote(example)}, read as missing.`,
    )
    this.notes = new PointNotes(chosen.companions, layout, findings)
    this.hasNotes = this.notes.columns.length > 0
  }

  /** Makes the row point number `index`. */
  add(row: Row, index: number, rows: DataRows): void {
    const { column, numbers, read } = this
    const misread = rows.splitsNumber(row, column)
      ? this.split
      : rows.shifts(row, column)
        ? this.shifted
        : undefined
    if (misread) {
      misread.add(row.line, rows.picture(row))
      return read.set(index, NaN, 0)
    }
    read.set(index, numbers.read(row, column), numbers.decimals)
    if (numbers.text !== '') this.worded.add(row.line, numbers.text)
    if (this.hasNotes || numbers.text !== '') this.notes.read(row, numbers.text, read, index)
  }

  /** Adds the `count` cells from `cell` on of a run, as the points after number `index`, which is the run's first. */
  addRun({ values, decimals }: Runs, cell: number, count: number, index: number): void {
    const { read } = this
    read.values.set(values.subarray(cell, cell + count), index + 1)
    read.decimals.set(decimals.subarray(cell, cell + count), index + 1)
    if (this.hasNotes) read.repeatNotes(index, count)
    let last = cell + count - 1
    while (last >= cell && Number.isNaN(values[last])) last--
    if (last >= cell) this.numbers.previous = values[last]
  }

  /** For a column with no number in any row: throws if its cells hold numbers that could not be read. */
  refuseText(sheet: Sheet, layout: Layout): void {
    const { worded } = this
    if (/\d/.test(worded.example) && !this.chosen.companions.textCodes && !/^[<>]/.test(worded.example))
      throw new Error(
        `${placeOf(sheet, worded.first)}: ${quote(worded.example)} is not a number, and nor is anything else in ${quote(layout.columns[this.column].name)}. Pass another column, or remove the text from its cells.`,
      )
  }
}
