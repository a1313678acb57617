import { findFirstGreaterOrEqual, findLastLessOrEqual } from '../../../kernel/engine/binary-search'

/** The first and last index of each run of `length` that passes `test`. */
export function runsOf(length, test) {
  const runs = []
  for (let i = 0; i < length; i++)
    if (test(i)) {
      if (runs.at(-1)?.[1] === i - 1) runs.at(-1)[1] = i
      else runs.push([i, i])
    }
  return runs
}

/** The first and last row of each suggestion. */
export const rowsOf = ({ dataX }, suggestions) =>
  suggestions.map(({ start, end }) => [
    findFirstGreaterOrEqual(dataX, start),
    findLastLessOrEqual(dataX, end),
  ])

/**
 * An event is a run of rows labelled 1. It is found if a span comes within one row of it, and a span near no event is
 * false. Rows labelled 0 are the unqualified points.
 */
export function tally(labels, spans) {
  const covers = new Uint8Array(labels.length)
  for (const [first, last] of spans) covers.fill(1, first, last + 1)
  const near = (marks, [first, last]) => marks.subarray(Math.max(0, first - 1), last + 2).includes(1)
  const events = runsOf(labels.length, (i) => labels[i] === 1)
  const found = events.filter((event) => near(covers, event)).length
  let [unqualified, covered] = [0, 0]
  labels.forEach((label, i) => {
    if (label !== 0) return
    unqualified++
    covered += covers[i]
  })
  const wrong = spans.filter((span) => !near(labels, span)).length
  return { found, missed: events.length - found, false: wrong, unqualified, covered }
}

/** The tally of a labelled series for what `find` suggests on it. */
export const tallyOf = (series, find) => tally(series.labels, rowsOf(series.record, find(series)))

/** Pools tallies, and adds F2 and the share of unqualified points that are covered. */
export function scoreOf(tallies) {
  const sum = (name) => tallies.reduce((total, counts) => total + counts[name], 0)
  const [found, missed, wrong] = ['found', 'missed', 'false'].map(sum)
  const f2 = (5 * found) / (5 * found + 4 * missed + wrong)
  return { found, missed, false: wrong, f2, coverage: sum('covered') / sum('unqualified') }
}
