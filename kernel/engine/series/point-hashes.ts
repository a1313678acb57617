/** What a series holds, or what an edit wrote, as a hash for each time. Scripts store digests of these, so they can never change. */
import { findFirstGreaterOrEqual } from '../binary-search'
import { mix } from './hash'
import type { Patch } from './patch'
import { ADDED, pick, sortingOrder } from './rows'
import { countOf, NO_RUNS } from './runs'
import type { Series } from './series'

/**
 * Times are whole milliseconds, rising. They are the times that the points have in the raw data, so that a clock shift
 * cannot carry new data into the span already seen. A row that repeats another counts for nothing.
 */
export interface PointHashes {
  readonly times: Float64Array
  readonly hashes: Int32Array
}

const DELETED = 0x5bd1e995
/** So many rows of one time are looked through for a copy. */
const MOST_REPEATS = 64

const float = new Float64Array(1)
const words = new Int32Array(float.buffer)

export function mixNumber(hash: number, value: number): number {
  if (value !== value) return mix(hash, -1)
  float[0] = value + 0
  return mix(mix(hash, words[0]), words[1])
}

/** All missing values count alike, so a file's no-data code and the NaN that pandas makes of it are the same data. */
const mixValue = (series: Series, hash: number, value: number): number =>
  mixNumber(hash, series.isMissing(value) ? NaN : value)

/** Sorts by time, and sums the different hashes of each time. It reuses the arrays. */
function byTime(givenTimes: Float64Array, givenHashes: Int32Array): PointHashes {
  const order = sortingOrder(givenTimes)
  const times = order ? pick(givenTimes, order) : givenTimes
  const hashes = order ? pick(givenHashes, order) : givenHashes
  let count = 0
  for (let start = 0, end = 1; start < times.length; start = end++) {
    while (end < times.length && times[end] === times[start]) end++
    let sum = hashes[start]
    if (end - start > 1) sum = [...new Set(hashes.subarray(start, end))].reduce((a, b) => (a + b) | 0)
    times[count] = times[start]
    hashes[count++] = sum
  }
  return { times: times.subarray(0, count), hashes: hashes.subarray(0, count) }
}

/** The raw values inside the window. */
export function hashRawData(series: Series): PointHashes {
  const { x, y } = series.raw
  const [start, end] = series.rawSpan
  const times = new Float64Array(end - start)
  const hashes = new Int32Array(end - start)
  for (let i = start; i < end; i++) {
    times[i - start] = Math.floor(x[i])
    hashes[i - start] = mixValue(series, 1, y[i])
  }
  return byTime(times, hashes)
}

/** The raw time of a point at index `at`. One that was added is taken to have moved with the reading before it. */
function rawTimeFinder({ columns, raw }: Series): (time: number, source: number, at: number) => number {
  let [searched, shift] = [0, 0]
  return (time, source, at) => {
    if (source !== ADDED) return Math.floor(raw.x[source])
    if (at < searched) [searched, shift] = [0, 0]
    let i = at - 1
    while (i >= searched && columns.source[i] === ADDED) i--
    if (i >= searched) shift = columns.x[i] - raw.x[columns.source[i]]
    searched = at
    return Math.floor(time - shift)
  }
}

/** What the edit that has just been applied wrote, given the patch that takes it back. */
export function hashWritten(series: Series, inverse: Patch): PointHashes {
  const { x, y, quality, tags, source } = series.columns
  const isSplice = inverse.kind === 'splice'
  // An approval writes nothing, but vouches for all that its points hold.
  const isWhole = isSplice || !!inverse.approvals
  const [hasY, hasQuality, hasTags] = isWhole
    ? [true, true, true]
    : [inverse.y, inverse.quality, inverse.tags]
  const runs = isSplice ? inverse.remove : hasY || hasQuality || hasTags ? inverse.runs : NO_RUNS
  const rawTimeOf = rawTimeFinder(series)
  let times = new Float64Array(countOf(runs) + (isSplice ? inverse.rows.x.length : 0))
  let hashes = new Int32Array(times.length)
  let count = 0
  function add(time: number, hash: number): void {
    if (count === times.length) {
      const [oldTimes, oldHashes] = [times, hashes]
      ;(times = new Float64Array(2 * count)).set(oldTimes)
      ;(hashes = new Int32Array(2 * count)).set(oldHashes)
    }
    times[count] = time
    hashes[count++] = hash
  }
  function hashAt(i: number): number {
    let hash = mixNumber(1, x[i])
    if (hasY) hash = mixValue(series, hash, y[i])
    if (hasQuality) hash = mix(hash, quality[i])
    return hasTags ? mix(hash, series.qualifiers.hashes[tags[i]]) : hash
  }
  /** A copy that the edit missed makes its result another. */
  function addCopies(of: number, direction: 1 | -1): void {
    for (let k = 1, i = of + direction; k <= MOST_REPEATS && x[i] === x[of]; k++, i += direction)
      if (series.raw.x[source[i]] === series.raw.x[source[of]]) add(rawTimeOf(x[i], source[i], i), hashAt(i))
  }

  for (let r = 0; r < runs.length; r += 2) {
    if (!isSplice) addCopies(runs[r], -1)
    for (let i = runs[r], end = runs[r + 1]; i < end; i++) add(rawTimeOf(x[i], source[i], i), hashAt(i))
    if (!isSplice) addCopies(runs[r + 1] - 1, 1)
  }
  if (isSplice) {
    const { rows } = inverse
    for (let k = 0, at = 0; k < rows.x.length; k++) {
      if (x[at] < rows.x[k]) at = x[at + 1] >= rows.x[k] ? at + 1 : findFirstGreaterOrEqual(x, rows.x[k])
      let hash: number | undefined = DELETED
      for (let i = at; i < at + MOST_REPEATS && x[i] === rows.x[k] && hash !== undefined; i++)
        if (series.raw.x[source[i]] === series.raw.x[rows.source[k]]) {
          // Deleting one of two copies changes nothing. Of two that disagree, it matters which went.
          const gone = mixValue(series, DELETED, rows.y[k])
          hash = gone === mixValue(series, DELETED, y[i]) ? undefined : gone
        }
      if (hash !== undefined) add(rawTimeOf(rows.x[k], rows.source[k], at), hash)
    }
  }
  return byTime(times.subarray(0, count), hashes.subarray(0, count))
}
