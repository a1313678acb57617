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
  /** For a run that holds copies of a row: the run, counted from 0, and its count and digest without them. */
  readonly distinct?: readonly (readonly [run: number, count: number, digest: number])[]
}

export const ANCHOR_WIDTH = 5

export function anchor(series: Series, { runs, order }: Selection): Anchors {
  const { x } = series.columns
  const digest = digester(series)
  const joined: number[] = []
  const repeats: [number, number][] = []
  const distinct: [number, number, number][] = []
  const anchors = new Float64Array((runs.length / 2) * ANCHOR_WIDTH)
  for (let r = 0, a = 0; r < runs.length; r += 2, a += ANCHOR_WIDTH) {
    const start = runs[r]
    const end = runs[r + 1]
    anchors[a] = x[start]
    anchors[a + 1] = x[end - 1]
    anchors[a + 2] = end - start
    anchors[a + 3] = start > 0 && x[start - 1] === x[start] ? start - findFirstGreaterOrEqual(x, x[start]) : 0
    anchors[a + 4] = digest(start, end)
    const originals = hasRepeats(x, start, end) && withoutCopies(series, start, end)
    if (originals && originals.count < end - start) distinct.push([r / 2, originals.count, originals.digest])
    if (r > 0 && allMissing(series, runs[r - 1], start)) joined.push(r / 2)
    if (end < x.length && x[end] === x[end - 1]) repeats.push([r / 2, repeatsAfter(x, end)])
  }
  return {
    runs: anchors,
    order,
    joined: runs.length > 2 ? joined : undefined,
    repeats: repeats.length > 0 ? repeats : undefined,
    distinct: distinct.length > 0 ? distinct : undefined,
  }
}

const repeatsAfter = (x: Float64Array, end: number): number => findLastLessOrEqual(x, x[end - 1]) + 1 - end

export function allMissing(series: Series, start: number, end: number): boolean {
  const { y } = series.columns
  while (start < end && series.isMissing(y[start])) start++
  return start === end
}

function hasRepeats(x: Float64Array, start: number, end: number): boolean {
  for (let i = start + 1; i < end; i++) if (x[i] === x[i - 1]) return true
  return false
}

/** The rows that do not repeat the time and raw value of an earlier one. `ranks` gives each row its original's place among them. */
function withoutCopies(
  series: Series,
  start: number,
  end: number,
): { count: number; digest: number; ranks: number[]; hasConflicts: boolean } {
  const { x } = series.columns
  const digestOf = digester(series)
  const ranks: number[] = []
  const atTime = new Map<number, number>()
  let [count, digest, times] = [0, 1, 0]
  for (let i = start; i < end; i++) {
    const isNewTime = i === start || x[i] !== x[i - 1]
    if (isNewTime) times++
    if (isNewTime && atTime.size > 0) atTime.clear()
    const row = isNewTime && x[i + 1] !== x[i] ? undefined : digestOf(i, i + 1)
    const original = row === undefined ? undefined : atTime.get(row)
    ranks.push(original ?? count)
    if (original !== undefined) continue
    if (row !== undefined) atTime.set(row, count)
    digest = digestOf(i, i + 1, digest)
    count++
  }
  return { count, digest, ranks, hasConflicts: count > times }
}

/** The time at which the raw data starts, after any shift of the clock. */
function startOfData({ columns: { x, source }, raw, rawSpan }: Series): number {
  const i = source.findIndex((row) => row !== ADDED)
  return i < 0 ? -Infinity : raw.x[rawSpan[0]] + (x[i] - raw.x[source[i]])
}

/**
 * Finds the anchored points in the series as it is now, with any copies of them. Those from before the data starts are
 * passed over. Throws, naming the span, if the others are not all there as they were.
 */
export function locate(
  series: Series,
  { runs: anchors, order, joined, repeats, distinct }: Anchors,
  isOnOwnData = false,
): Selection {
  const { x } = series.columns
  const digest = digester(series)
  const repeatsOf = new Map(repeats)
  const distinctOf = new Map(distinct?.map(([run, ...without]) => [run, without]))
  const builder = new RunsBuilder()
  const groups: number[] = []
  /** For each point found, its rank among those anchored. Until one is out of place, that is its own. */
  let ranks: number[] | undefined
  let [end, total, j, groupFrom, isGroupOpen] = [0, 0, 0, 0, false]
  let cutFrom: number | undefined
  for (let a = 0, run = 0; a < anchors.length; total += anchors[a + 2], a += ANCHOR_WIDTH, run++) {
    const from = anchors[a]
    const to = anchors[a + 1]
    const count = anchors[a + 2]
    const skip = anchors[a + 3]
    if (joined?.[j] === run) j++
    else [groupFrom, isGroupOpen] = [from, false]
    const before = end
    const start = findFirstGreaterOrEqual(x, from) + skip
    end = start + count
    const isInPlace =
      start >= before && x[start] === from && x[end - 1] === to && digest(start, end) === anchors[a + 4]
    const repeated = repeatsOf.get(run) ?? 0
    if (
      isInPlace &&
      ((isOnOwnData && repeated === 0) || repeated === (x[end] === to ? repeatsAfter(x, end) : 0))
    ) {
      if (ranks) for (let k = 0; k < count; k++) ranks.push(total + k)
    } else {
      ranks ??= Array.from({ length: total }, (_, k) => k)
      const dataStart = startOfData(series)
      end = to < dataStart ? before : findLastLessOrEqual(x, to) + 1
      if (to < dataStart) continue
      // One of several points at a time may have been chosen because of the others, as a duplicate is.
      if (isInPlace && repeated > 0)
        throw changedSpan(series, to, to, repeated + start + count - findFirstGreaterOrEqual(x, to))
      const now = withoutCopies(series, start, end)
      const [thenCount, thenDigest] = distinctOf.get(run) ?? [count, anchors[a + 4]]
      const isCut =
        from < dataStart &&
        groups.length === 0 &&
        x[end - 1] === to &&
        now.count < thenCount &&
        !now.hasConflicts
      const isCopied = now.count === thenCount && now.digest === thenDigest
      if (start < before || start >= end || skip + repeated > 0 || !(isCut || isCopied))
        throw changedSpan(series, from, to, count)
      for (const rank of now.ranks) ranks.push(thenCount === count ? total + count - now.count + rank : NaN)
    }
    builder.add(start, end)
    if (groups.length === 0 && groupFrom < x[start]) cutFrom = groupFrom
    if (isGroupOpen) groups[groups.length - 1] = end
    else groups.push(start, end)
    isGroupOpen = true
  }
  const selection = { runs: builder.finish(), groups: joined && Uint32Array.from(groups), cutFrom }
  if (!ranks) return { ...selection, order }
  const placeOfRank: number[] = []
  order?.forEach((rank, place) => (placeOfRank[rank] = place))
  return {
    ...selection,
    listed: { count: total, places: order ? ranks.map((rank) => placeOfRank[rank] ?? NaN) : ranks },
  }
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
function digester(series: Series): (start: number, end: number, hash?: number) => number {
  const { x, source } = series.columns
  const rawValues = series.raw.y
  const timeWords = wordsOf(x)
  const value = new Float32Array(1)
  const valueWord = new Int32Array(value.buffer)
  return (start, end, hash = 1) => {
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
