import { SCREENED } from '../../engine/quality-code'
import { counted } from '../../engine/wording'
import type { Row } from '../bytes/sheet'
import { quote, type Finding, type Findings } from '../findings'
import type { Companions, Layout } from '../layout/layout'
import type { ColumnValues } from '../records/points'
import { worse, type Flags } from './flag-schemes'
import { signIn } from './signs'

/** A record holds a bounded number of qualifiers, and a garbled file could give every row its own. */
const MOST_TEXTS = 2000
const MOST_LISTS = 20_000

/** Reads what a row says about its value: its quality code, its qualifiers and the verdict that they imply. */
export class PointNotes {
  /** Points with the same qualifiers share one list. */
  private readonly lists = new Map<string, Flags>()
  private readonly texts = new Set<string>()
  private readonly badQuality: Finding
  private readonly unlisted: Finding

  constructor(
    private readonly companions: Companions,
    private readonly layout: Layout,
    private readonly findings: Findings,
  ) {
    this.badQuality = findings.kind(
      ({ count, example }) =>
        `${counted(count, 'quality code')} not understood, such as ${quote(example)}, read as 0 (unscreened).`,
    )
    this.unlisted = findings.kind(
      ({ count }) =>
        `the column holds over ${MOST_TEXTS} different texts, so ${counted(count)} got the qualifier "text" instead.`,
    )
  }

  get columns(): number[] {
    const { quality, qualifiers = [] } = this.companions
    return [...qualifiers.map(({ column }) => column), ...(quality === undefined ? [] : [quality])]
  }

  /** Whether some row's notes were reported, as each row like it would have to be. */
  get isTroubled(): boolean {
    return this.badQuality.count + this.unlisted.count > 0
  }

  /** Adds the row's notes to point number `index`. `text` is what stood in place of its number, or ''. */
  read(row: Row, text: string, points: ColumnValues, index: number): void {
    const { quality, qualifiers } = this.companions
    if (quality !== undefined) {
      const code = Number(row.cell(quality))
      if (code === code >>> 0 || code === (code | 0)) points.setQuality(index, code)
      else this.badQuality.add(row.line, row.text(quality))
    }
    if (text !== '' && this.texts.size < MOST_TEXTS) this.texts.add(text)
    if (text !== '' && !this.texts.has(text)) {
      this.unlisted.add(row.line)
      text = 'text'
    }
    let key = text
    if (qualifiers) for (const { column } of qualifiers) key += `\0${row.text(column)}`
    if (key.length === (qualifiers?.length ?? 0)) return
    let flags = this.lists.get(key)
    if (!flags) {
      flags = this.flagsIn(row, text)
      if (this.lists.size < MOST_LISTS) this.lists.set(key, flags)
      else if (flags.codes.length > 0) {
        this.unlisted.add(row.line)
        flags.codes = ['text']
      }
    }
    if (flags.codes.length > 0) points.setQualifiers(index, flags.codes)
    if (flags.verdict && quality === undefined) points.setQuality(index, SCREENED | flags.verdict)
  }

  private flagsIn(row: Row, text: string): Flags {
    const { quality, qualifiers = [], textCodes } = this.companions
    const codes = textCodes?.(text) ?? [text]
    let verdict = 0
    for (const { column, scheme, ofFamily } of qualifiers) {
      const cell = row.cell(column)
      const written = String(cell)
      if (written === '' || (quality === undefined && /^(NULL|NA|None|nan|NaN|-)$/.test(written))) continue
      if (!ofFamily && /^-9{3,}$/.test(written)) continue
      const flags = Array.isArray(cell) ? { codes: cell, verdict: 0 } : scheme(written)
      codes.push(...flags.codes)
      verdict = worse(verdict, flags.verdict)
      const { name } = this.layout.columns[column]
      if (
        flags.verdict ||
        (flags.codes.length > 0 && !ofFamily && !signIn(written) && !/^qualifiers?$/i.test(name))
      )
        this.findings.correction(
          `the flags in ${quote(name)} are now kept (flagColumn: false leaves them out)`,
        )
    }
    return { codes: [...new Set(codes)].filter((code) => code.trim() !== ''), verdict }
  }
}
