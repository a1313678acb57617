import { oneRun } from '../../kernel/engine/series/runs'
import { formatSpan } from '../../kernel/engine/time'
import { formatCount } from '../../kernel/engine/wording'
import { parameterNamed, type WaterParameter } from '../../kernel/quality/suggest/parameters'
import { rankFaults } from '../../kernel/quality/suggest/rank'
import type { SuggestionFields } from '../../kernel/quality/suggest/suggestion'
import type { Span } from '../plot/scale'
import type { Bench } from './bench'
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
const reviews = new WeakMap<Bench, Review>()

function reviewOf(bench: Bench): Review {
  if (!reviews.has(bench)) reviews.set(bench, { parameter: parameterNamed(bench.record.name ?? '') })
  return reviews.get(bench)!
}

function ranked(bench: Bench): SuggestionFields[] {
  const { parameter, left } = reviewOf(bench)
  if (left?.record === bench.record && left.revision === bench.history.revision) return left.all
  return bench.keep('suggestions', [parameter], () => rankFaults(bench.record, { parameter }))
}

function shownRank(bench: Bench): number | undefined {
  const { rank } = reviewOf(bench)
  return rank === bench.chosen.suggestion ? rank : undefined
}

const draftOf = ([method, ...args]: SuggestionFields['fix'][number]): Draft => ({ method, args })

export function listSuggestions(bench: Bench): SuggestionList {
  const all = ranked(bench)
  const { parameter, rank: last = 0 } = reviewOf(bench)
  const rank = shownRank(bench)
  const first = last < all.length ? last - (last % PAGE) : 0
  const rows = bench.keep('suggestion rows', [all, first], () =>
    all.slice(first, first + PAGE).map(({ kind, reason, action, score, start, end }, k) => {
      return { kind, reason, action, score, start, rank: first + k, when: formatSpan(start, end, bench.zone) }
    }),
  )
  const shown = rank === undefined ? undefined : { rank, edit: draftOf(all[rank].fix[1]) }
  return { parameter, count: all.length, rows, shown }
}

export function suggestFor(bench: Bench, parameter: WaterParameter | undefined): void {
  reviews.set(bench, { parameter })
}

/** Selects the points that a suggestion would fix, so that any other edit can be made to them instead. */
function show(bench: Bench, wanted: number): SuggestionMove {
  const all = ranked(bench)
  if (all.length === 0) return { sentence: 'There are no suggestions left.' }
  const rank = (wanted + all.length) % all.length
  const { start, end, reason, action, fix } = all[rank]
  const [[, from, to]] = fix
  reviewOf(bench).rank = rank
  // With no filter, the fix is anchored to these observations, and cannot land on others if a clock shift is amended.
  bench.chosen = { runs: oneRun(...bench.series.indexSpan([from, to])), suggestion: rank }
  return {
    span: { from: start, to: end },
    sentence: `Suggestion ${formatCount(rank + 1)} of ${formatCount(all.length)}: ${reason}. ${action}?`,
  }
}

/** Shows the suggestion of a row. The rows may be a moment old, so it is found by its time. */
export function showSuggestion(bench: Bench, start: number): SuggestionMove {
  const rank = ranked(bench).findIndex((suggestion) => suggestion.start === start)
  if (rank < 0) throw new Error('That is no longer suggested.')
  return show(bench, rank)
}

/** Moves down or up the ranking, going round at the ends. After other work, it takes up where it left off. */
export function stepSuggestion(bench: Bench, direction: 1 | -1): SuggestionMove {
  const shown = shownRank(bench)
  return show(
    bench,
    shown === undefined ? (reviewOf(bench).rank ?? (direction > 0 ? 0 : -1)) : shown + direction,
  )
}

/** Makes the steps of accepting or rejecting the suggestion that is shown, and shows the next. */
export async function decideSuggestion(bench: Bench, verdict: 'accept' | 'reject'): Promise<SuggestionMove> {
  const rank = shownRank(bench)
  if (rank === undefined) throw new Error('Choose a suggestion first: press S.')
  const all = ranked(bench)
  const { start, end, reason, fix } = all[rank]
  const edit: Draft =
    verdict === 'accept' ? draftOf(fix[1]) : { method: 'REJECT_SUGGESTIONS', args: [start, end] }
  const { record, history } = bench
  const [count, newest] = [history.entries.length, history.entries.at(-1)]
  const done = await applyEdit(bench, edit, reason)
  bench.catchUp()
  const { entries, revision } = history
  const alone = entries[count - 1] === newest && entries.length === count + (verdict === 'accept' ? 2 : 1)
  // After the last, the search runs again: a fault that is mended may have hidden a smaller one.
  if (alone && all.length > 1)
    reviewOf(bench).left = { record, revision, all: all.filter((_, k) => k !== rank) }
  const next = show(bench, rank)
  return { span: next.span, sentence: `${done} ${next.sentence}` }
}
