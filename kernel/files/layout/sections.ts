import { counted } from '../../engine/wording'
import { isTimeName, looseName } from './column-names'
import { quote, type Finding, type Findings } from '../findings'
import type { Layout } from './layout'
import { textsOf, type Row, type StoredCell } from '../bytes/sheet'
import { looksLikeNumber } from '../values/number-text'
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
  /** For each column of values, whether the present header lacks it. */
  lacks: boolean[]
  private headerLine = NaN
  private readonly otherUnit: Finding[]
  private readonly changed: Finding
  private readonly skipped: Finding[]

  constructor(
    private readonly layout: Layout,
    private readonly time: number,
    private readonly values: number[],
    findings: Findings,
  ) {
    this.changed = findings.kind(() => 'a new header begins here. The rows below it were read by its names.')
    this.lacks = values.map(() => false)
    const about = (value: number): Findings => findings.about(layout.columns[value].name)
    this.otherUnit = values.map((value) =>
      about(value).kind(
        ({ example }) =>
          `the unit changes from ${quote(layout.columns[value].unit ?? '')} to ${quote(example)}. The values below were not converted.`,
      ),
    )
    this.skipped = values.map((value) =>
      about(value).kind(
        ({ count }) =>
          `skipped ${counted(count, 'row')} under a later header that has no column ${quote(layout.columns[value].name)}.`,
      ),
    )
  }

  /** Whether any row has been left out for being in a table without the column. */
  get passedOver(): boolean {
    return this.skipped.some(({ count }) => count > 0)
  }

  /** The row with its cells where the first header has them. */
  view(row: Row): Row {
    if (!this.moved) return row
    this.moved.row = row
    return this.moved
  }

  /** Whether a dated row is in a table with none of the columns being read. */
  excludes(row: Row): boolean {
    if (!this.moved) return false
    for (const [k, lacking] of this.lacks.entries()) if (lacking) this.skipped[k].add(row.line)
    return this.lacks.every(Boolean)
  }

  /** To be called with each row that has no time. Returns whether it begins a table with other columns. */
  begins(row: Row): boolean {
    if (row.line === this.headerLine + 1) this.checkUnits(this.view(row))
    const first = this.layout.header.map(looseName)
    const texts = textsOf(row)
    const names = texts.map(looseName)
    const sameTime = first[this.time] !== '' && names.includes(first[this.time])
    const zone = zoneInName(texts[this.time] ?? '')
    const otherTime =
      isTimeName(texts[this.time] ?? '') &&
      (zone || this.values.some((value) => names.includes(first[value])))
    if (first.length === 0 || names.filter(Boolean).length < 2 || !(sameTime || otherTime)) return false
    // A logger's row with "time not set" and a variable's name is a reading all the same.
    if (!sameTime && texts.some((text, column) => looksLikeNumber(text) && !first.includes(names[column])))
      return false
    const same =
      first.every((name, column) => (names[column] ?? '') === name) &&
      !names.slice(first.length).some(Boolean)
    const places = first.map((name, column) =>
      names[column] === name || (column === this.time && !sameTime) ? column : names.indexOf(name),
    )
    this.headerLine = row.line
    this.zone = sameTime ? '' : (zone?.text ?? '')
    this.moved = same ? undefined : new MovedRow(places)
    this.lacks = this.values.map((value) => places[value] < 0 && !same)
    if (!same) this.changed.add(row.line)
    return !same
  }

  private checkUnits(row: Row): void {
    for (const [k, value] of this.values.entries()) {
      const { unit } = this.layout.columns[value]
      const stated = row.text(value).replace(/^[([](.*)[\])]$/, '$1')
      // A USGS file has widths here, such as 14n.
      if (unit && /^\D/.test(stated) && looseName(stated) !== looseName(unit))
        this.otherUnit[k].add(row.line, stated)
    }
  }
}
