import { counted } from '../../engine/wording'
import { quote, type Finding, type Findings } from '../findings'
import type { Companions } from '../layout/layout'
import type { ColumnValues } from '../records/points'
import type { Row } from '../bytes/sheet'

/** A record holds a bounded number of qualifiers, and a garbled file could give every row its own. */
const MOST_TEXTS = 2000

/** Reads what a row says about its value: its quality code and its qualifiers. */
export class PointNotes {
  /** Points with the same qualifiers share one list. */
  private readonly lists = new Map<string, string[]>()
  private readonly texts = new Set<string>()
  private readonly badQuality: Finding
  private readonly unlisted: Finding

  constructor(
    private readonly companions: Companions,
    findings: Findings,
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

  /** Adds the row's notes to point number `index`. `text` is what stood in place of its number, or ''. */
  read(row: Row, text: string, points: ColumnValues, index: number): void {
    const { quality, qualifiers, textCodes } = this.companions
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
    let list = this.lists.get(key)
    if (!list) {
      const ofColumns = (qualifiers ?? []).flatMap(({ column, codes }) => {
        const cell = row.cell(column)
        return Array.isArray(cell)
          ? cell
          : /^(NULL|NA|None|nan)$/.test(String(cell)) && quality === undefined
            ? []
            : codes(String(cell))
      })
      list = [...new Set([...(textCodes?.(text) ?? [text]), ...ofColumns])].filter(
        (code) => code.trim() !== '',
      )
      this.lists.set(key, list)
    }
    if (list.length > 0) points.setQualifiers(index, list)
  }
}
