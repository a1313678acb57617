import { driftOf, foulingOf, type OffsetPairs, type StoredVisit } from './visit'

/** A correction that is blended in time, from one set of pairs to another. */
export interface Ramp {
  readonly from: number
  readonly to: number
  readonly start: OffsetPairs
  readonly end: OffsetPairs
}

/** The time that leads up to one visit. A ramp may reach beyond it, past visits that did not measure that error. */
export interface Period {
  readonly from: number
  readonly to: number
  readonly fouling: Ramp
  readonly drift: Ramp
}

const NONE: OffsetPairs = [[0, 0]]

/** Interpolated by value, and held flat outside the pairs. */
function offsetFor(pairs: OffsetPairs, value: number): number {
  if (pairs.length === 1 || value <= pairs[0][0]) return pairs[0][1]
  for (let k = 1; k < pairs.length; k++) {
    const left = pairs[k - 1]
    const right = pairs[k]
    if (value < right[0]) return left[1] + ((value - left[0]) * (right[1] - left[1])) / (right[0] - left[0])
  }
  return pairs[pairs.length - 1][1]
}

export function offsetAt({ from, to, start, end }: Ramp, time: number, value: number): number {
  const share = (time - from) / (to - from)
  return offsetFor(start, value) * (1 - share) + offsetFor(end, value) * share
}

/** What a visit says of one kind of error: how large it was, if measured, and whether it was then removed. */
interface MeasuredError {
  readonly found: OffsetPairs | undefined
  readonly removed: boolean
}

const foulingAt = (visit: StoredVisit): MeasuredError => ({
  found: foulingOf(visit),
  removed: visit.cleaned ?? true,
})

/** A visit that only cleans the sensor, or only looks, leaves its calibration alone. */
function driftAt(visit: StoredVisit): MeasuredError {
  const found = driftOf(visit)
  const onlyFouling = !found && (foulingOf(visit) !== undefined || visit.cleaned !== undefined)
  return { found, removed: visit.recalibrated ?? !onlyFouling }
}

/** For each visit, the ramp that is in force just before it. The first has none, unless it has a start. */
function rampsOf(visits: readonly StoredVisit[], findingAt: (visit: StoredVisit) => MeasuredError): Ramp[] {
  const ramps = new Array<Ramp>(visits.length)
  let from = visits[0].time
  let start = NONE
  let waiting = 0
  visits.forEach((visit, k) => {
    if (visit.start !== undefined) [from, start] = [visit.start, NONE]
    const { found, removed } = findingAt(visit)
    const goesOn = k + 1 < visits.length && visits[k + 1].start === undefined
    if (!found && !removed && goesOn) return
    // An error that nobody measured is taken to have stayed as it was.
    const end = found ?? start
    ramps.fill({ from, to: visit.time, start, end }, waiting, k + 1)
    ;[from, start, waiting] = [visit.time, removed ? NONE : end, k + 1]
  })
  return ramps
}

export function periodsOf(visits: readonly StoredVisit[]): Period[] {
  const [fouling, drift] = [rampsOf(visits, foulingAt), rampsOf(visits, driftAt)]
  return visits.flatMap(({ start, time }, k) => {
    const from = start ?? visits[k - 1]?.time
    return from === undefined ? [] : { from, to: time, fouling: fouling[k], drift: drift[k] }
  })
}
