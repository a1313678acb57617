// One selection of time, edited in several series at once.
import { needsSelection } from '../../kernel/engine/history/actions'
import type { Entry } from '../../kernel/engine/history/entry'
import { planEdit } from '../../kernel/engine/history/perform'
import { newStep } from '../../kernel/engine/history/step'
import { checkArguments, operationOf } from '../../kernel/engine/operations'
import type { Edit } from '../../kernel/engine/operations/operation'
import { engineOf } from '../../kernel/engine/record'
import { NO_RUNS, oneRun, type Runs, RunsBuilder, subtract } from '../../kernel/engine/series/runs'
import type { Series, TimeSpan } from '../../kernel/engine/series/series'
import { counted, messageOf } from '../../kernel/engine/wording'
import { nameOfSeries } from '../wording'
import type { Draft } from './frame-types'
import type { SeriesReplica } from './series-replica'
import type { EditorSelection, Workspace } from './workspace'

/** These mean the same in any variable. The rest hold amounts in one variable's unit, or do not act on a span of time. */
const JOINT_METHODS = new Set<string>([
  ...['INTERPOLATE', 'DELETE_POINTS', 'RESTORE_RAW', 'SHIFT_DATETIMES', 'CORRECT_CLOCK', 'SNAP'],
  ...['MARK_QUALITY', 'ADD_QUALIFIERS', 'REMOVE_QUALIFIERS', 'PROTECT', 'UNPROTECT', 'APPROVE', 'UNAPPROVE'],
])

/** An edit worked out for one series, and not applied. */
export function planned(series: Series, { method, args }: Draft, runs: Runs): Entry {
  const edit = operationOf(method) as Edit
  const step = newStep(method, checkArguments(method, args, series.settings.timeZone), { origin: 'editor' })
  return planEdit(series, edit, step, { runs: edit.needsSelection ? runs : NO_RUNS })
}

export const isAllApproved = (series: Series, runs: Runs): boolean =>
  series.approvals.length > 0 && subtract(runs, series.approvedRuns()).length === 0

/** Says in which other series the selection's times are to be edited too. A new selection forgets them. */
export function shareSelection(workspace: Workspace, others: number[]): void {
  workspace.selection = { ...workspace.selection, others: others.filter((k) => k !== workspace.index) }
}

/** Another series' points at the selection's times: in the band that was drawn, or from end to end of each group. */
export function sharedRuns({ series }: Workspace, { runs, band }: EditorSelection, other: Series): Runs {
  if (band) return oneRun(...other.indexSpan([band.from, band.to]))
  const { x } = series.columns
  const shared = new RunsBuilder()
  for (let r = 0; r < runs.length; r += 2) shared.add(...other.indexSpan([x[runs[r]], x[runs[r + 1] - 1]]))
  return shared.finish()
}

/** The edit as another series takes it. */
function translated({ method, args }: Draft, own: Series, other: Series): Draft {
  // Times are read in the zone in which they were typed.
  if (JOINT_METHODS.has(method)) return { method, args: checkArguments(method, args, own.settings.timeZone) }
  if (method !== 'CHANGE_VALUES' || args[0] !== 'ASSIGN' || args[1] !== own.noDataValue)
    throw new Error(`“${operationOf(method).label}” works on one variable at a time. Choose this one only.`)
  if (Number.isNaN(other.noDataValue))
    throw new Error('It has no no-data value to set. Delete or reject its points.')
  return { method, args: ['ASSIGN', other.noDataValue] }
}

export interface JointPart {
  index: number
  replica: SeriesReplica
  series: Series
  edit: Draft
  patch: Entry['patch']
  runs: Runs
}

/** What an edit would do in the other series chosen, with sentences that say so. It throws if any would refuse it. */
export function jointParts(
  workspace: Workspace,
  selection: EditorSelection,
  draft: Draft,
): { parts: JointPart[]; sentences: string[] } {
  const [parts, remarks]: [JointPart[], string[]] = [[], []]
  const [counts, warned] = [new Map<number, string[]>(), new Map<string, string[]>()]
  for (const k of draft.others ?? selection.others ?? []) {
    const replica = workspace.replicas[k]
    const { series } = engineOf(replica.loaded)
    const name = nameOfSeries(replica.loaded, k)
    try {
      const edit = translated(draft, workspace.series, series)
      const selects = needsSelection(edit)
      const runs = selects
        ? sharedRuns(workspace, selection, series)
        : oneRun(...series.indexSpan(edit.args as TimeSpan))
      if (runs.length === 0) remarks.push(`${name} has no points there.`)
      else if (selects && isAllApproved(series, runs))
        remarks.push(`${name} is approved there, and is left alone.`)
      else {
        const { affected, warnings, patch } = planned(series, edit, runs)
        parts.push({ index: k, replica, series, edit, patch, runs })
        counts.set(affected, [...(counts.get(affected) ?? []), name])
        for (const warning of warnings) warned.set(warning, [...(warned.get(warning) ?? []), name])
      }
    } catch (error) {
      throw new Error(`${name}: ${messageOf(error)}`, { cause: error })
    }
  }
  const also = [...counts].map(([count, names]) => `${counted(count)} in ${names.join(', ')}`)
  const warnings = [...warned].map(([warning, names]) => `${names.join(', ')}: ${warning}`)
  return {
    parts,
    sentences: [...(also.length > 0 ? [`Also ${also.join('; ')}.`] : []), ...warnings, ...remarks],
  }
}
