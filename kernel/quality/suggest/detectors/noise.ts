import type { Finding, Setting } from '../finding'
import type { Breaks } from '../jumps'
import { medianOf } from '../quantile'
import type { Readings } from '../readings'

/** A burst has at least this many zigzags, and ends after this many readings without one. */
const FEWEST = 8
const LULL = 8
/** Pure noise turns at two readings in three. Water, however wild, turns far less often. */
const TURNING = 0.55

/** A stretch that zigzags from one reading to the next, by more than a usual day ever leaps. */
export function noiseBursts(
  readings: Readings,
  { yardstick }: Breaks,
  { thresholds, amount }: Setting,
): Finding[] {
  const { y, index, length } = readings
  const zigzag = (i: number): number => {
    const [into, out] = [y[i] - y[i - 1], y[i + 1] - y[i]]
    return into * out < 0 ? Math.min(Math.abs(into), Math.abs(out)) : 0
  }
  const found: Finding[] = []
  let first = 0
  let last = 0
  let count = 0
  const close = (): void => {
    if (count < FEWEST) return
    let turns = 0
    for (let i = first; i <= last; i++) if (zigzag(i) > 0) turns++
    const size = medianOf(first, last + 1, (i) => zigzag(i) || NaN)
    const strength = size / (thresholds.noise * yardstick(first))
    if (turns < TURNING * (last - first + 1) || strength < 1) return
    const reason = `Noisy: zigzags by about ${amount(size)} from one reading to the next`
    found.push({ kind: 'noise', first: index[first], last: index[last], strength, reason })
  }
  for (let i = 1; i < length - 1; i++) {
    const size = zigzag(i)
    if (size === 0 || size <= thresholds.noise * yardstick(i)) continue
    if (count === 0 || i - last > LULL) {
      close()
      first = i
      count = 0
    }
    last = i
    count++
  }
  close()
  return found
}
