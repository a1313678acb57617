/** Reads one record at the times of another. */
import { Validity, validityOf } from '../engine/quality-code'
import type { Series } from '../engine/series/series'
import { usualSteps } from '../engine/summary/usual-step'

/** Verdicts from best to worst. A point that nobody has judged cannot make another okay. */
export const VERDICTS = [Validity.OKAY, 0, Validity.QUESTIONABLE, Validity.REJECTED, Validity.MISSING]
export const MISSING_RANK = VERDICTS.length - 1

/** A value for each time, and the place of its verdict in `VERDICTS`. A missing value is NaN. */
export interface Aligned {
  values: Float64Array
  ranks: Uint8Array
}

/** The current points of a series, with every kind of missing value as NaN. */
export function readingsOf(series: Series): Aligned {
  const { y, quality, length } = series.columns
  const [values, ranks] = [new Float64Array(length), new Uint8Array(length)]
  for (let i = 0; i < length; i++) {
    ranks[i] = series.isMissing(y[i]) ? MISSING_RANK : VERDICTS.indexOf(validityOf(quality[i]))
    values[i] = ranks[i] === MISSING_RANK ? NaN : y[i]
  }
  return { values, ranks }
}

/**
 * A series at the given times, which are in order. Between two readings up to `maxGap` apart it is interpolated, and
 * takes the worse of their verdicts. With no `maxGap`, that is between readings with none lost in between.
 */
export function alignedTo(times: Float64Array, series: Series, maxGap?: number): Aligned {
  const { x, length } = series.columns
  const own = readingsOf(series)
  const stepsAt = usualSteps(series.raw.x.length > 1 ? series.raw.x : x)
  const values = new Float64Array(times.length).fill(NaN)
  const ranks = new Uint8Array(times.length).fill(MISSING_RANK)
  // The readings with a value that lie before the time, and at or after it.
  let [before, after] = [-1, 0]
  // The point at the time. Where both series repeat a time, the repeats are paired in order.
  let at = 0
  for (let i = 0; i < times.length; i++) {
    const time = times[i]
    if (time === times[i - 1] && x[at + 1] === time) at++
    else while (x[at] < time) at++
    for (; after < length && (x[after] < time || own.ranks[after] === MISSING_RANK); after++)
      if (own.ranks[after] !== MISSING_RANK) before = after
    if (x[after] === time) {
      const j = own.ranks[at] === MISSING_RANK ? after : at
      values[i] = own.values[j]
      ranks[i] = own.ranks[j]
    } else if (before >= 0 && after < length) {
      const gap = x[after] - x[before]
      if (gap > (maxGap ?? 1.5 * Math.max(...stepsAt(time)))) continue
      values[i] = own.values[before] + ((own.values[after] - own.values[before]) * (time - x[before])) / gap
      ranks[i] = Math.max(own.ranks[before], own.ranks[after])
    }
  }
  return { values, ranks }
}
