import { quantile } from '../../../engine/quantile'
import { CERTAIN, type Fault } from '../fault'
import { eachLevel, type Readings } from '../readings'

/** What loggers write when they have no reading, with either sign. The last three are the ends of 16-bit integers. */
const CODES = new Set([
  99, 99.9, 99.99, 999, 999.9, 999.99, 6999, 7999, 8888, 9999, 9999.9, 9999.99, 88888, 99999, 999999, 32767,
  32768, 65535,
])
/** No measurement of water is this large. It takes in infinity, and the fill values of float32 and NetCDF. */
const ABSURD = 1e15
/** A code is reached by a change this many times those that lead up to it. */
const LEAP = 10
const APPROACH = 8

const looksLikeCode = (value: number): boolean => {
  const size = Math.abs(value)
  // Rounded, so that a code stored as float32 still matches.
  return size === 0 || (size >= 99 && CODES.has(Math.round(size * 1000) / 1000))
}

/** Whether the readings that lead away from `edge` in `direction` are far from its value. Undefined if there are none. */
function leaps({ y, length, resolution }: Readings, edge: number, direction: 1 | -1): boolean | undefined {
  const near = edge + direction
  if (near < 0 || near >= length) return undefined
  const changes = [resolution]
  for (
    let k = 1, i = near;
    k <= APPROACH && i + direction >= 0 && i + direction < length;
    k++, i += direction
  )
    // A code that keeps coming back is no part of how the water moves.
    if (y[i] !== y[edge] && y[i + direction] !== y[edge]) changes.push(Math.abs(y[i + direction] - y[i]))
  changes.sort((a, b) => a - b)
  return Math.abs(y[near] - y[edge]) > LEAP * Math.max(resolution, quantile(changes, 0.5, 'nearest'))
}

/** A logger's code, or an exact zero, that the water did not come to by itself. */
export function errorCodes(readings: Readings): Fault[] {
  const { y, index, low, median } = readings
  const found: Fault[] = []
  eachLevel(readings, (first, last) => {
    const value = y[first]
    if (Math.abs(value) < ABSURD) {
      if (!looksLikeCode(value)) return
      // Zero is at home in rainfall, in the flow of a dry creek, and in the turbidity of clear water.
      if (value === 0 && Math.abs(median) <= LEAP * readings.resolution && low <= 0) return
      const sides = [leaps(readings, first, -1), leaps(readings, last, 1)]
      const remote = Math.abs(value) > LEAP * Math.abs(median) && Math.abs(value) > 1000 && last > first
      if (!remote && (sides.includes(false) || !sides.includes(true))) return
    }
    const reason =
      value === 0
        ? 'Drops to exactly 0, as a logger reads when its sensor does not answer'
        : `Reads ${Math.abs(value) === Number.MAX_VALUE ? value * Infinity : value}, a logger's error code`
    found.push({ kind: 'error code', first: index[first], last: index[last], strength: CERTAIN, reason })
  })
  return found
}
