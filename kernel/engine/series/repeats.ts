/** Points that share a time: copies, which say nothing new, and conflicts, which disagree. */
import type { RawData } from './raw-data'
import { type Runs, RunsBuilder } from './runs'

export interface RepeatKinds {
  /** Points that can go with nothing lost: another at their time has their value and flags, or they have no value. */
  readonly copies: Runs
  /** The points with a value, at each time that still has more than one once its copies are gone. */
  readonly conflicts: Runs
}

/** `start` and `end` must not cut through a repeated time. */
export function repeatKinds(
  { x, y, quality, tags }: RawData,
  isMissing: (value: number) => boolean,
  start = 0,
  end = x.length,
): RepeatKinds {
  const [copies, conflicts] = [new RunsBuilder(), new RunsBuilder()]
  const flagsOf = (i: number): number => (quality?.[i] ?? 0) + (tags?.[i] ?? 0) * 2 ** 32
  for (let next = start + 1; next < end; next++) {
    if (x[next] !== x[next - 1]) continue
    const first = next - 1
    while (next < end && x[next] === x[first]) next++
    // For each value, the point that stays: the first, unless only a later one has flags.
    const kept = new Map<number, number>()
    for (let i = first; i < next; i++) {
      const other = kept.get(y[i])
      if (!isMissing(y[i]) && (other === undefined || (!flagsOf(other) && flagsOf(i)))) kept.set(y[i], i)
    }
    let distinct = 0
    for (let i = first; i < next; i++) {
      const keeper = kept.size === 0 ? first : kept.get(y[i])
      const isCopy = keeper !== i && (isMissing(y[i]) || !flagsOf(i) || flagsOf(i) === flagsOf(keeper!))
      if (isCopy) copies.add(i, i + 1)
      else distinct++
    }
    if (distinct > 1) for (let i = first; i < next; i++) if (!isMissing(y[i])) conflicts.add(i, i + 1)
  }
  return { copies: copies.finish(), conflicts: conflicts.finish() }
}
