import { counted } from '../../../engine/wording'
import { HOUR } from '../days'
import { type Criteria, type Fault, PLAIN } from '../fault'
import { eachLevel, type Readings } from '../readings'

/** The changes on each side of a run that show how fast the water was moving. */
const FLANK = 4
const GRAIN_REACH = 48
/** The leap that ends a run counts for at most this many repeats. */
const CATCH_UP = 6
/** Half of a daily cycle: from its peak to its trough. */
const LONG = 12 * HOUR
/** A long run is suspect when it is this many times any run near it. */
const OUTLASTS = 4
/** A leap of this many steps to the top of the record, and a long rest there, is a sensor at the end of its range. */
const PINNED = 20

/** The mean size of the changes into readings `from` to `to`, in steps of the sensor. NaN if there are none. */
function pace({ y, length, resolution }: Readings, from: number, to: number): number {
  const start = Math.max(1, from)
  const end = Math.min(length - 1, to)
  let sum = 0
  for (let i = start; i <= end; i++) sum += Math.abs(y[i] - y[i - 1])
  return end < start ? NaN : sum / (end - start + 1) / resolution
}

/**
 * The smallest change near a run, in steps of the sensor. It is more than 1 where a corrected stretch elsewhere makes the
 * sensor seem finer than it is.
 */
function grainAround({ y, length, resolution }: Readings, first: number, last: number): number {
  let smallest = Infinity
  for (let k = 0; k < GRAIN_REACH; k++)
    for (const i of [first - k, last + 1 + k])
      if (i >= 1 && i < length) smallest = Math.min(smallest, Math.abs(y[i] - y[i - 1]) || Infinity)
  return Math.max(1, smallest / resolution)
}

/** The longest run of equal values among the `reach` readings on each side of a run. */
function longestBeside({ y, length }: Readings, first: number, last: number, reach: number): number {
  let longest = 1
  for (const [start, end] of [
    [Math.max(0, first - reach), first],
    [last + 1, Math.min(length, last + 1 + reach)],
  ])
    for (let i = start + 1, run = 1; i < end; i++)
      longest = Math.max(longest, (run = y[i] === y[i - 1] ? run + 1 : 1))
  return longest
}

/**
 * Water that changes by n steps of the sensor at each reading repeats itself by chance about one time in n, so each
 * repeat adds ln n to the evidence. `before` and `after` are such paces, and `leap` is the change that ends the run.
 */
function evidenceOf(repeats: number, before: number, after: number, leap: number): number {
  // A sensor that comes back to life catches up in one reading. Far more than it can have missed is a step.
  const [skipped, missed] = [leap / Math.max(1, before, after), repeats + 1]
  const caughtUp = skipped > OUTLASTS * missed ? 1 : Math.min(skipped, 2 * missed)
  return (
    repeats * Math.log(Math.max(1, Math.min(before, after))) +
    Math.min(repeats + 2, CATCH_UP) * Math.log(Math.max(1, caughtUp))
  )
}

/** Whether no reading near a run is much lower. */
function isLowest({ y, resolution }: Readings, first: number, last: number): boolean {
  const isAbove = (value: number): boolean => value >= y[first] - 3 * resolution
  return (
    y.subarray(Math.max(0, first - GRAIN_REACH), first).every(isAbove) &&
    y.subarray(last, last + GRAIN_REACH).every(isAbove)
  )
}

/** The same value again and again while the water moved on. */
export function stuckValues(readings: Readings, { quantity, thresholds, amount }: Criteria): Fault[] {
  const { x, y, index, low, high, resolution } = readings
  const found: Fault[] = []
  eachLevel(readings, (first, last) => {
    const repeats = last - first
    if (repeats === 0) return
    const isLong = x[last] - x[first] >= LONG
    const before = pace(readings, first - FLANK, first - 1) || 0
    const after = pace(readings, last + 2, last + 1 + FLANK) || 0
    const leap = pace(readings, last + 1, last + 1) || 0
    if (!isLong && evidenceOf(repeats, before, after, leap) < thresholds.stuck) return
    const grain = grainAround(readings, first, last)
    const evidence = evidenceOf(repeats, before / grain, after / grain, leap / grain)

    // Water comes to rest at the bottom of its range: under ice, in a dry bed, without oxygen, or between showers.
    const leaptTo = pace(readings, first, first) > OUTLASTS * Math.max(grain, before)
    const atFloor = y[first] <= low + Math.max(2 * resolution, (high - low) / 50)
    // Only a flash flood ends such a rest with a leap, and a slow recession comes before it.
    const isAbrupt =
      (!quantity.pulses || before > OUTLASTS * grain) && leap > OUTLASTS * Math.max(grain, after)
    const rests = y[first] === 0 || (isLong && !isAbrupt && isLowest(readings, first, last))
    if (atFloor && !leaptTo && rests) return
    // A logger that writes more often than its sensor measures repeats every value.
    const outlasts = (repeats + 1) / longestBeside(readings, first, last, 2 * repeats + 2)
    const strength = Math.max(
      outlasts > 1 ? evidence / thresholds.stuck : 0,
      isLong ? outlasts / OUTLASTS : 0,
      isLong && y[first] >= high ? pace(readings, first, first) / (PINNED * grain) : 0,
    )
    if (strength < 1 || repeats + 1 === readings.length) return
    const reason = `Stuck at ${amount(y[first])} for ${counted(repeats + 1, 'reading')}`
    // The first reading of the run is the last true one, unless the sensor leapt to it.
    const start = leaptTo ? first : first + 1
    // Calm water can rest on one step of a coarse sensor, and leave it as gently as it came.
    const vague = strength < PLAIN && evidence < thresholds.stuck && !leaptTo && leap <= OUTLASTS * grain
    found.push({ kind: 'stuck', first: index[start], last: index[last], strength, vague, reason })
  })
  return found
}
