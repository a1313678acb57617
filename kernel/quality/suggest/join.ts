/** One failure is one decision, however many detectors see parts of it. */
import { findFirstGreaterOrEqual } from '../../engine/binary-search'
import { quantileInPlace } from '../../engine/quantile'
import { DAY } from './days'
import { type Fault, isOutage, KINDS } from './fault'
import type { Values } from './readings'
import { sampleOf } from './sample'

/** Faults with no more points than this between them are one fault: so few readings are nothing to interpolate from. */
const BETWEEN = 2

const sizeOf = ({ first, last }: Fault): number => last - first + 1
/** Noise and spikes are what the other faults look like at their edges. */
const isSymptom = ({ kind }: Fault): boolean => kind === 'noise' || kind === 'spike'

/** Whether `a` should name a fault that `b` is part of too. */
function outranks(a: Fault, b: Fault): boolean {
  // What shows in the readings themselves is the better reason, unless it is a small part.
  const [own, borrowed] = a.borrowed ? [b, a] : [a, b]
  if (borrowed.borrowed && !own.borrowed && isOutage(own) && 2 * sizeOf(own) >= sizeOf(borrowed))
    return a === own
  if (!isSymptom(a) && !isSymptom(b) && Math.max(sizeOf(a), sizeOf(b)) > 2 * Math.min(sizeOf(a), sizeOf(b)))
    return sizeOf(a) > sizeOf(b)
  return a.kind === b.kind ? a.strength > b.strength : KINDS.indexOf(a.kind) < KINDS.indexOf(b.kind)
}

/** An error code is exact, so the readings between two of them are as good as any. */
const reach = (a: Fault, b: Fault): number =>
  a.kind === 'error code' && b.kind === 'error code' ? 0 : BETWEEN

/** Joins parts that overlap or nearly do, and puts them in order. */
function joined(parts: Fault[]): Fault[] {
  const faults: {
    chief: Fault
    first: number
    last: number
    strength: number
    vague?: boolean
    between: number
  }[] = []
  for (const next of parts.sort((a, b) => a.first - b.first)) {
    const { first, last, strength, vague } = next
    const open = faults.at(-1)
    if (!open || first - open.last > reach(open.chief, next) + 1)
      faults.push({ chief: next, first, last, strength, vague, between: 0 })
    else {
      if (outranks(next, open.chief)) open.chief = next
      open.between += Math.max(0, first - open.last - 1)
      open.last = Math.max(open.last, last)
      open.vague ||= vague
      open.strength = Math.max(open.strength, strength)
    }
  }
  return faults.map(({ chief, between, ...extent }) => {
    const fault = { ...chief, ...extent }
    // Many readings that nothing was found wrong with are not to be replaced along with the rest.
    fault.vague ||= between > Math.max(2 * BETWEEN, sizeOf(fault) / 4)
    return fault
  })
}

/**
 * Leaves out a guess at an outage where most of what it joins is plainly one, since a doubt must not take the place of
 * a fix. If anything is left of it, that is raised once the outage is mended.
 */
function withoutNeedlessDoubts({ y, isMissing }: Values, parts: Fault[]): Fault[] {
  const doubts = parts.filter((part) => part.vague && isOutage(part))
  if (doubts.length === 0) return parts
  const plain = new Uint8Array(y.length)
  for (const part of parts) if (!part.vague && isOutage(part)) plain.fill(1, part.first, part.last + 1)
  const settled = joined([...parts]).filter(({ first, last, vague }) => {
    let lead = 0
    for (let i = first; vague && i <= last; i++) if (!isMissing(y[i])) lead += plain[i] ? 1 : -1
    return lead > 0
  })
  const needless = new Set(
    doubts.filter(({ first }) => settled.some((fault) => fault.first <= first && first <= fault.last)),
  )
  return parts.filter((part) => !needless.has(part))
}

/** Splits faults, which are in order, into runs of those that follow each other closely. */
function runsOf(faults: readonly Fault[], isClose: (before: Fault, next: Fault) => boolean): Fault[][] {
  const runs: Fault[][] = []
  faults.forEach((fault, k) => {
    if (k > 0 && isClose(faults[k - 1], fault)) runs.at(-1)!.push(fault)
    else runs.push([fault])
  })
  return runs
}

const IN_A_RUN = ', in a run of bad readings'

