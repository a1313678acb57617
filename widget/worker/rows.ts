import { findFirstGreaterOrEqual } from '../../kernel/engine/binary-search'
import { ADDED } from '../../kernel/engine/series/rows'
import { contains, oneRun } from '../../kernel/engine/series/runs'
import { toEpoch } from '../../kernel/engine/time'
import { checkNumber, within } from '../../kernel/engine/operations/parameters'
import { readNumber } from '../forms/read-number'
import { formatMoment, formatValue } from '../wording'
import type { Bench } from './bench'
import { applyTo } from './editing'
import { flagsColumn } from './flags'
import type { Draft } from './frame-types'

export interface TableColumn {
  label: string
  /** The least, in pixels. */
  width: number
  numeric?: boolean
  text(bench: Bench, index: number): string
  /** What hovering over the cell tells, if more than its text. */
  hint?(bench: Bench, index: number): string
  /** The edit that typing in the cell makes. */
  edit?(bench: Bench, typed: string): Draft
}

const cellValue = (value: number): string => (Number.isNaN(value) ? 'missing' : formatValue(value))

const TABLE_COLUMNS: TableColumn[] = [
  {
    label: 'Time',
    width: 128,
    text: ({ series, zone }, i) => formatMoment(series.columns.x[i], zone),
    edit: ({ zone }, typed) => ({
      method: 'ASSIGN_DATETIMES_BULK',
      args: [[within('The time', () => toEpoch(typed, zone))]],
    }),
  },
  {
    label: 'Value',
    width: 92,
    numeric: true,
    text: ({ series }, i) => cellValue(series.columns.y[i]),
    edit: (_, typed) => ({
      method: 'ASSIGN_VALUES_BULK',
      args: [[within('The value', () => checkNumber(readNumber(typed)))]],
    }),
  },
  {
    label: 'Raw',
    width: 60,
    numeric: true,
    text({ series: { columns, raw }, differences }, i) {
      const j = columns.source[i]
      if (j === ADDED) return 'added'
      if (!contains(differences.changed, i)) return ''
      return Object.is(raw.y[j], columns.y[i]) ? 'moved' : cellValue(raw.y[j])
    },
  },
  flagsColumn,
]

export interface Row {
  index: number
  time: number
  source: number
  selected: boolean
  cells: string[]
  hints: (string | undefined)[]
}

export interface Rows {
  columns: (Pick<TableColumn, 'label' | 'width' | 'numeric'> & { editable: boolean })[]
  rows: Row[]
}

export function rows(bench: Bench, first: number, count: number): Rows {
  const { x, source, length } = bench.series.columns
  const indices = Array.from({ length: Math.min(count, length - first) }, (_, k) => first + k)
  return {
    columns: TABLE_COLUMNS.map(({ label, width, numeric, edit }) => ({
      label,
      width,
      numeric,
      editable: !!edit,
    })),
    rows: indices.map((index) => ({
      index,
      time: x[index],
      source: source[index],
      selected: contains(bench.chosen.runs, index),
      cells: TABLE_COLUMNS.map(({ text }) => text(bench, index)),
      hints: TABLE_COLUMNS.map(({ hint }) => hint?.(bench, index)),
    })),
  }
}

export const rowAt = ({ series }: Bench, time: number): number =>
  findFirstGreaterOrEqual(series.columns.x, time)

/** Applies what was typed in a cell, and selects its point, which a new time may have moved to another row. */
export async function editCell(
  bench: Bench,
  { index, time, source }: Row,
  column: number,
  typed: string,
): Promise<{ sentence: string; row: number }> {
  const { columns } = bench.series
  if (columns.x[index] !== time || columns.source[index] !== source)
    throw new Error('The rows changed while you were typing, so nothing was applied. Edit the cell again.')
  const sentence = await applyTo(
    bench,
    { runs: oneRun(index, index + 1) },
    TABLE_COLUMNS[column].edit!(bench, typed),
  )
  const row = bench.history.entries.at(-1)!.selection?.runs[0] ?? index
  bench.catchUp()
  bench.chosen = { runs: oneRun(row, row + 1) }
  return { sentence, row }
}
