/** Water changes smoothly, and faults begin and end between one reading and the next. This finds those breaks. */
import { quantile } from '../../engine/quantile'
import { Days } from './days'
import { type Criteria, FAINT } from './fault'
import type { Readings } from './readings'

/** How many changes on each side of a fault must be calm. */
const FLANK = 4
/** A fault stands out from its flanks by this factor. The steepest part of a storm does not. */
const STANDS_OUT = 3
/** Where runoff sends the values up, the first flush can be as sudden as a fault. Only its tail gives it away. */
const STANDS_OUT_OF_RUNOFF = 10

/** A spike that stands out by this factor is never usual, even if the sensor gives one every hour. */
const NEVER_USUAL = 10
export const WIDEST_SPIKE = 3

export interface Jump {
  /** The reading after the jump. */
  readonly at: number
  /** The part of the change that the trend does not explain. */
  readonly rise: number
  /** As a multiple of the least that counts as a jump. */
  readonly strength: number
}

export interface Breaks {
  readonly days: Days
  /**
   * The largest unexplained change of a usual day, near a reading. Clouds, storm drains and sensor noise all set it, so
   * a series that often leaps by nature needs a larger leap to be suspect.
   */
  usualBreak(reading: number): number

  /** In order, the faint ones too. */
  readonly jumps: readonly Jump[]
  /** Whether a fault of this height, made of the changes `from` to `to`, has calm water on both sides. */
  standsOut(height: number, from: number, to?: number): boolean
}

/** How many of the intervals around it fit between reading `i` and the one before: 1, except across a gap. */
export function stretchAt({ x, length, cadence }: Readings, i: number): number {
  const before = i > 1 ? x[i - 1] - x[i - 2] : 0
  const after = i + 1 < length ? x[i + 1] - x[i] : 0
  // One extra reading, as a logger takes when the water rises, does not make a gap of the interval beside it.
  const usual = Math.max(
    Math.min(before || after, after || before),
    Math.min(Math.max(before, after), cadence),
  )
  return usual > 0 ? Math.max(1, (x[i] - x[i - 1]) / usual) : 1
}

/** The change per reading around `i`: the median of the two changes before it and the two after. */
function trendAt({ y, length }: Readings, i: number): number {
  const a = i > 2 ? y[i - 2] - y[i - 3] : 0
  const b = i > 1 ? y[i - 1] - y[i - 2] : 0
  const c = i + 1 < length ? y[i + 1] - y[i] : b
  const d = i + 2 < length ? y[i + 2] - y[i + 1] : a
  if (i <= 2) return (c + d) / 2
  return (Math.max(Math.min(a, b), Math.min(c, d)) + Math.min(Math.max(a, b), Math.max(c, d))) / 2
}

/** The part of the change into reading `i` that the trend does not explain. */
const riseAt = (readings: Readings, i: number, stretch = 1): number =>
  readings.y[i] - readings.y[i - 1] - trendAt(readings, i) * stretch

/** Whether the change into `i` is within `limit` of three of the four around it, and so of their median. */
function isNearTrend(y: Float64Array, i: number, limit: number): boolean {
  const change = y[i] - y[i - 1]
  return (
    Math.abs(y[i - 1] - y[i - 2] - change) <= limit &&
    Math.abs(y[i + 1] - y[i] - change) <= limit &&
    Math.abs(y[i + 2] - y[i + 1] - change) <= limit
  )
}

/** The largest unexplained change just before change `from` and just after change `to`. */
export function unrestAround(readings: Readings, from: number, to: number): number {
  const { y, length } = readings
  const [start, end] = [Math.max(1, from - FLANK), Math.min(length - 1, to + FLANK)]
  const changes: number[] = []
  for (let i = start; i <= end; i = i === from - 1 ? to + 1 : i + 1)
    if (i < from || i > to) changes.push((y[i] - y[i - 1]) / stretchAt(readings, i))
  if (changes.length === 0) return Infinity
  changes.sort((a, b) => a - b)
  const trend = quantile(changes, 0.5)
  return Math.max(trend - changes[0], changes[changes.length - 1] - trend)
}

/** Whether the change into `i`, a break of this size, is undone by one close by, with very calm water on both sides. */
function edgesLoneSpike(readings: Readings, i: number, size: number): boolean {
  const { y, length, resolution } = readings
  const calm = size / NEVER_USUAL
  if (calm < resolution) return false
  for (let other = i - WIDEST_SPIKE; other <= i + WIDEST_SPIKE; other++) {
    const from = Math.min(i, other)
    const to = Math.max(i, other)
    if (from < 1 || to >= length || Math.abs(y[to] - y[from - 1]) > size / 2) continue
    if (from < to && unrestAround(readings, from, to) <= calm) return true
  }
  return false
}

export function breaksOf(readings: Readings, { thresholds, quantity }: Criteria): Breaks {
  const { y, length, resolution } = readings
  const { scatter = 0 } = quantity
  const days = new Days(readings)
  const usualBreak = days.usual((start, end) => {
    let most = resolution
    for (let i = Math.max(1, start); i < end; i++) {
      // Only a short cut, for the many readings that cannot be the day's largest break.
      if (i > 2 && i + 2 < length && isNearTrend(y, i, most)) continue
      const size = Math.abs(riseAt(readings, i))
      if (size > most && !edgesLoneSpike(readings, i, size)) most = size
    }
    return most
  })
  const jumps: Jump[] = []
  for (const [start, end] of days.spans) {
    const least = thresholds.jump * usualBreak((start + end) >> 1)
    for (let at = Math.max(1, start); at < end; at++) {
      // A reading that stays put beside a jump has not jumped, whatever the trend says.
      const change = Math.abs(y[at] - y[at - 1])
      if (change < (FAINT * least) / 2 || change < scatter * Math.min(y[at], y[at - 1])) continue
      const stretch = stretchAt(readings, at)
      const rise = riseAt(readings, at, stretch)
      const strength = Math.abs(rise) / (least * stretch)
      if (strength >= FAINT) jumps.push({ at, rise, strength })
    }
  }
  const standsOut = (height: number, from: number, to = from): boolean => {
    const unrest = unrestAround(readings, from, to)
    const couldBeRunoff = quantity.pulses && height > 0 && unrest > usualBreak(from)
    return Math.abs(height) >= (couldBeRunoff ? STANDS_OUT_OF_RUNOFF : STANDS_OUT) * unrest
  }

  return { days, usualBreak, jumps, standsOut }
}
