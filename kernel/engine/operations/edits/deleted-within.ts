import { findFirstGreaterOrEqual } from '../../binary-search'
import { ADDED } from '../../series/rows'
import type { Runs } from '../../series/runs'
import type { Series, TimeSpan } from '../../series/series'

const [ABSENT, PRESENT, SELECTED, RETURNING] = [0, 1, 2, 3]

/** The spans of raw time that a run stands for: one for each stretch that has been shifted alike. */
function rawSpansOf({ columns: { x, source }, raw }: Series, start: number, end: number): TimeSpan[] {
  const shiftAt = (i: number): number => x[i] - raw.x[source[i]]
  // An added point goes with the readings beside it.
  let known = start
  while (known < end && source[known] === ADDED) known++
  if (known === end) known = source.subarray(0, start).findLastIndex((j) => j !== ADDED)
  let shift = known < 0 ? 0 : shiftAt(known)
  const spans: TimeSpan[] = []
  for (let i = start; i < end; i++) {
    if (source[i] === ADDED || shiftAt(i) === shift) continue
    spans.push([x[start] - shift, x[i - 1] - shift])
    ;[start, shift] = [i, shiftAt(i)]
  }
  return [...spans, [x[start] - shift, x[end - 1] - shift]]
}

/** The raw indices of the points that were deleted from among those of `runs`, wherever these have moved since. */
export function deletedWithin(series: Series, runs: Runs): number[] {
  const { raw } = series
  const { source } = series.columns
  const [first, end] = series.rawSpan
  const states = new Uint8Array(raw.x.length)
  for (let i = 0; i < source.length; i++) if (source[i] !== ADDED) states[source[i]] = PRESENT
  for (let r = 0; r < runs.length; r += 2) {
    for (let i = runs[r]; i < runs[r + 1]; i++) if (source[i] !== ADDED) states[source[i]] = SELECTED
    for (const [from, to] of rawSpansOf(series, runs[r], runs[r + 1]))
      for (let j = Math.max(first, findFirstGreaterOrEqual(raw.x, from)); j < end && raw.x[j] <= to; j++)
        if (states[j] === ABSENT) states[j] = RETURNING
  }
  const deleted: number[] = []
  for (let j = first, before = -1; j < end; j++) {
    if (states[j] === RETURNING) deleted.push(j)
    if (states[j] === ABSENT || states[j] === RETURNING) continue
    // Where a shift begins or ends, the points on either side are in different stretches.
    if (states[j] === SELECTED && states[before] === SELECTED)
      for (let k = before + 1; k < j; k++) if (states[k] === ABSENT) deleted.push(k)
    before = j
  }
  return deleted
}
