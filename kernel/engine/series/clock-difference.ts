/** Tells a copy of a series that was read in another zone. */
import { findFirstGreaterOrEqual } from '../binary-search'
import { counted } from '../wording'
import type { RawData } from './raw-data'

type Readings = Pick<RawData, 'x' | 'y'>

const HOUR = 3_600_000
const SHIFTS = Array.from({ length: 28 }, (_, k) => (k % 2 ? -1 : 1) * (1 + (k >> 1)))
const MOST_COMPARED = 500

/**
 * By how many whole hours the clock of `other` seems to be out, such as "7 hours ahead". That is where, set back by so
 * much, most of its values are those of `known`, and twice as many as they are now.
 */
export function clockDifference(
  known: Readings,
  other: Readings,
  isMissing: (value: number) => boolean,
): string | undefined {
  const [start, end] = [known.x[0] - 14 * HOUR, known.x[known.x.length - 1] + 14 * HOUR].map((time) =>
    findFirstGreaterOrEqual(other.x, time),
  )
  function agreement(hours: number): number {
    const agreed: number[] = []
    let pairs = 0
    for (let k = start; k < end; k += Math.ceil((end - start) / MOST_COMPARED)) {
      const time = other.x[k] - hours * HOUR
      const i = findFirstGreaterOrEqual(known.x, time)
      if (known.x[i] !== time || isMissing(known.y[i]) || isMissing(other.y[k])) continue
      pairs++
      if (known.y[i] === other.y[k]) agreed.push(known.y[i])
    }
    // A flat line agrees with itself at any time.
    return new Set(agreed).size >= 4 ? agreed.length / pairs : 0
  }
  const shares = SHIFTS.map(agreement)
  const best = Math.max(...shares)
  if (best <= Math.max(0.5, 2 * agreement(0))) return undefined
  const hours = SHIFTS[shares.indexOf(best)]
  return `${counted(Math.abs(hours), 'hour')} ${hours > 0 ? 'ahead' : 'behind'}`
}
