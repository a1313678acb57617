import { counted } from '../../engine/wording'
import { isTimeName, looseName } from './column-names'
import { quote, type Finding, type Findings } from '../findings'
import type { Layout } from './layout'
import { textsOf, type Row, type StoredCell } from '../bytes/sheet'
import { zoneInName } from '../times/zone-names'

/** A row of a later table, seen as if it had the first table's columns. */
class MovedRow implements Row {
  row!: Row

  constructor(private readonly places: number[]) {}

  get line(): number {
    return this.row.line
  }

  get length(): number {
    return this.places.length
  }

  cell(column: number): StoredCell {
    return this.places[column] >= 0 ? this.row.cell(this.places[column]) : ''
  }

  text(column: number): string {
    return String(this.cell(column))
  }
}

/**
 * Follows a file in which a second header brings other columns, as when a logger's program has changed or
 * a download holds two sites. Without this, one quantity would run on into another.
 */
export class Sections {
  /** The zone that the present header names, if it is not the first header's. */
  zone = ''
  private moved: MovedRow | undefined
  private lacking = false
  private headerLine = NaN
  private readonly otherUnit: Finding
  private readonly changed: Finding
  private readonly skipped: Finding

  constructor(
    private readonly layout: Layout,
    private readonly time: number,
    private readonly value: number,
    findings: Findings,
  ) {
    this.changed = findings.kind(() => 'a new header begins here. The rows below it were read by its names.')
    this.otherUnit = findings.kind(
      ({ example }) =>
        `the unit changes from ${quote(layout.columns[value].unit ?? '')} to ${quote(example)}. The values below were not converted.`,
    )
    this.skipped = findings.kind(
      ({ count }) =>
        `skipped ${counted(count, 'row')} under a later header that has no column ${quote(layout.columns[value].name)}.`,
    )
  }

  /** Whether any row has been left out for being in a table without the column. */
  get passedOver(): boolean {
    return this.skipped.count > 0
  }

  /** The row with its cells where the first header has them. */
  view(row: Row): Row {
    if (!this.moved) return row
    this.moved.row = row
    return this.moved
  }

  /** Whether a dated row is in a table without the column being read. */
  excludes(row: Row): boolean {
    if (this.lacking) this.skipped.add(row.line)
    return this.lacking
  }

  /** To be called with each row that has no time. Returns whether it begins a table with other columns. */
  begins(row: Row): boolean {
    if (row.line === this.headerLine + 1) this.checkUnit(this.view(row).text(this.value), row.line)
    const first = this.layout.header.map(looseName)
    const texts = textsOf(row)
    const names = texts.map(looseName)
    const sameTime = first[this.time] !== '' && names.includes(first[this.time])
    const zone = zoneInName(texts[this.time] ?? '')
    const otherTime = isTimeName(texts[this.time] ?? '') && (zone || names.includes(first[this.value]))
    if (first.length === 0 || names.filter(Boolean).length < 2 || !(sameTime || otherTime)) return false
    const same =
      first.every((name, column) => (names[column] ?? '') === name) &&
      !names.slice(first.length).some(Boolean)
    const places = first.map((name, column) =>
      names[column] === name || (column === this.time && !sameTime) ? column : names.indexOf(name),
    )
    this.headerLine = row.line
    this.zone = sameTime ? '' : (zone?.text ?? '')
    this.moved = same ? undefined : new MovedRow(places)
    this.lacking = places[this.value] < 0 && !same
    if (!same) this.changed.add(row.line)
    return !same
  }

  private checkUnit(text: string, line: number): void {
    const { unit } = this.layout.columns[this.value]
    const stated = text.replace(/^[([](.*)[\])]$/, '$1')
    // A USGS file has widths here, such as 14n.
    if (unit && /^\D/.test(stated) && looseName(stated) !== looseName(unit)) this.otherUnit.add(line, stated)
  }
}
