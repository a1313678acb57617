import { findFirstGreaterOrEqual, findLastLessOrEqual } from '../binary-search'
import { formatSpan } from '../time'
import { counted } from '../wording'
import { mix, wordsOf } from './hash'
import { ADDED } from './rows'
import { RunsBuilder } from './runs'
import type { Selection } from './selection'
import type { Series } from './series'

/** A selection in terms that outlive its indices. */
export interface Anchors {
  /**
   * Five numbers a run: its first time, its last time, its count, how many points share its first time but come
   * before it, and a digest of its points.
   */
  readonly runs: Float64Array
  readonly order?: readonly number[]
  /** The runs, counted from 0, that only missing points parted from the run before. Without it, the data decides. */
  readonly joined?: readonly number[]
  /** For a run whose last time has more points after it: the run, counted from 0, and how many. */
  readonly repeats?: readonly (readonly [run: number, count: number])[]
}

export const ANCHOR_WIDTH = 5

export function anchor(series: Series, { runs, order }: Selection): Anchors {
  const { x } = series.columns
  const digest = digester(series)
  const joined: number[] = []
  const repeats: [number, number][] = []
  const anchors = new Float64Array((runs.length / 2) * ANCHOR_WIDTH)
  for (let r = 0, a = 0; r < runs.length; r += 2, a += ANCHOR_WIDTH) {
    const start = runs[r]
    const end = runs[r + 1]
    anchors[a] = x[start]
    anchors[a + 1] = x[end - 1]
    anchors[a + 2] = end - start
    anchors[a + 3] = start > 0 && x[start - 1] === x[start] ? start - findFirstGreaterOrEqual(x, x[start]) : 0
    anchors[a + 4] = digest(start, end)
    if (r > 0 && allMissing(series, runs[r - 1], start)) joined.push(r / 2)
    if (end < x.length && x[end] === x[end - 1]) repeats.push([r / 2, repeatsAfter(x, end)])
  }
  return {
    runs: anchors,
    order,
    joined: runs.length > 2 ? joined : undefined,
    repeats: repeats.length > 0 ? repeats : undefined,
  }
}

const repeatsAfter = (x: Float64Array, end: number): number => findLastLessOrEqual(x, x[end - 1]) + 1 - end

export function allMissing(series: Series, start: number, end: number): boolean {
  const { y } = series.columns
  while (start < end && series.isMissing(y[start])) start++
  return start === end
}

/** Finds the anchored points in the series as it is now. Throws, naming the span, if they are not all there. */
export function locate(series: Series, { runs: anchors, order, joined, repeats }: Anchors): Selection {
  const { x } = series.columns
  const digest = digester(series)
  const repeatsOf = new Map(repeats)
  const builder = new RunsBuilder()
  const groups = new Uint32Array(2 * (anchors.length / ANCHOR_WIDTH - (joined?.length ?? 0)))
  let end = 0
  for (let a = 0, g = 0, j = 0; a < anchors.length; a += ANCHOR_WIDTH) {
    const from = anchors[a]
    const to = anchors[a + 1]
    const count = anchors[a + 2]
    const start = findFirstGreaterOrEqual(x, from) + anchors[a + 3]
    const inPlace = start >= end && x[start] === from && x[start + count - 1] === to
    end = start + count
    if (!inPlace || digest(start, end) !== anchors[a + 4]) throw changedSpan(series, from, to, count)
    // One of several points at a time may have been chosen because of the others, as a duplicate is.
    const repeated = repeatsOf.get(a / ANCHOR_WIDTH)
    if (repeated !== undefined && repeated !== repeatsAfter(x, end))
      throw changedSpan(series, to, to, repeated + end - findFirstGreaterOrEqual(x, to))
    builder.add(start, end)
    if (joined?.[j] === a / ANCHOR_WIDTH) j++
    else groups[(g += 2) - 2] = start
    groups[g - 1] = end
  }
  return { runs: builder.finish(), order, groups: joined && groups }
}

function changedSpan(series: Series, from: number, to: number, count: number): Error {
  const { timeZone } = series.settings
  const [start, end] = series.indexSpan([from, to])
  const now =
    end - start === count ? 'their times or raw values have changed' : `now holds ${counted(end - start)}`
  return new Error(
    `The span ${formatSpan(from, to, timeZone)} (${timeZone}) held ${counted(count)} when it was selected, and ${now}. Select them again.`,
  )
}

/**
 * Digests times and *raw* values, so that a revised source fails the step but a changed earlier step does not.
 * Values count to float32 precision, and all missing values alike, so the dialect and the file format do not matter.
 */
function digester(series: Series): (start: number, end: number) => number {
  const { x, source } = series.columns
  const rawValues = series.raw.y
  const timeWords = wordsOf(x)
  const value = new Float32Array(1)
  const valueWord = new Int32Array(value.buffer)
  return (start, end) => {
    let hash = 1
    for (let i = start; i < end; i++) {
      const raw = source[i] === ADDED ? NaN : series.stored(rawValues[source[i]])
      value[0] = raw + 0
      hash = mix(
        mix(mix(hash, timeWords[2 * i]), timeWords[2 * i + 1]),
        series.isMissing(raw) ? -1 : valueWord[0],
      )
    }
    return hash >>> 0
  }
}
