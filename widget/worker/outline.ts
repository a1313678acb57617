import { cadenceOf } from '../../kernel/engine/plot'
import { countOf } from '../../kernel/engine/series/runs'
import type { Span } from '../plot/scale'
import type { Workspace } from './workspace'
import { type HistoryRow, historyRows } from './history-rows'

export interface SelectionOutline {
  count: number
  /** Runs of consecutive points. */
  groups: number
  span?: Span
  /** The point that the table should show. */
  focus?: number
  /** The last selected point that has a value. */
  end?: { time: number; value: number }
  /** How many points the filter being typed finds, whatever was selected before it. */
  found?: number
}

/** What the page knows of a series besides its picture. */
export interface Outline {
  length: number
  span?: Span
  /** The usual step between points, in milliseconds. */
  cadence: number
  selection: SelectionOutline
  history: HistoryRow[]
  /** The step whose points are selected. */
  shownStep?: string
}

/** The index of the last selected point that has a value. */
export function selectionEnd({ selection: { runs }, series }: Workspace): number | undefined {
  const { y } = series.columns
  for (let r = runs.length - 2; r >= 0; r -= 2)
    for (let i = runs[r + 1] - 1; i >= runs[r]; i--) if (!series.isMissing(y[i])) return i
  return undefined
}

export function outline(workspace: Workspace): Outline {
  const { x, y, length } = workspace.series.columns
  const { runs, focus, step } = workspace.selection
  const end = selectionEnd(workspace)
  return {
    length,
    span: length ? { from: x[0], to: x[length - 1] } : undefined,
    cadence: workspace.keep('cadence', [], () => cadenceOf(x).step),
    selection: {
      count: countOf(runs),
      groups: runs.length / 2,
      span: runs.length ? { from: x[runs[0]], to: x[runs[runs.length - 1] - 1] } : undefined,
      focus: focus ?? runs[0],
      end: end === undefined ? undefined : { time: x[end], value: y[end] },
      found: workspace.trial?.found,
    },
    history: workspace.keep('history', [], () => historyRows(workspace)),
    shownStep: step,
  }
}
