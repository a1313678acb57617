import { FAIL, GOOD, SUSPECT } from './flags'

/** The rows less than `period` milliseconds before a point. `least` of them must have values, which must spread enough. */
export interface RollingWindow {
  readonly period: number
  readonly least: number
  readonly suspect: number
  readonly fail: number
}

export const flagOf = (spread: number, suspect: number, fail: number): number =>
  spread < fail ? FAIL : spread < suspect ? SUSPECT : GOOD

/** The first row of point i's window. The search starts from a guess, since steps are mostly even. */
export function windowStart(x: Float64Array, i: number, period: number, guess: number): number {
  const opens = x[i] - period
  let first = Math.min(guess, i)
  while (first > 0 && x[first - 1] > opens) first--
  while (first < i && x[first] <= opens) first++
  return first
}
