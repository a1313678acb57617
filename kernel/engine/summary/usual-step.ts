import { findLastLessOrEqual } from '../binary-search'
import { cadenceOf } from '../plot/cadence'

/** A new interval must hold for about this many readings to count as the logger's, and not as readings lost. */
const BLOCK = 100

/**
 * How often a logger read, as a function of time. It gives the usual interval before a time and after it, which
 * differ where the logger was set to another. Both are 0 if no two times differ.
 */
export function usualSteps(times: Float64Array): (time: number) => readonly [before: number, after: number] {
  const known = new Map<number, readonly [number, number]>()
  const stepFrom = (start: number): number => {
    const from = Math.max(0, Math.min(start, times.length - 2 * BLOCK))
    return cadenceOf(times.subarray(from, from + 2 * BLOCK)).step || cadenceOf(times).step
  }
  let block = 0
  return (time) => {
    if (!(time >= times[block * BLOCK] && time < times[(block + 1) * BLOCK]))
      block = Math.floor(Math.max(0, findLastLessOrEqual(times, time)) / BLOCK)
    let steps = known.get(block)
    if (!steps) known.set(block, (steps = [stepFrom((block - 2) * BLOCK), stepFrom((block + 1) * BLOCK)]))
    return steps
  }
}
