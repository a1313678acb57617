/** A sensor in air, ice or mud measures something, but not the river. */
import { DAY } from '../days'
import { CERTAIN, type Fault, type Criteria } from '../fault'
import { type Breaks, type Jump, WIDEST_SPIKE } from '../jumps'

import { medianIn } from '../sample'
import { eachRun, type Readings } from '../readings'
import { FAR, swingOf } from '../swing'
import { airDays } from './air-days'
import { spikeReason } from './spike'

/** Any longer, and the days around would no longer show what is usual. */
const LONGEST = 14 * DAY
/** The search for a way back gives up after this many further jumps, which keeps the time linear. */
const MOST_JUMPS = 200
/** Back in the water means within this share of the leap, for this many readings on end. */
const NEAR = 0.2
const SETTLED = 3

/** The last reading of the absence that jump `j` begins, if the sensor comes back as a sensor does. */
function lastAway(
  readings: Readings,
  jumps: readonly Jump[],
  j: number,
  pulses: boolean,
): number | undefined {
  const { x, y, length } = readings
  const { at, rise } = jumps[j]
  const away = (i: number): number => (y[i] - y[at - 1]) / rise
  const limit = jumps[j + MOST_JUMPS]?.at ?? length
  let last = at
  let farthest = 1
  let i = at
  for (; i < limit && i - last <= SETTLED; i++) {
    if (x[i] - x[at] > LONGEST) return undefined
    if (Math.abs(away(i)) > NEAR) last = i
    farthest = Math.max(farthest, away(i))
  }
  if (last === length - 1 && last - at >= length / 4) return undefined
  if (i === limit && limit < length) return undefined
  // Runoff recedes ever more slowly. A sensor stays away until it is back, or the record ends.
  const fall = Math.max(away(last), away(Math.max(at, last - 1)))
  return fall >= (pulses && rise > 0 ? 0.75 * farthest : 0.4) ? last : undefined
}

function absences(
  readings: Readings,
  breaks: Breaks,
  usualSwing: (i: number) => number,
  criteria: Criteria,
): Fault[] {
  const { x, y, index, length } = readings
  const { jumps, days, standsOut } = breaks
  const usualLevel = days.usual((start, end) => medianIn(y, start, end))
  const found: Fault[] = []
  let done = -1
  jumps.forEach((jump, j) => {
    const { at, rise, strength } = jump
    if (at <= done) return
    const leaves = Math.abs(y[at] - usualLevel(at)) > Math.abs(y[at - 1] - usualLevel(at))
    // A reading taken on the way out splits the leap in two.
    const leap = Math.max(Math.abs(rise), Math.sign(rise) * (y[Math.min(at + 1, length - 1)] - y[at - 1]))
    const isFar = leap >= FAR * usualSwing(at)
    const next = jumps[j + 1]
    let first = at
    let last: number | undefined
    if (isFar && leaves) last = lastAway(readings, jumps, j, criteria.quantity.pulses ?? false)
    else if (isFar && done < 0 && at < length / 4 && x[at] - x[0] <= LONGEST) {
      // The logger was started before it was put in.
      if (y.subarray(0, at).every((value) => (y[at] - value) / rise > NEAR)) [first, last] = [0, at - 1]
    }
    if (last === undefined && next && x[next.at] - x[at] <= DAY) {
      const undone = -next.rise / rise
      if (undone > 0.5 && undone < 2 && standsOut(rise, at) && standsOut(next.rise, next.at))
        last = next.at - 1
    }
    if (last === undefined) return
    done = last + 1
    const size = `${criteria.amount(Math.abs(rise))} too ${rise > 0 === first > 0 ? 'high' : 'low'}`
    const brief = last - first < WIDEST_SPIKE
    const inWater = y.subarray(at, last + 1).filter((value) => Math.abs((value - y[at - 1]) / rise) <= NEAR)
    const flickers = inWater.length > (last - first + 1) / 4
    found.push({
      kind: brief ? 'spike' : 'out of water',
      first: index[first],
      last: index[last],
      strength,
      rise: first > 0 ? rise : -rise,
      vague: !brief && (first === 0 || last === length - 1 || flickers),
      reason: brief
        ? spikeReason(last - first + 1, first > 0 ? rise : -rise, criteria)
        : `Suddenly about ${size}, as when a sensor is out of the water, iced or buried`,
    })
  })
  return found
}

/** Air conducts next to nothing: under 2% of the usual level, and under the 20 µS/cm of the purest streams. */
function dryCell({ y, index, length, median }: Readings): Fault[] {
  const dry = Math.min(median / 50, 20)
  const reason = 'Reads next to nothing, as a conductance cell does in air'
  const found: Fault[] = []
  eachRun(
    length,
    (i) => y[i] < dry,
    (first, last) => {
      // A flood can freshen an estuary as much, but it takes hours, and stays well above what air reads.
      const beside = y.subarray(Math.max(0, first - 2), last + 3)
      if (beside.every((value) => value < 10 * dry && value > dry / 20)) return
      found.push({
        kind: 'out of water',
        first: index[first],
        last: index[last],
        strength: CERTAIN,
        inAir: true,
        reason,
      })
    },
  )
  return found
}

export function outOfWater(readings: Readings, all: Breaks, criteria: Criteria): Fault[] {
  const breaks = { ...all, jumps: all.jumps.filter(({ strength }) => strength >= 1) }
  const { zeroInAir } = criteria.quantity
  const usualSwing = breaks.days.usual((start, end) => swingOf(readings, start, end))
  return [
    ...absences(readings, breaks, usualSwing, criteria),
    ...(zeroInAir ? dryCell(readings) : []),
    ...airDays(readings, breaks, usualSwing, criteria),
  ]
}
