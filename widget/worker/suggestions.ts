import { describeEntry } from '../../kernel/engine/history/entry'
import { engineOf } from '../../kernel/engine/record'
import { NO_RUNS, type Runs, RunsBuilder } from '../../kernel/engine/series/runs'
import type { Series } from '../../kernel/engine/series/series'
import { formatSpan } from '../../kernel/engine/time'
import { counted, formatCount } from '../../kernel/engine/wording'
import { actionIn, failureOf, likenessOf } from '../../kernel/quality/suggest/failures'
import type { Sensitivity } from '../../kernel/quality/suggest/fault'
import type { WaterParameter } from '../../kernel/quality/suggest/parameters'
import type { Failure, VariableFault } from '../../kernel/quality/suggest/suggestion'
import type { Span } from '../plot/scale'
import { stepsFor } from './editing'
import type { Draft } from './frame-types'
import type { SeriesReplica } from './series-replica'
import { SuggestionSearch } from './suggestion-search'
import type { Workspace } from './workspace'

export interface SuggestionRow extends Pick<Failure, 'reason' | 'action' | 'score' | 'start'> {
  /** Its place in the ranking, from 0. */
  rank: number
  when: string
  /** The fixes in other variables, in words. */
  also: string[]
}

export interface SuggestionList {
  parameter?: WaterParameter
  sensitivity: Sensitivity
  count: number
  /** A page of them, which has the one that is shown. */
  rows: SuggestionRow[]
  /** The suggestion whose points are selected, its edit, how many are like it, and whether those are selected too. */
  shown?: { rank: number; edit: Draft; similar: number; withSimilar: boolean }
}

/** Where the page should look, and what it should say. */
export interface SuggestionMove {
  span?: Span
  sentence: string
}

interface Review {
  /** The list, and the search's inputs for which it holds. */
  listed?: { inputs: unknown[]; all: Failure[] }
  /** The rank last shown. */
  rank?: number
  /** The suggestions whose points were selected then, with that one first. */
  shown?: Failure[]
}

const PAGE = 100
const reviews = new WeakMap<Workspace, Review>()
const searches = new WeakMap<object, SuggestionSearch>()

const reviewOf = (workspace: Workspace): Review =>
  reviews.get(workspace) ?? reviews.set(workspace, {}).get(workspace)!
const searchOf = ({ replicas }: Workspace): SuggestionSearch =>
  searches.get(replicas) ?? searches.set(replicas, new SuggestionSearch(replicas)).get(replicas)!

function ranked(workspace: Workspace): Failure[] {
  const [review, search] = [reviewOf(workspace), searchOf(workspace)]
  const { inputs } = search
  if (!review.listed?.inputs.every((input, k) => input === inputs[k]))
    review.listed = { inputs, all: search.failuresIn(workspace.index, workspace.isStation) }
  return review.listed.all
}

/** The suggestions whose points are selected, unless the list has been made anew since. */
function shownOf(workspace: Workspace): Failure[] | undefined {
  const { shown } = reviewOf(workspace)
  const { suggestion } = workspace.selection
  return suggestion !== undefined && ranked(workspace)[suggestion] === shown?.[0] ? shown : undefined
}

/** The faults that some suggestions have in one series, in order of time. */
function faultsIn(workspace: Workspace, series: number, failures: readonly Failure[]): VariableFault[] {
  const name = searchOf(workspace).variables[series]?.name
  return failures
    .flatMap(({ parts }) => parts.filter(({ variable }) => variable === name))
    .sort((a, b) => a.start - b.start)
}

function runsOf(series: Series, faults: readonly VariableFault[]): Runs {
  const runs = new RunsBuilder()
  for (const [[, from, to]] of faults.map(({ fix }) => fix)) runs.add(...series.indexSpan([from, to]))
  return runs.finish()
}

function editOf([{ fix }]: readonly VariableFault[]): Draft {
  const [method, ...args] = fix[1]
  return { method, args }
}

function similarTo(workspace: Workspace, failure: Failure): Failure[] {
  const likeness = likenessOf(failure.parts)
  return [
    failure,
    ...ranked(workspace).filter((other) => other !== failure && likenessOf(other.parts) === likeness),
  ]
}

/** What a suggestion says, as seen from the series being edited. */
function wordsOf(workspace: Workspace, failure: Failure): Pick<SuggestionRow, 'reason' | 'action' | 'also'> {
  const own = faultsIn(workspace, workspace.index, [failure])
  return {
    reason: own.reduce((a, b) => (b.score > a.score ? b : a)).reason,
    action: actionIn(own[0].variable, own),
    also: failure.variables
      .filter((name) => name !== own[0].variable)
      .map((name) => `${name}: ${actionIn(name, failure.parts)}`),
  }
}

export function listSuggestions(workspace: Workspace): SuggestionList {
  const all = ranked(workspace)
  const { rank: last = 0 } = reviewOf(workspace)
  const first = last < all.length ? last - (last % PAGE) : 0
  const rows = workspace.keep('suggestion rows', [all, first], () =>
    all.slice(first, first + PAGE).map((failure, k) => {
      const { score, start, end } = failure
      return {
        ...wordsOf(workspace, failure),
        score,
        start,
        rank: first + k,
        when: formatSpan(start, end, workspace.zone),
      }
    }),
  )
  const { sensitivity, variables } = searchOf(workspace)
  const selected = shownOf(workspace)
  const shown = selected && {
    rank: last,
    // The other variables have fixes of their own.
    edit: { ...editOf(faultsIn(workspace, workspace.index, selected)), others: [] },
    similar: similarTo(workspace, selected[0]).length,
    withSimilar: selected.length > 1,
  }
  return { parameter: variables[workspace.index]?.parameter, sensitivity, count: all.length, rows, shown }
}

