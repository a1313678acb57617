import { cadenceOf, wholeSpan } from '../../kernel/engine/plot'
import { engineOf } from '../../kernel/engine/record'
import { countOf } from '../../kernel/engine/series/runs'
import type { Span } from '../plot/scale'
import type { Workspace } from './workspace'
import { type HistoryRow, historyRows } from './history-rows'
import { jumpAfterSelection, jumpNearSelection, type NearbyJump, selectionEnd } from './jumps'

export interface SelectionOutline {
  count: number
  /** Runs of consecutive points. */
  groups: number
  span?: Span
  /** The point that the table should show. */
  focus?: number
  /** The last selected point that has a value. */
  end?: { time: number; value: number }
  /** From that value to the next good one, if there is any. */
  jump?: number
  /** A much larger one that the selection's end just missed. */
  nearbyJump?: NearbyJump
  /** The other series in which these times are edited too. */
  others: readonly number[]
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

/** How far a series reaches, and how far it is approved. */
export interface Extent {
  whole: Span
  /** The time of its last point, if it has any. */
  end?: number
  approvedUntil?: number
  cadence: number
}

/** Of the first `count` series. */
export const extents = ({ replicas }: Workspace, count: number): Extent[] =>
  replicas.slice(0, count).map(({ loaded }) => {
    const { series } = engineOf(loaded)
    const { x } = series.columns
    return {
      whole: wholeSpan(series),
      end: x.at(-1),
      approvedUntil: series.approvals.at(-1)?.to,
      cadence: cadenceOf(x).step,
    }
  })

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
      jump: jumpAfterSelection(workspace),
      nearbyJump: jumpNearSelection(workspace),
      others: workspace.selection.others ?? [],
      found: workspace.trial?.found,
    },
    history: workspace.keep('history', [], () => historyRows(workspace)),
    shownStep: step,
  }
}
