import { findFirstGreaterOrEqual } from '../../kernel/engine/binary-search'
import { ADDED } from '../../kernel/engine/series/rows'
import { contains, oneRun } from '../../kernel/engine/series/runs'
import { toEpoch } from '../../kernel/engine/time'
import { checkNumber, within } from '../../kernel/engine/operations/parameters'
import { readNumber } from '../forms/read-number'
import { formatMoment, formatValue } from '../wording'
import type { Workspace } from './workspace'
import { applyTo } from './editing'
import { flagLines, flagsText } from './flags'
import type { Draft } from './frame-types'

interface TableColumn {
  label: string
  /** The least, in pixels. */
  width: number
  numeric?: boolean
  text(workspace: Workspace, index: number): string
  /** What hovering over the cell tells, if more than its text. */
  hint?(workspace: Workspace, index: number): string
  /** The edit that typing in the cell makes. */
  edit?(workspace: Workspace, typed: string): Draft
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
  {
    label: 'Flags',
    width: 72,
    text: flagsText,
    hint: (workspace, i) => flagLines(workspace, i).join('\n') || 'Unscreened. Code 0',
  },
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

export function rows(workspace: Workspace, first: number, count: number): Rows {
  const { x, source, length } = workspace.series.columns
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
      selected: contains(workspace.selection.runs, index),
      cells: TABLE_COLUMNS.map(({ text }) => text(workspace, index)),
      hints: TABLE_COLUMNS.map(({ hint }) => hint?.(workspace, index)),
    })),
  }
}

export const rowAt = ({ series }: Workspace, time: number): number =>
  findFirstGreaterOrEqual(series.columns.x, time)

/** Applies what was typed in a cell, and selects its point, which a new time may have moved to another row. */
export async function editCell(
  workspace: Workspace,
  { index, time, source }: Row,
  column: number,
  typed: string,
): Promise<{ sentence: string; row: number }> {
  const { columns } = workspace.series
  if (columns.x[index] !== time || columns.source[index] !== source)
    throw new Error('The rows changed while you were typing, so nothing was applied. Edit the cell again.')
  const sentence = await applyTo(
    workspace,
    { runs: oneRun(index, index + 1) },
    TABLE_COLUMNS[column].edit!(workspace, typed),
  )
  const row = workspace.history.entries.at(-1)!.selection?.runs[0] ?? index
  workspace.catchUp()
  workspace.selection = { runs: oneRun(row, row + 1) }
  return { sentence, row }
}
