import type { ByteSource } from '../bytes/byte-source'
import { CHUNK_BYTES, firstChunk, textChunks } from '../bytes/byte-source'
import { delimitedSheet } from '../bytes/delimited'
import { isBlank, type Row } from '../bytes/sheet'
import { Findings } from '../findings'
import { isComment } from '../layout/header'
import type { FoundTable } from '../layout/table-with'
import type { ReadColumnsOptions } from '../options'
import { columnsUsed } from '../times/time-columns'
import type { ColumnGroup } from './choose-columns'

/** Rows enough to see how numbers are written. What they leave open is settled by the rest of the file. */
const SAMPLE_ROWS = 4

/** A file's table, and which of its columns to read. */
export interface ReadPlan extends FoundTable {
  groups: ColumnGroup[]
  absent: string[]
}

/** How a row's times are written, whatever they are. */
const timeShape = (row: Row, { groups }: ReadPlan): string =>
  groups
    .flatMap(({ time }) => columnsUsed(time).map((column) => row.text(column)))
    .join()
    .replace(/\d{5,}/g, (digits) => '#'.repeat(digits.length))
    .replace(/\d+/g, '0')
    .replace(/\p{L}+/gu, 'a')

/**
 * Finding a file's layout takes longer than reading a month of its rows. A logger's downloads begin with the
 * same bytes, so what was found in one serves the next. One memory is for one set of options.
 */
export class LayoutMemory {
  private readonly known: { top: Uint8Array; shape: string; corrections: string[]; plan: ReadPlan }[] = []

  async remember(source: ByteSource, options: ReadColumnsOptions, plan: ReadPlan): Promise<void> {
    const { sheet, layout, findings } = plan
    const isPlain = sheet.separator !== undefined && layout.header.length > 0 && layout.sample.length > 0
    if (!isPlain || sheet.rewritten || findings.warnings().length > 0) return
    const start = await firstChunk(textChunks(source, options.encoding))
    let end = 0
    for (let line = 1; line < layout.firstLine; line++) if ((end = start.indexOf(10, end) + 1) === 0) return
    this.known.unshift({
      top: start.slice(0, end),
      shape: timeShape(layout.sample[0], plan),
      corrections: findings.corrections(),
      plan,
    })
    this.known.splice(8)
  }

  async recall(source: ByteSource, options: ReadColumnsOptions): Promise<ReadPlan | undefined> {
    if (this.known.length === 0 || source.size > CHUNK_BYTES) return undefined
    const start = await firstChunk(textChunks(source, options.encoding))
    const known = this.known.find(({ top }) => top.every((byte, i) => start[i] === byte))
    if (!known) return undefined
    const { sheet: model, layout } = known.plan
    const headRows = layout.firstLine + SAMPLE_ROWS
    const sheet = await delimitedSheet(source, options.encoding, model.separator!, model.container, headRows)
    const sample = sheet.head.filter(
      (row) => row.line >= layout.firstLine && !isBlank(row) && !isComment(row),
    )
    if (sample.length === 0 || timeShape(sample[0], known.plan) !== known.shape) return undefined
    sheet.corrections = known.corrections
    return { ...known.plan, sheet, layout: { ...layout, sample }, findings: new Findings(sheet) }
  }
}
