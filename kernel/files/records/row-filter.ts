import { OptionNeeded } from '../option-needed'
import { counted } from '../../engine/wording'
import { findColumn, looseName, wordsOf } from '../layout/column-names'
import { choices, quote, type Finding, type Findings } from '../findings'
import type { Layout } from '../layout/layout'
import type { Row, Sheet } from '../bytes/sheet'
import { sampleOf } from '../times/time-columns'

/** In a long table, these say which series a row belongs to. */
const IDENTITY =
  /^(tsid|time series id|no data value|(site|station|well|gau?ge|analyte|variable|parameter|parm|characteristic|statistic|sensor|(monitoring )?location|datastream|method|quality control level)( ?(id|identifier|no|number|code|cd|name))?|param)$/
const UNIT = /^((result|value) )?(measure )*units?( (of measure|code|cd))?$/

/** Keeps the rows that `where` asks for, and notices when those kept belong to several series. */
export class RowFilter {
  private readonly tests: { column: number; wanted: string | number; seen: Set<string> }[]
  private readonly identities: { column: number; last: string; seen: Set<string> }[]
  private readonly unlabelled: Finding
  private readonly respelt: Finding
  /** The texts met so far, without case, accents, spaces or a full stop. */
  private readonly spellings = new Map<string, string>()

  constructor(
    private readonly sheet: Sheet,
    private readonly layout: Layout,
    where: Record<string, string | number>,
    private readonly values: number[],
    private readonly findings: Findings,
  ) {
    this.unlabelled = findings.kind(
      ({ count, example }) =>
        `left out ${counted(count, 'row')} with a value and nothing in ${quote(example)}. If an empty cell means "as above", fill it in.`,
    )
    this.respelt = findings.kind(
      ({ count, example }) =>
        `left out ${counted(count, 'row')} with ${quote(example)}, which is nearly what was asked for. If it means the same, spell it alike.`,
    )
    this.tests = Object.entries(where).map(([name, wanted]) => ({
      column: findColumn(sheet.file, layout.columns, name, "where's key"),
      wanted,
      seen: new Set(),
    }))
    const ownUnits = values.map((value) => `${wordsOf(layout.columns[value].name)} unit`)
    const identifies = (words: string): boolean =>
      IDENTITY.test(words) || UNIT.test(words) || ownUnits.includes(words.replace(/s$/, ''))
    // A column called gage or well may as well hold its readings.
    const isMeasured = (column: number): boolean =>
      /^(well|gau?ge)$/i.test(layout.columns[column].name) &&
      sampleOf(layout, column).some((text) => /^-?\d*[.,]\d+$/.test(text))
    this.identities = layout.columns.flatMap(({ name }, column) =>
      !values.includes(column) && identifies(wordsOf(name)) && !isMeasured(column)
        ? [{ column, last: '', seen: new Set<string>() }]
        : [],
    )
  }

  get columns(): number[] {
    return [...this.tests, ...this.identities].map(({ column }) => column)
  }

  /** What a column called unit holds, if that is one thing. */
  get unit(): string | undefined {
    const seen = this.identities.find(({ column }) =>
      UNIT.test(wordsOf(this.layout.columns[column].name)),
    )?.seen
    return seen?.size === 1 ? [...seen][0] : undefined
  }

  keeps(row: Row): boolean {
    for (const { column, wanted, seen } of this.tests) {
      const text = row.text(column)
      if (typeof wanted === 'number' ? text !== '' && Number(text) === wanted : text === wanted) continue
      if (seen.size < 20 && text !== '') seen.add(text)
      if (text === '' && this.values.some((value) => row.text(value) !== ''))
        this.unlabelled.add(row.line, this.layout.columns[column].name)
      if (typeof wanted === 'string' && this.spellingOf(text) === this.spellingOf(wanted))
        this.respelt.add(row.line, text)
      return false
    }
    return true
  }

  private spellingOf(text: string): string {
    let spelling = this.spellings.get(text)
    if (spelling === undefined) {
      spelling = looseName(text).replace(/\.$/, '')
      if (this.spellings.size < 10_000) this.spellings.set(text, spelling)
    }
    return spelling
  }

  /** To be called with each row that becomes a point. */
  note(row: Row): void {
    for (const identity of this.identities) {
      const text = row.text(identity.column)
      if (text !== identity.last && text !== '' && identity.seen.size < 20) identity.seen.add(text)
      identity.last = text
    }
  }

  /** `overlapping` says that the rows' times repeat or go back, as they do when series are mixed. */
  finish(count: number, overlapping: boolean): void {
    const { file } = this.sheet
    const nameOf = (column: number): string => quote(this.layout.columns[column].name)
    const failed = count === 0 ? this.tests.findLast(({ seen }) => seen.size > 0) : undefined
    if (failed)
      throw new Error(
        `${file}: no row has ${JSON.stringify(failed.wanted)} in ${nameOf(failed.column)}, which holds ${choices([...failed.seen])}.`,
      )
    const mixed = this.identities.find(
      ({ seen }) => new Set([...seen].map((text) => text.toLowerCase())).size > 1,
    )
    if (!mixed) return
    const texts = [...mixed.seen]
    const advice = `${nameOf(mixed.column)} holds ${choices(texts)}. To read one, pass where: { ${nameOf(mixed.column)}: ${quote(texts[0], 200)} }.`
    if (overlapping)
      throw new OptionNeeded(
        `${file} holds several series: ${advice}`,
        'where',
        texts.map((text) => ({ [this.layout.columns[mixed.column].name]: text })),
      )
    this.findings.note(`the rows were read as one series, though ${advice}`)
  }
}
