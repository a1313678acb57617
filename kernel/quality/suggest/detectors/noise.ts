import type { Fault, Criteria } from '../fault'
import type { Breaks } from '../jumps'
import { medianOf } from '../sample'
import type { Readings } from '../readings'

/** A burst has at least this many zigzags, and ends after this many readings without one. */
const FEWEST = 6
const LULL = 8
/** Pure noise turns at two readings in three. Water, however wild, turns far less often. */
const TURNING = 0.45
/** A level this many zigzags above the one before is runoff. */
const LIFTED = 2

/** A stretch that zigzags from one reading to the next, by more than a usual day ever leaps. */
export function noiseBursts(
  readings: Readings,
  { days, usualBreak }: Breaks,
  { quantity, thresholds, amount }: Criteria,
): Fault[] {
  const { y, index, length } = readings
  const zigzag = (i: number): number => {
    const into = y[i] - y[i - 1]
    const out = y[i + 1] - y[i]
    return into * out < 0 ? Math.min(Math.abs(into), Math.abs(out)) : 0
  }
  const found: Fault[] = []
  let first = 0
  let last = 0
  let count = 0
  const close = (): void => {
    if (count < FEWEST) return
    let turns = 0
    for (let i = first; i <= last; i++) if (zigzag(i) > 0) turns++
    const size = medianOf(first, last + 1, (i) => zigzag(i) || NaN)
    const strength = size / (thresholds.noise * usualBreak(first))
    if (turns < TURNING * (last - first + 1) || strength < 1) return
    // Runoff is patchy too, but it lifts the level by more than it shakes it.
    const level = medianOf(first, last + 1, (i) => y[i])
    const lift = level - medianOf(Math.max(0, first - 2 * LULL), first, (i) => y[i])
    if (quantity.pulses && (lift > LIFTED * size || 2 * size < (quantity.scatter ?? 0) * level)) return
    const reason = `Noisy: zigzags by about ${amount(size)} from one reading to the next`
    found.push({ kind: 'noise', first: index[first], last: index[last], strength, rise: size, reason })
  }
  for (const [start, end] of days.spans) {
    const least = thresholds.noise * usualBreak((start + end) >> 1)
    for (let i = Math.max(1, start); i < Math.min(end, length - 1); i++) {
      if (Math.abs(y[i] - y[i - 1]) <= least || zigzag(i) <= least) continue
      if (count === 0 || i - last > LULL) {
        close()
        first = i
        count = 0
      }
      last = i
      count++
    }
  }
  close()
  return found
}
