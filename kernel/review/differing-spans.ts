/** Where two results of the same raw data differ. */
import { findLastLessOrEqual } from '../engine/binary-search'
import { Validity, validityOf } from '../engine/quality-code'
import type { Series } from '../engine/series/series'

/** A point that two results do not agree on. */
export interface DifferingPoint {
  /** Its raw index. An added point lies half-way between two. */
  place: number
  time: number
  /** In each result. NaN where it is missing or absent. */
  values: [number, number]
  /** What each result made of it, such as "deleted" or "changed, questionable". */
  states: [string, string]
}

const VERDICTS: Record<number, string> = {
  [Validity.QUESTIONABLE]: 'questionable',
  [Validity.REJECTED]: 'rejected',
}

/** Two ways to the same number may differ in the last bits. */
const ROUNDING = 1e-12

const valueAt = (series: Series, index: number): number =>
  index < 0 || series.isMissing(series.columns.y[index]) ? NaN : series.columns.y[index]

/** A value that is fit to use is the same whether anyone has said so or not. */
function flagsAt({ columns, qualifiers }: Series, index: number): string[] {
  const verdict = VERDICTS[validityOf(columns.quality[index])]
  return [...(verdict ? [verdict] : []), ...qualifiers.sets[columns.tags[index]].map((text) => `"${text}"`)]
}

function stateAt(series: Series, index: number, isAdded: boolean): string {
  if (index < 0) return isAdded ? 'not added' : 'deleted'
  const { x, y, source } = series.columns
  const { raw } = series
  const untouched = !isAdded && Object.is(y[index], series.stored(raw.y[source[index]]))
  const value = series.isMissing(y[index]) ? 'missing' : untouched ? 'as measured' : 'changed'
  const moved = !isAdded && x[index] !== raw.x[source[index]]
  return [isAdded ? 'added' : value, ...(moved ? ['moved'] : []), ...flagsAt(series, index)].join(', ')
}

/** Each raw point's index in a result, or -1, and the added points by time and rank at that time. */
function indexed({ raw, columns: { x, source } }: Series): { ofRaw: Int32Array; added: Map<string, number> } {
  const ofRaw = new Int32Array(raw.x.length).fill(-1)
  const added = new Map<string, number>()
  for (let i = 0, rank = 0; i < source.length; i++) {
    if (x[i] !== x[i - 1]) rank = 0
    if (source[i] >= 0) ofRaw[source[i]] = i
    else added.set(`${x[i]} ${rank++}`, i)
  }
  return { ofRaw, added }
}

/** In time order. Values that lie within `tolerance` of each other count as the same. */
export function differingPoints(one: Series, other: Series, tolerance: number): DifferingPoint[] {
  const points: DifferingPoint[] = []
  const times = one.raw.x
  function compare(i: number, j: number, place: number, time: number): void {
    const [a, b] = [valueAt(one, i), valueAt(other, j)]
    if (i < 0 && j < 0) return
    if (
      i >= 0 &&
      j >= 0 &&
      one.columns.x[i] === other.columns.x[j] &&
      (Object.is(a, b) || Math.abs(a - b) <= tolerance + ROUNDING * Math.min(Math.abs(a), Math.abs(b))) &&
      flagsAt(one, i).join() === flagsAt(other, j).join()
    )
      return
    const isAdded = !Number.isInteger(place)
    points.push({
      place,
      time,
      values: [a, b],
      states: [stateAt(one, i, isAdded), stateAt(other, j, isAdded)],
    })
  }
  const [first, second] = [indexed(one), indexed(other)]
  for (let k = 0; k < times.length; k++) compare(first.ofRaw[k], second.ofRaw[k], k, times[k])
  for (const key of new Set([...first.added.keys(), ...second.added.keys()])) {
    const time = parseFloat(key)
    compare(
      first.added.get(key) ?? -1,
      second.added.get(key) ?? -1,
      findLastLessOrEqual(times, time) + 0.5,
      time,
    )
  }
  return points.sort((a, b) => a.place - b.place || a.time - b.time)
}

/** The points, cut wherever the results agree on a reading between two, or differ in another way. */
export function spansOf(points: readonly DifferingPoint[]): DifferingPoint[][] {
  const spans: DifferingPoint[][] = []
  points.forEach((point, k) => {
    const before = points[k - 1]
    const goesOn =
      before &&
      Math.floor(before.place) + 1 >= point.place &&
      before.states.every((state, side) => state === point.states[side])
    if (goesOn) spans[spans.length - 1].push(point)
    else spans.push([point])
  })
  return spans
}
