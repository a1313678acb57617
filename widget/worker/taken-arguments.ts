import { operationOf } from '../../kernel/engine/operations'
import type { Lender } from '../../kernel/engine/operations/parameters'
import type { Draft } from './frame-types'
import type { Workspace } from './workspace'

function lenderOf(workspace: Workspace): Lender {
  workspace.catchUp()
  const { series, record, selection } = workspace
  return { series, name: record.name, unit: record.unit, runs: selection.runs }
}

/** A form names another of the editor's series by its index. This puts what the step takes from it in its place. */
export function withTaken(workspace: Workspace, draft: Draft): Draft {
  const { parameters } = operationOf(draft.method)
  const args = draft.args.map((value, k) => {
    const { take, lender } = parameters[k] ?? {}
    if (!take || typeof value !== 'number') return value
    const other = lenderOf(workspace.sibling(value))
    if (lender === 'selection' && other.runs.length === 0)
      throw new Error(
        `Nothing is selected in ${other.name ?? 'that series'}. Select some points there first.`,
      )
    return take(lenderOf(workspace), other)
  })
  return { ...draft, args }
}
