import { isTimeName, isUnit, looseName } from './column-names'
import { isExportHeader } from '../writers/export-format'
import { looksLikeNumber } from '../values/number-text'
import { textsOf, type CellRow, type Row } from '../bytes/sheet'
import { looksLikeDate } from '../times/date-text'

/** A remark, not data. HOBO names its first column '#', and '#N/A' is a spreadsheet's word for no value. */
export function isComment(row: Row): boolean {
  const first = row.text(0)
  if (first === '#') return row.text(1) === ''
  return /^(#(?!\d|[A-Z/0]+[!?]$|N\/A$)|\/\/)/.test(first)
}

/** Whether a row under the names gives their units: most of its cells read as units, or are in brackets. */
export function isUnitRow(texts: string[]): boolean {
  const filled = texts.filter(
    (text) => text !== '' && !isTimeName(text) && !/^[([]?(yy|dd|mm[-/.]|hh|(-|mo|dy|mn)$)/i.test(text),
  )
  // ERDDAP gives the zone as the unit of its times, and 1 or 1e-3 for a ratio. Some loggers label the row.
  const isReading = (text: string): boolean =>
    looksLikeDate(text) || (looksLikeNumber(text) && !/^(1|1e-\d+|0\.0*1)$/i.test(text))
  if (texts.some((text) => /^(UTC|Units?:?)$/.test(text)) && !texts.some(isReading)) return true
  const units = filled.filter((text) => isUnit(text) || /^[([].*[\])]$/.test(text))
  return units.length > 0 && units.length * 2 >= filled.length && !texts.some(looksLikeNumber)
}

interface Shape {
  texts: string[]
  comment: boolean
  filled: number
  numbers: number
  /** The first column that holds a date, or -1. */
  dateAt: number
}

function shapeOf(row: CellRow): Shape {
  const texts = textsOf(row)
  const comment = isComment(row)
  return {
    texts,
    comment,
    filled: texts.filter(Boolean).length,
    numbers: comment ? 0 : texts.filter(looksLikeNumber).length,
    dateAt: comment ? -1 : texts.findIndex(looksLikeDate),
  }
}

const last = <T>(items: T[]): T | undefined => items[items.length - 1]

/**
 * The first row of the largest block of dated rows, counting above all those with numbers: loggers put
 * dated notes and settings above their readings.
 */
function findDatedBlock(shapes: Shape[]): number | undefined {
  const blocks: { start: number; score: number }[] = []
  let open = -1
  for (const [index, { comment, filled, numbers, dateAt }] of shapes.entries()) {
    if (comment || filled === 0) continue
    if (dateAt >= 0 && dateAt !== open) blocks.push({ start: index, score: 0 })
    if (dateAt >= 0) last(blocks)!.score += numbers > 0 ? 1 : 0.01
    open = dateAt
  }
  const best = blocks.reduce((best, block) => (block.score >= best.score ? block : best), blocks[0])
  if (!best) return undefined
  const below = shapes.slice(best.start).filter(({ numbers }) => numbers > 0)
  return below.filter(({ dateAt }) => dateAt >= 0).length * 5 >= below.length ? best.start : undefined
}

/** The row above `index` that is not blank, or -1. */
function rowAbove(shapes: Shape[], index: number): number {
  return shapes.findLastIndex(({ filled }, i) => i < index && filled > 0)
}

function headerOfDatedRows(shapes: Shape[], block: number): number | { firstRow: number } {
  const { dateAt } = shapes[block]
  const width = Math.min(
    ...shapes.slice(block, block + 20).flatMap((shape) => (shape.dateAt === dateAt ? [shape.filled] : [])),
  )
  const couldBe = (shape: Shape, index: number): boolean =>
    index < block && shape.dateAt < 0 && shape.filled * 2 >= width && !shape.texts[0].endsWith(':')
  const named = (shape: Shape, index: number): boolean =>
    couldBe(shape, index) &&
    shape.filled >= Math.min(2, width) &&
    // A header in a comment counts only directly above the data, with as many cells.
    (!shape.comment ||
      (rowAbove(shapes, block) === index && shape.texts.length === shapes[block].texts.length)) &&
    shape.texts
      .slice(0, dateAt + 1)
      .some((text) => text.length < 60 && isTimeName(text) && !/\b(no|not|bad|invalid|error)\b/i.test(text))

  const commented = namesAbove(shapes, block)
  if (
    commented !== undefined &&
    shapes[commented].comment &&
    !shapes
      .slice(commented, block)
      .some(({ comment, texts }) => !comment && /date|time/i.test(texts.join())) &&
    shapes.slice(0, block).every(({ dateAt }) => dateAt < 0)
  )
    return commented
  let header = shapes.findLastIndex(named)
  if (header >= 0) {
    const above = rowAbove(shapes, header)
    if (above >= 0 && isUnitRow(shapes[header].texts) && named(shapes[above], above)) header = above
    // Files joined end to end repeat their header, perhaps with other columns. The first one opens the table.
    const isReading = (shape?: Shape): boolean => shape?.dateAt === dateAt && shape.numbers > 0
    const timeName = (index: number): string => looseName(shapes[index].texts[dateAt] ?? '')
    const first = shapes.findIndex(
      (shape, i) =>
        i < header &&
        named(shape, i) &&
        shapes.slice(i + 1, Math.min(i + 5, header)).some(isReading) &&
        (timeName(i) === timeName(header) || isReading(shapes[header - 1])),
    )
    return first < 0 ? header : first
  }

  const resembles = (shape: Shape): boolean => shape.dateAt === dateAt && shape.numbers > 0
  const firstRow = Math.min(block, ...shapes.flatMap((shape, i) => (resembles(shape) ? [i] : [])))
  const candidates = shapes
    .map((shape, index) => ({ ...shape, index, names: shape.filled - (shape.texts[dateAt] ? 1 : 0) }))
    .filter(
      (shape) =>
        shape.index < firstRow &&
        couldBe(shape, shape.index) &&
        !shape.comment &&
        shape.numbers === 0 &&
        shape.names > 0,
    )
  const notUnits = candidates.filter(({ texts }) => !isUnitRow(texts))
  const pool = notUnits.length > 0 ? notUnits : candidates
  const most = Math.max(...pool.map(({ names }) => names))
  return pool.findLast(({ names }) => names === most)?.index ?? { firstRow }
}

const PART_OF_TIME = /^[#/\s]*(yy|yyyy|yr|doy|jahr)$/i

/** The names just above row `first`, in a comment or not: a cell for each of its own, and one of them a time's. */
function namesAbove(shapes: Shape[], first: number): number | undefined {
  const width = (texts: string[]): number => texts.findLastIndex(Boolean) + 1
  const { texts: data } = shapes[first]
  const fitting: number[] = []
  for (
    let index = rowAbove(shapes, first), seen = 0;
    index >= 0 && seen++ < 4;
    index = rowAbove(shapes, index)
  ) {
    const texts = shapes[index].texts.filter((text, k) => k > 0 || text !== '#')
    const fits = width(texts) >= width(data) && width(texts) <= data.length && !texts.some(looksLikeNumber)
    if (fits && texts.every((text) => text.length < 60)) fitting.push(index)
    else if (shapes[index].filled > 1) break
  }
  const timed = fitting.filter((index) =>
    shapes[index].texts.some((text) => isTimeName(text) || PART_OF_TIME.test(text)),
  )
  return timed.find((index) => !isUnitRow(shapes[index].texts)) ?? timed.at(-1)
}

/** The first of a few rows of one width that are mostly numbers, or -1. */
function firstNumericRow(shapes: Shape[]): number {
  const isNumeric = ({ numbers, filled, texts }: Shape): boolean =>
    numbers > 1 && (numbers * 3 >= filled * 2 || (numbers > 2 && texts.slice(0, 3).every(looksLikeNumber)))
  return shapes.findIndex(
    (shape, i) =>
      isNumeric(shape) &&
      shapes
        .slice(i + 1, i + 3)
        .every((next) => next.filled === 0 || next.texts.length === shape.texts.length),
  )
}

function headerOfPlainRows(shapes: Shape[]): number | { firstRow: number } {
  const numeric = firstNumericRow(shapes)
  const named = numeric < 0 ? undefined : namesAbove(shapes, numeric)
  if (named !== undefined) return named
  const rows = shapes
    .map((shape, index) => ({ ...shape, index }))
    .filter(({ comment, filled }) => !comment && filled > 0)
  if (rows.length === 0) return { firstRow: shapes.length }
  const counts = rows.map(({ filled }) => filled).sort((a, b) => a - b)
  const usual = counts[Math.floor(counts.length * 0.75)]
  const full = rows.filter(
    ({ filled, texts }) =>
      (filled * 3 >= usual * 2 || (texts[0] === '' && filled + 1 >= usual)) && !texts[0].endsWith(':'),
  )
  const timed = full.find(
    ({ texts, numbers, dateAt }, i) =>
      numbers === 0 && dateAt < 0 && texts.some(isTimeName) && full[i + 1]?.numbers > 1,
  )
  const first = (timed && full.indexOf(timed) < 10 ? timed : full[0]) ?? rows[0]
  return first.numbers === first.filled ? { firstRow: first.index } : first.index
}

/** The index in `head` of the row of names; or, for a file with none, of its first row of data. */
export function findHeader(head: CellRow[]): number | { firstRow: number } {
  if (head.length > 0 && isExportHeader(textsOf(head[0]))) return 0
  const shapes = head.map(shapeOf)
  const block = findDatedBlock(shapes)
  return block === undefined ? headerOfPlainRows(shapes) : headerOfDatedRows(shapes, block)
}
