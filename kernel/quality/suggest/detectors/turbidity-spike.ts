import { quantileInPlace } from '../../../engine/quantile'
import { HOUR } from '../days'
import type { Criteria, Fault } from '../fault'
import { eachRun, type Readings } from '../readings'
import { spikeReason } from './spike'

/** The water on each side is that of this long, and of no fewer or more readings than these. */
const SIDE = 2 * HOUR
const [FEWEST, MOST] = [3, 8]
/** Spikes come in crowds, so the water is the lower third of the readings beside one. */
const WATER = 1 / 3
/** Runoff tails off: each reading keeps at least this share of the one before, for this many readings. */
const [KEEPS, TAIL] = [0.4, 3]

/**
 * Weed, an animal or a bubble in the beam: readings many times those on both sides. It goes by ratio, and not by what
 * is usual, because a fouled sensor gives such spikes every day for weeks.
 */
export function turbiditySpikes(readings: Readings, criteria: Criteria): Fault[] {
  if (!criteria.quantity.optical) return []
  const { y, index, length, cadence } = readings
  const { ratio, turbid } = criteria.thresholds
  const reach = Math.max(FEWEST, Math.min(Math.round(SIDE / cadence), MOST))
  const side = (from: number, to: number): number =>
    quantileInPlace(y.slice(Math.max(0, from), to), WATER) || 0
  const waterAt = (i: number): number => Math.max(0, side(i - reach, i), side(i + 1, i + 1 + reach))
  const strengthAt = (i: number): number => {
    // A short cut, for the many readings that are not high enough above any before them.
    let lowest = y[i]
    for (let k = Math.max(0, i - reach); k < i; k++) if (y[k] < lowest) lowest = y[k]
    if (y[i] - lowest < turbid || y[i] < ratio * lowest) return 0
    const water = waterAt(i)
    return Math.min((y[i] - water) / turbid, y[i] / (ratio * water))
  }
  const tailsOff = (peak: number, water: number): boolean => {
    for (let i = peak + 1; i <= peak + TAIL; i++)
      if (!(y[i] < y[i - 1] && y[i] - water > KEEPS * (y[i - 1] - water))) return false
    return true
  }
  const found: Fault[] = []
  eachRun(
    length,
    (i) => strengthAt(i) >= 1,
    (first, last) => {
      let peak = first
      for (let i = first; i <= last; i++) if (y[i] > y[peak]) peak = i
      if (tailsOff(peak, Math.max(0, side(first - reach, first)))) return
      const rise = y[peak] - waterAt(peak)
      const reason = spikeReason(last - first + 1, rise, criteria)
      found.push({
        kind: 'spike',
        first: index[first],
        last: index[last],
        strength: strengthAt(peak),
        rise,
        reason,
      })
    },
  )
  return found
}