/** Some faults and all between them as one, named by the longest outage. */
function wholeOf(parts: readonly Fault[]): Fault {
  const chief = parts.filter(isOutage).reduce((a, b) => (sizeOf(b) > sizeOf(a) ? b : a))
  return {
    ...chief,
    first: parts[0].first,
    last: parts.at(-1)!.last,
    strength: parts.reduce((most, { strength }) => Math.max(most, strength), 0),
    reason: chief.reason.endsWith(IN_A_RUN) ? chief.reason : chief.reason + IN_A_RUN,
  }
}

/** A sensor flickers if it fails this many times, with no more than this many points between. */
const [FLICKERS, FLICKER_LULL] = [4, 8]

/**
 * Joins the faults of a sensor that fails again and again, for most of the time. Its readings between may look likely,
 * but they are nothing to interpolate from. Error codes alone are only readings that were lost.
 */
function withFlickersJoined(faults: readonly Fault[]): Fault[] {
  const pointsOf = (some: Fault[]): number => some.reduce((sum, fault) => sum + sizeOf(fault), 0)
  return runsOf(faults, (before, next) => next.first - before.last <= FLICKER_LULL + 1).flatMap((run) => {
    if (run.filter((fault) => isOutage(fault) && fault.kind !== 'error code').length < FLICKERS) return run
    const whole = wholeOf(run)
    if (2 * pointsOf(run) < sizeOf(whole)) return run
    return { ...whole, vague: 2 * pointsOf(run.filter(({ vague }) => !vague)) < sizeOf(whole) }
  })
}

/** Adds the steps that are not the edge of another fault. Both lists are in order. */
function withSteps(faults: Fault[], found: Fault[]): Fault[] {
  let f = 0
  const apart = found.filter(({ first, last }) => {
    while (f < faults.length && faults[f].last < first - 1) f++
    return f === faults.length || faults[f].first > last + 1
  })
  return [...faults, ...apart].sort((a, b) => a.first - b.first)
}

/** The parts of one failure are at most this far apart. */
const LULL = DAY

/**
 * Joins an outage to the faults near it, where the readings between are not the water's either: most lie far outside
 * the range of the days before and after. `faults` are in order, and so is the result.
 */
function bridged({ x, y, isMissing }: Values, faults: readonly Fault[]): Fault[] {
  const valuesOf = (start: number, end: number): Float64Array =>
    sampleOf(start, end, (i) => (isMissing(y[i]) ? NaN : y[i]))
  const bridge = (run: Fault[]): Fault[] => {
    if (run.length < 2 || !run.some(isOutage)) return run
    const [{ first }, { last }] = [run[0], run.at(-1)!]
    const around = Float64Array.from([
      ...valuesOf(findFirstGreaterOrEqual(x, x[first] - DAY), first),
      ...valuesOf(last + 1, findFirstGreaterOrEqual(x, x[last] + DAY)),
    ])
    const [low, high] = [quantileInPlace(around, 0.05), quantileInPlace(around, 0.95)]
    const isAstray = (value: number): boolean => value < 2 * low - high || value > 2 * high - low
    const groups: { parts: Fault[]; sound: number }[] = []
    for (const next of run) {
      const open = groups.at(-1)
      const between = open && valuesOf(open.parts.at(-1)!.last + 1, next.first)
      const sound = between?.filter((value) => !isAstray(value)).length ?? 0
      // A few likely values in the midst of a long failure are chance.
      const byChance = open && isOutage(next) ? Math.min(sizeOf(open.parts.at(-1)!), sizeOf(next)) / 10 : 0
      if (!between || sound > Math.max(between.length / 2, byChance)) groups.push({ parts: [next], sound: 0 })
      else {
        open.parts.push(next)
        open.sound += sound
      }
    }
    return groups.flatMap(({ parts, sound }) => {
      if (parts.length < 2 || !parts.some(isOutage)) return parts
      const whole = wholeOf(parts)
      return { ...whole, vague: whole.vague || sound > sizeOf(whole) / 20 }
    })
  }
  return runsOf(faults, (before, next) => x[next.first] - x[before.last] <= LULL).flatMap(bridge)
}

/** The faults that the parts make up, in order of time. */
export function merged(values: Values, parts: readonly Fault[]): Fault[] {
  // Two detectors may see the same step.
  const steps = new Map(
    parts
      .filter(({ kind }) => kind === 'step')
      .reverse()
      .map((step) => [step.first, step]),
  )
  const others = withFlickersJoined(
    joined(
      withoutNeedlessDoubts(
        values,
        parts.filter(({ kind }) => kind !== 'step'),
      ),
    ),
  )
  const all = withSteps(
    others,
    [...steps.values()].sort((a, b) => a.first - b.first),
  )
  // Only once short parts have been joined does a lull between them show as brief.
  return bridged(values, bridged(values, all))
}
