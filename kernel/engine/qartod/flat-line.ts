import type { FlatLineTest } from './config'
import { FAIL, GOOD, isUsable, MISSING, type Readings, SUSPECT, unusableIn } from './flags'
import { medianStep } from './median-step'

/** Gives `flag` to each point that, with the `rows` before it, varies by less than `tolerance`. */
function flagFlat(
  { y, noDataValue }: Readings,
  rows: number,
  tolerance: number,
  flag: number,
  flags: Uint8Array,
): void {
  // Each window that ends from `pivot` to `pivot + rows` holds the pivot. So its extremes are those of a part that
  // reaches back from there and a part that reaches forward, and either search can stop once it is too wide.
  const size = Math.min(rows, y.length) + 1
  const lows = new Float64Array(size)
  const highs = new Float64Array(size)
  for (let pivot = rows; pivot < y.length; pivot += size) {
    let low = Infinity
    let high = -Infinity
    let back = 0
    for (; back <= rows; back++) {
      const value = y[pivot - back]
      if (isUsable(value, noDataValue)) {
        if (value < low) low = value
        if (value > high) high = value
        if (high - low >= tolerance) break
      }
      lows[back] = low
      highs[back] = high
    }
    low = Infinity
    high = -Infinity
    for (let i = pivot, end = Math.min(pivot + size, y.length); i < end; i++) {
      const value = y[i]
      if (!isUsable(value, noDataValue)) continue
      if (value < low) low = value
      if (value > high) high = value
      if (high - low >= tolerance) break
      const reach = rows - (i - pivot)
      if (reach < back && Math.max(high, highs[reach]) - Math.min(low, lows[reach]) < tolerance)
        flags[i] = flag
    }
  }
}

export function flatLine(readings: Readings, test: FlatLineTest): Uint8Array {
  const { x, y } = readings
  const flags = new Uint8Array(y.length).fill(GOOD)
  for (const i of unusableIn(readings)) flags[i] = MISSING
  if (y.length < 3 || !test.tolerance) return flags
  const step = medianStep(x)
  const rowsIn = (seconds: number): number => Math.floor(Math.floor(seconds) / step)
  flagFlat(readings, rowsIn(test.suspect_threshold), test.tolerance, SUSPECT, flags)
  flagFlat(readings, rowsIn(test.fail_threshold), test.tolerance, FAIL, flags)
  return flags
}
