import type { Replica } from './replica'
import { Workspace } from './workspace'
import { amendStep, applyEdit, redo, removeStep, rollBack, undo } from './editing'
import { frame } from './frame'
import { showStep, stepGroup, stepPoint } from './navigating'
import { shareSelection } from './joint-edits'
import { extents, outline } from './outline'
import { editCell, rowAt, rows } from './rows'
import {
  clearSelection,
  endFilter,
  invertSelection,
  refreshFilter,
  selectNear,
  selectRows,
  endSelectionAt,
  selectShape,
  tryFilter,
} from './selecting'
import { tooltip } from './tooltip'
import { suggestArguments } from './suggested-arguments'
import {
  showSimilar,
  suggestAt,
  decideSuggestion,
  listSuggestions,
  showSuggestion,
  stepSuggestion,
  suggestFor,
} from './suggestions'

/** What the page can ask, through `view.ask` and `view.act`. Each takes the workspace of one series first. */
const QUERIES = {
  frame,
  outline,
  extents,
  shareSelection,
  tooltip,
  rows,
  rowAt,
  suggestArguments,
  selectShape,
  selectNear,
  selectRows,
  endSelectionAt,
  invertSelection,
  clearSelection,
  tryFilter,
  endFilter,
  stepGroup,
  stepPoint,
  showStep,
  applyEdit,
  editCell,
  undo,
  redo,
  amendStep,
  removeStep,
  rollBack,
  listSuggestions,
  suggestFor,
  suggestAt,
  showSuggestion,
  showSimilar,
  stepSuggestion,
  decideSuggestion,
}

export type QueryName = keyof typeof QUERIES
export type Question<Name extends QueryName> = (typeof QUERIES)[Name] extends (
  workspace: Workspace,
  ...args: infer Args
) => unknown
  ? Args
  : never
export type Answer<Name extends QueryName> = Awaited<ReturnType<(typeof QUERIES)[Name]>>

export interface WorkerApi {
  ask(series: number, name: QueryName, args: unknown[]): Promise<unknown>
}

/** Answers strictly in order, so that an edit acts on the selection asked for just before it. */
export function answerFor(
  replica: Pick<Replica, 'series' | 'isStation' | 'changes' | 'run'>,
): WorkerApi['ask'] {
  const workspaces: Workspace[] = []
  const workspaceOf = (series: number): Workspace =>
    (workspaces[series] ??= new Workspace(replica.series, series, workspaceOf, replica.isStation))
  return (series, name, args) =>
    replica.run(async () => {
      const workspace = workspaceOf(series)
      // Only for showing: an edit acts on the points that the user last saw.
      if (workspace.trial && (name === 'frame' || name === 'outline')) await refreshFilter(workspace)
      workspace.catchUp()
      workspace.changes = replica.changes
      return (QUERIES[name] as (workspace: Workspace, ...args: unknown[]) => unknown)(workspace, ...args)
    })
}
