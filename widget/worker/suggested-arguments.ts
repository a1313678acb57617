import { findFirstGreaterOrEqual } from '../../kernel/engine/binary-search'
import { type Method, operationOf } from '../../kernel/engine/operations'
import type { FormHints } from '../../kernel/engine/operations/operation'
import type { Duration, Parameter, ParameterKind } from '../../kernel/engine/operations/parameters'
import { gather } from '../../kernel/engine/series/rows'
import { countOf } from '../../kernel/engine/series/runs'
import type { TimeSpan } from '../../kernel/engine/series/series'
import { FilterOperation, timeUnitMultipliers } from '../../kernel/engine/vocabulary'
import { clamp, type Span } from '../plot/scale'
import { roundTime, roundValue } from '../wording'
import type { Workspace } from './workspace'
import { jumpAfterSelection, selectionEnd } from './jumps'
import { HOUR, sampledQuantile, stepOf, twoDigits } from './sampling'
import { suggestRating, suggestTests, suggestVisits } from './suggested-checks'

/** A longer selection is not listed for retyping. */
const MOST_LISTED = 1000

type Suggest = (workspace: Workspace, view: Span, parameter: Parameter) => unknown

/** The cadence in the largest unit that measures it whole. */
function cadence(workspace: Workspace): Duration {
  const seconds = stepOf(workspace) / 1000
  const unit = (['D', 'h', 'm'] as const).find((name) => seconds % timeUnitMultipliers[name] === 0) ?? 's'
  return [seconds / timeUnitMultipliers[unit], unit]
}

/** Well above what the series usually reaches. */
function ceiling(workspace: Workspace): number {
  const [low, high] = [0.05, 0.95].map((share) => sampledQuantile(workspace, share, (value) => value))
  return roundValue(high + (high - low) / 2, (high - low) / 10)
}

/** A point halfway along the step in the middle of the view, or after the selection. */
function newPoint(workspace: Workspace, view: Span): [number, number][] {
  const { series } = workspace
  const { x, y, length } = series.columns
  if (length === 0) return []
  const i =
    selectionEnd(workspace) ?? clamp(findFirstGreaterOrEqual(x, (view.from + view.to) / 2) - 1, 0, length - 1)
  const step = stepOf(workspace)
  const room = (x[i + 1] ?? Infinity) - x[i]
  return [[x[i] + Math.round(room > step ? step : room / 2), Number.isFinite(y[i]) ? y[i] : 0]]
}

function listed({ selection: { runs }, series }: Workspace, column: 'x' | 'y'): number[] {
  if (countOf(runs) > MOST_LISTED) return []
  return Array.from(gather(series.columns[column], runs), (value) =>
    Number.isNaN(value) ? series.noDataValue : value,
  )
}

const viewEnd = (view: Span, end: keyof Span): number => roundTime(view[end], (view.to - view.from) / 100)

const BY_KIND: Partial<Record<ParameterKind, Suggest>> = {
  number: (_, __, { optional }) => (optional ? undefined : 0),
  count: (_, __, { optional }) => (optional ? undefined : 1),
  boolean: () => true,
  choice: (_, __, { choices, optional }) => (optional ? undefined : choices?.[0].value),
  duration: (workspace, _, { optional }) => (optional ? undefined : cadence(workspace)),
  taken({ replicas, index, sibling }, _, { lender }) {
    const others = [...replicas.keys()].filter((k) => k !== index)
    return (
      (lender === 'selection' ? others.find((k) => sibling(k).selection.runs.length > 0) : undefined) ??
      others[0]
    )
  },
  time: (_, view, { name }) => viewEnd(view, name === 'to' ? 'to' : 'from'),
  range: (_, view) => ({ off: [viewEnd(view, 'from'), viewEnd(view, 'to')] }),
  comparisons: (workspace) => ({ [FilterOperation.GT]: ceiling(workspace) }),
  values: (workspace) => listed(workspace, 'y'),
  times: (workspace) => listed(workspace, 'x'),
  points: newPoint,
  qartod: suggestTests,
  visits: suggestVisits,
  limits: suggestRating,
}

/** By the parameter's name, in any operation. These come before the kind's. */
const BY_NAME: Record<string, Suggest> = {
  amount: (workspace) => cadence(workspace)[0],
  unit: (workspace) => cadence(workspace)[1],
  comparator: () => FilterOperation.GT,
}

function hintsFor(workspace: Workspace, method: Method): FormHints {
  const { series, history, selection } = workspace
  const { x, length } = series.columns
  const spanOf = (start: number, end: number): TimeSpan | undefined =>
    start < end ? [x[start], x[end - 1]] : undefined
  return {
    noDataValue: series.noDataValue,
    pointsPerHour: HOUR / stepOf(workspace),
    selectedSpan: spanOf(selection.runs[0], selection.runs.at(-1) ?? 0),
    unapprovedSpan: spanOf(series.approvedRuns().at(-1) ?? 0, length),
    lastApproval: series.approvals.at(-1),
    lastArguments: history.entries.findLast(({ step }) => step.method === method)?.step.args,
    unusual: (measure) => twoDigits(10 * sampledQuantile(workspace, 0.95, measure)),
    jumpAfterSelection: () => jumpAfterSelection(workspace) ?? 0,
  }
}

/** What an operation's form starts with, taken from the series, the selection and the view. */
export function suggestArguments(workspace: Workspace, method: Method, view: Span): unknown[] {
  const operation = operationOf(method)
  const own = operation.formDefaults?.(hintsFor(workspace, method)) ?? {}
  return operation.parameters.map((parameter) =>
    parameter.name in own
      ? own[parameter.name]
      : (BY_NAME[parameter.name] ?? BY_KIND[parameter.kind])?.(workspace, view, parameter),
  )
}
