/** How a call that names another record, or a selection of one, becomes a step that holds what it took. */
import type { History } from './history/history'
import { type Call, checkArguments, isFilter, operationOf } from './operations'
import type { Filter } from './operations/operation'
import { type Lender, within } from './operations/parameters'
import { withoutWorkers } from './scan/search'
import { oneRun } from './series/runs'
import type { Selection } from './series/selection'
import { messageOf } from './wording'

/** A record, or with a filter a selection of it. */
export interface Holding {
  readonly history: History
  readonly name: string | undefined
  readonly unit: string | undefined
  readonly filter?: Call
}

/** By the object that a cell holds. */
export const holdings = new WeakMap<object, Holding>()

/** It reads at once, so that the step keeps its place among calls that are not awaited. */
function lenderOf(holding: Holding): Lender {
  const { history, name, unit, filter } = holding
  const { series } = history
  if (history.isBusy)
    throw new Error(`An earlier call on ${name ?? 'a record'} is still running. Put await before it.`)
  if (!filter) return { series, name, unit, runs: oneRun(0, series.length) }
  const [[method, ...args]] = withTaken(holding, [filter])
  const checked = checkArguments(method, args, series.settings.timeZone)
  const { runs } = withoutWorkers(() =>
    (operationOf(method) as Filter).select(series, ...checked),
  ) as Selection
  return { series, name, unit, runs }
}

/**
 * The calls, with each argument replaced by what the step stores of it: what it takes from another record or selection,
 * or the part of a configuration that is for this record.
 */
export function withTaken(own: Holding, calls: readonly Call[]): Call[] {
  return calls.map(([method, ...args], index) => {
    const { parameters } = operationOf(method)
    // Only of a filter and its edit can we tell, before they run, which points the edit will get.
    const filter = index === 1 && isFilter(calls[0][0]) && !isFilter(method) ? calls[0] : undefined
    const stored = args.map((value, k) => {
      const { take, lender, forRecord, name } = parameters[k] ?? {}
      if (forRecord && value != null) return within(`${method}: ${name}`, () => forRecord(value, own.name))
      const other = take && holdings.get(value as object)
      if (!other || (lender === 'selection') !== Boolean(other.filter)) return value
      try {
        return take(lenderOf({ ...own, filter }), lenderOf(other))
      } catch (error) {
        throw new Error(`${method}: ${messageOf(error)}`)
      }
    })
    return [method, ...stored] as unknown as Call
  })
}
