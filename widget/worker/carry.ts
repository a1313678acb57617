import { movesOf, type Patch } from '../../kernel/engine/series/patch'
import { countOf, type Runs, RunsBuilder } from '../../kernel/engine/series/runs'

/** Longer than any record, since where points move does not depend on how many follow them. */
const ENDLESS = 2 ** 30

/** Where the points of `runs` are after a patch. Those that it removes are left out. */
export function carry(runs: Runs, patch: Patch): Runs {
  if (patch.kind === 'rewrite' || runs.length === 0) return runs
  const moves = movesOf(patch, ENDLESS, ENDLESS - countOf(patch.remove) + countOf(patch.insert))
  const carried = new RunsBuilder()
  for (let r = 0, m = 0; r < runs.length && m < moves.length;) {
    const [from, end, shift] = [moves[m], moves[m] + moves[m + 2], moves[m + 1] - moves[m]]
    carried.add(Math.max(runs[r], from) + shift, Math.min(runs[r + 1], end) + shift)
    if (runs[r + 1] <= end) r += 2
    else m += 3
  }
  return carried.finish()
}

/** The same through the patch that `inverse` undoes, which is the form in which the history keeps patches. */
export function carryForward(runs: Runs, inverse: Patch): Runs {
  return inverse.kind === 'rewrite'
    ? runs
    : carry(runs, { ...inverse, remove: inverse.insert, insert: inverse.remove })
}

/** The points that were written by the patch that `inverse` undoes, as it left them. */
export const writtenBy = (inverse: Patch): Runs =>
  inverse.kind === 'rewrite' ? inverse.runs : inverse.remove
