import { oneRun } from '../../kernel/engine/series/runs'
import { formatSpan } from '../../kernel/engine/time'
import { formatCount } from '../../kernel/engine/wording'
import { parameterNamed, type WaterParameter } from '../../kernel/quality/suggest/parameters'
import { rankFaults } from '../../kernel/quality/suggest/rank'
import type { SuggestionFields } from '../../kernel/quality/suggest/suggestion'
import type { Span } from '../plot/scale'
import type { Workspace } from './workspace'
import { applyEdit } from './editing'
import type { Draft } from './frame-types'

export interface SuggestionRow extends Pick<
  SuggestionFields,
  'kind' | 'reason' | 'action' | 'score' | 'start'
> {
  /** Its place in the ranking, from 0. */
  rank: number
  when: string
}

export interface SuggestionList {
  parameter?: WaterParameter
  count: number
  /** A page of them, which has the one that is shown. */
  rows: SuggestionRow[]
  /** The suggestion whose points are selected, and its edit. */
  shown?: { rank: number; edit: Draft }
}

/** Where the page should look, and what it should say. */
export interface SuggestionMove {
  span?: Span
  sentence: string
}

interface Review {
  parameter?: WaterParameter
  /** The rank last shown. */
  rank?: number
  /** What the last decision left. It saves a search of the whole series, until something else changes the record. */
  left?: { record: unknown; revision: number; all: SuggestionFields[] }
}

const PAGE = 100
const reviews = new WeakMap<Workspace, Review>()

function reviewOf(workspace: Workspace): Review {
  if (!reviews.has(workspace))
    reviews.set(workspace, { parameter: parameterNamed(workspace.record.name ?? '') })
  return reviews.get(workspace)!
}

function ranked(workspace: Workspace): SuggestionFields[] {
  const { parameter, left } = reviewOf(workspace)
  if (left?.record === workspace.record && left.revision === workspace.history.revision) return left.all
  return workspace.keep('suggestions', [parameter], () => rankFaults(workspace.record, { parameter }))
}

function shownRank(workspace: Workspace): number | undefined {
  const { rank } = reviewOf(workspace)
  return rank === workspace.selection.suggestion ? rank : undefined
}

const draftOf = ([method, ...args]: SuggestionFields['fix'][number]): Draft => ({ method, args })

export function listSuggestions(workspace: Workspace): SuggestionList {
  const all = ranked(workspace)
  const { parameter, rank: last = 0 } = reviewOf(workspace)
  const rank = shownRank(workspace)
  const first = last < all.length ? last - (last % PAGE) : 0
  const rows = workspace.keep('suggestion rows', [all, first], () =>
    all.slice(first, first + PAGE).map(({ kind, reason, action, score, start, end }, k) => {
      return {
        kind,
        reason,
        action,
        score,
        start,
        rank: first + k,
        when: formatSpan(start, end, workspace.zone),
      }
    }),
  )
  const shown = rank === undefined ? undefined : { rank, edit: draftOf(all[rank].fix[1]) }
  return { parameter, count: all.length, rows, shown }
}

export function suggestFor(workspace: Workspace, parameter: WaterParameter | undefined): void {
  reviews.set(workspace, { parameter })
}

/** Selects the points that a suggestion would fix, so that any other edit can be made to them instead. */
function show(workspace: Workspace, wanted: number): SuggestionMove {
  const all = ranked(workspace)
  if (all.length === 0) return { sentence: 'There are no suggestions left.' }
  const rank = (wanted + all.length) % all.length
  const { start, end, reason, action, fix } = all[rank]
  const [[, from, to]] = fix
  reviewOf(workspace).rank = rank
  // With no filter, the fix is anchored to these observations, and cannot land on others if a clock shift is amended.
  workspace.selection = { runs: oneRun(...workspace.series.indexSpan([from, to])), suggestion: rank }
  return {
    span: { from: start, to: end },
    sentence: `Suggestion ${formatCount(rank + 1)} of ${formatCount(all.length)}: ${reason}. ${action}?`,
  }
}

/** Shows the suggestion of a row. The rows may be a moment old, so it is found by its time. */
export function showSuggestion(workspace: Workspace, start: number): SuggestionMove {
  const rank = ranked(workspace).findIndex((suggestion) => suggestion.start === start)
  if (rank < 0) throw new Error('That is no longer suggested.')
  return show(workspace, rank)
}

/** Moves down or up the ranking, going round at the ends. After other work, it takes up where it left off. */
export function stepSuggestion(workspace: Workspace, direction: 1 | -1): SuggestionMove {
  const shown = shownRank(workspace)
  return show(
    workspace,
    shown === undefined ? (reviewOf(workspace).rank ?? (direction > 0 ? 0 : -1)) : shown + direction,
  )
}

/** Makes the steps of accepting or rejecting the suggestion that is shown, and shows the next. */
export async function decideSuggestion(
  workspace: Workspace,
  verdict: 'accept' | 'reject',
): Promise<SuggestionMove> {
  const rank = shownRank(workspace)
  if (rank === undefined) throw new Error('Choose a suggestion first: press S.')
  const all = ranked(workspace)
  const { start, end, reason, fix } = all[rank]
  const edit: Draft =
    verdict === 'accept' ? draftOf(fix[1]) : { method: 'REJECT_SUGGESTIONS', args: [start, end] }
  const { record, history } = workspace
  const [count, newest] = [history.entries.length, history.entries.at(-1)]
  const done = await applyEdit(workspace, edit, reason)
  workspace.catchUp()
  const { entries, revision } = history
  const alone = entries[count - 1] === newest && entries.length === count + (verdict === 'accept' ? 2 : 1)
  // After the last, the search runs again: a fault that is mended may have hidden a smaller one.
  if (alone && all.length > 1)
    reviewOf(workspace).left = { record, revision, all: all.filter((_, k) => k !== rank) }
  const next = show(workspace, rank)
  return { span: next.span, sentence: `${done} ${next.sentence}` }
}