export function suggestFor(workspace: Workspace, parameter: WaterParameter | undefined): void {
  searchOf(workspace).parameters.set(workspace.index, parameter)
  reviews.delete(workspace)
}

export function suggestAt(workspace: Workspace, sensitivity: Sensitivity): void {
  searchOf(workspace).sensitivity = sensitivity
  reviews.delete(workspace)
}

/** Selects the points that suggestions would fix, so that any other edit can be made to them instead. */
function select(workspace: Workspace, rank: number, shown: Failure[]): Span {
  Object.assign(reviewOf(workspace), { rank, shown })
  const others = [...workspace.replicas.keys()].filter(
    (k) => k !== workspace.index && faultsIn(workspace, k, [shown[0]]).length > 0,
  )
  // With no filter, the fix is anchored to these observations, and cannot land on others if a clock shift is amended.
  const runs = runsOf(workspace.series, faultsIn(workspace, workspace.index, shown))
  workspace.selection = { runs, suggestion: rank, others }
  const { start, end } = failureOf(shown.flatMap(({ parts }) => parts))
  return { from: start, to: end }
}

function show(workspace: Workspace, wanted: number): SuggestionMove {
  const all = ranked(workspace)
  if (all.length === 0) return { sentence: 'There are no suggestions left.' }
  const rank = (wanted + all.length) % all.length
  const { reason, action, also } = wordsOf(workspace, all[rank])
  return {
    span: select(workspace, rank, [all[rank]]),
    sentence: `Suggestion ${formatCount(rank + 1)} of ${formatCount(all.length)}: ${reason}. ${[action, ...also].join('; ')}?`,
  }
}

/** Shows the suggestion of a row. The rows may be a moment old, so it is found by its time. */
export function showSuggestion(workspace: Workspace, start: number, lastRank = 0): SuggestionMove {
  const all = ranked(workspace)
  const rank =
    all[lastRank]?.start === start ? lastRank : all.findIndex((suggestion) => suggestion.start === start)
  if (rank < 0) throw new Error('That is no longer suggested.')
  return show(workspace, rank)
}

/** Moves down or up the ranking, going round at the ends. After other work, it takes up where it left off. */
export function stepSuggestion(workspace: Workspace, direction: 1 | -1): SuggestionMove {
  const { rank } = reviewOf(workspace)
  return show(workspace, shownOf(workspace) ? rank! + direction : (rank ?? (direction > 0 ? 0 : -1)))
}

function chosen(workspace: Workspace): { rank: number; shown: Failure[] } {
  const shown = shownOf(workspace)
  if (!shown) throw new Error('Choose a suggestion first: press S.')
  return { rank: workspace.selection.suggestion!, shown }
}

/** Selects all that are like the suggestion shown, so that their fixes are previewed together, or goes back to the one. */
export function showSimilar(workspace: Workspace): SuggestionMove {
  const { rank, shown } = chosen(workspace)
  const similar = similarTo(workspace, shown[0])
  if (shown.length > 1 || similar.length === 1) return show(workspace, rank)
  const { others } = workspace.selection
  const span = select(workspace, rank, similar)
  workspace.selection = { ...workspace.selection, others }
  return { span, sentence: `These ${counted(similar.length, 'suggestion')} are alike. Accept them all?` }
}

/** Accepts or rejects what is shown, in each variable that shares the selection, as one action. Then it shows the next. */
export async function decideSuggestion(
  workspace: Workspace,
  verdict: 'accept' | 'reject',
): Promise<SuggestionMove> {
  const { rank, shown } = chosen(workspace)
  if (verdict === 'reject' && shown.length > 1) throw new Error('Suggestions are rejected one at a time.')
  const [all, search] = [ranked(workspace), searchOf(workspace)]
  const seriesOf = ({ loaded }: SeriesReplica): Series => engineOf(loaded).series
  const touched = [workspace.index, ...(workspace.selection.others ?? [])]
    .map((k) => ({ replica: workspace.replicas[k], faults: faultsIn(workspace, k, shown) }))
    .filter(({ faults }) => faults.length > 0)
  const [own, ...others] = touched.map(({ replica, faults }) => {
    const { start, end } = failureOf(faults)
    const edit: Draft =
      verdict === 'accept' ? editOf(faults) : { method: 'REJECT_SUGGESTIONS', args: [start, end] }
    return { replica, drafts: stepsFor(seriesOf(replica), { runs: runsOf(seriesOf(replica), faults) }, edit) }
  })
  const reason = others.length > 0 ? shown[0].reason : wordsOf(workspace, shown[0]).reason
  const note = shown.length > 1 ? `${reason}, and ${formatCount(shown.length - 1)} more like it` : reason
  const { entries: before } = workspace.history
  const [count, newest] = [before.length, before.at(-1)]
  await own.replica.apply(own.drafts, note, others)
  workspace.catchUp()
  workspace.selection = { runs: NO_RUNS }
  workspace.trial = undefined

  const { entries } = workspace.history
  const left = all.filter((failure) => !shown.includes(failure))
  // The rest still hold, which saves a search. After the last it runs again: a mended fault may have hidden a smaller one.
  if (left.length > 0 && entries[count - 1] === newest && entries.length === count + own.drafts.length)
    reviewOf(workspace).listed = { inputs: search.inputs, all: left }
  const also = touched.slice(1).map(({ faults }) => faults[0].variable)
  const done = [
    `${describeEntry(entries.at(-1)!, workspace.zone)}.`,
    ...entries.at(-1)!.warnings,
    ...(also.length > 0 ? [`Also in ${also.join(', ')}.`] : []),
  ]
  const next = show(workspace, all.slice(0, rank).filter((failure) => !shown.includes(failure)).length)
  return { span: next.span, sentence: [...done, next.sentence].join(' ') }
}
