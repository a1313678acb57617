import type { Replica } from '../sync/replica'
import { Bench } from './bench'
import { amendStep, applyEdit, redo, removeStep, rollBack, undo } from './editing'
import { frame } from './frame'
import { showStep, stepGroup, stepPoint } from './navigating'
import { outline } from './outline'
import { editCell, rowAt, rows } from './rows'
import {
  clearSelection,
  endFilter,
  invertSelection,
  refreshFilter,
  selectNear,
  selectRows,
  selectShape,
  tryFilter,
} from './selecting'
import { story } from './story'
import { suggestArguments } from './suggested-arguments'
import { decideSuggestion, listSuggestions, showSuggestion, stepSuggestion, suggestFor } from './suggestions'

/** What the page can ask, through `desk.ask` and `desk.act`. Each takes the bench of one series first. */
const QUERIES = {
  frame,
  outline,
  story,
  rows,
  rowAt,
  suggestArguments,
  selectShape,
  selectNear,
  selectRows,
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
  showSuggestion,
  stepSuggestion,
  decideSuggestion,
}

export type QueryName = keyof typeof QUERIES
export type Question<Name extends QueryName> = (typeof QUERIES)[Name] extends (
  bench: Bench,
  ...args: infer Args
) => unknown
  ? Args
  : never
export type Answer<Name extends QueryName> = Awaited<ReturnType<(typeof QUERIES)[Name]>>

export interface WorkerApi {
  ask(series: number, name: QueryName, args: unknown[]): Promise<unknown>
}

/** Answers strictly in order, so that an edit acts on the selection asked for just before it. */
export function answerFor(replica: Pick<Replica, 'series' | 'changes'>): WorkerApi['ask'] {
  const benches: Bench[] = []
  let turn: Promise<unknown> = Promise.resolve()
  return (series, name, args) => {
    const answer = turn.then(async () => {
      const bench = (benches[series] ??= new Bench(replica.series, series))
      // Only for showing: an edit acts on the points that the user last saw.
      if (bench.trial && (name === 'frame' || name === 'outline')) await refreshFilter(bench)
      bench.catchUp()
      bench.changes = replica.changes
      return (QUERIES[name] as (bench: Bench, ...args: unknown[]) => unknown)(bench, ...args)
    })
    turn = answer.catch(() => undefined)
    return answer
  }
}
