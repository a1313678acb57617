import type { Entry } from '../../engine/history/entry'
import { isProtected, Replacement } from '../../engine/quality-code'
import type { Engine } from '../../engine/record'
import { NO_VERDICT } from '../../engine/series/qualifier-sets'
import { ADDED } from '../../engine/series/rows'
import { oneRun, subtract } from '../../engine/series/runs'
import type { Series } from '../../engine/series/series'
import type { Fault } from './fault'
import { merged } from './join'
import type { Values } from './readings'

/** The steps of one method that are in force. */
export const entriesOf = ({ history }: Engine, method: Entry['step']['method']): Entry[] =>
  history.entries.filter(({ step, error }) => step.method === method && error === undefined)

/** The corrections of drift and fouling that are in force. */
export const correctionsOf = (engine: Engine): Entry[] => [
  ...entriesOf(engine, 'DRIFT_CORRECTION'),
  ...entriesOf(engine, 'CORRECT_FROM_VISITS'),
]

/** 1 for each point for which a suggestion was rejected. */
function rejectedPoints(engine: Engine): Uint8Array {
  const { series } = engine
  const rejected = new Uint8Array(series.length)
  const rejections = entriesOf(engine, 'REJECT_SUGGESTIONS')
  if (rejections.length === 0) return rejected
  // A rejection stays with its readings when they are moved in time. Added points have only their times.
  const readings = new Uint8Array(series.raw.x.length)
  for (const { step, outcome } of rejections) {
    rejected.fill(1, ...series.indexSpan(step.args as [number?, number?]))
    const runs = outcome!.readings!
    for (let r = 0; r < runs.length; r += 2) readings.fill(1, runs[r], runs[r + 1])
  }
  const { source } = series.columns
  return rejected.map((byTime, i) => (source[i] === ADDED ? byTime : readings[source[i]]))
}

/**
 * The faults that nobody has decided on. A point is decided when a suggestion for it was rejected, or a person has
 * given it a verdict or protected it. Half of a fault's points settle it, because its ends can move by a reading
 * or two as the data around it is mended.
 */
export function undecided(engine: Engine, faults: readonly Fault[], only?: 'only rejections'): Fault[] {
  const { series } = engine
  const { y, quality, tags } = series.columns
  const { marks } = series.qualifiers
  const rejected = rejectedPoints(engine)
  const isJudged = (i: number): boolean =>
    isProtected(quality[i]) || (marks[tags[i]] !== 0 && marks[tags[i]] !== NO_VERDICT)
  return faults.filter(({ first, last, borrowed }) => {
    let lead = 0
    for (let i = first; i <= last; i++) {
      if (!only && series.isMissing(y[i])) continue
      // Another sensor's outage says nothing against a value that was put in since.
      const isMended = borrowed && (quality[i] & Replacement.MASK) === Replacement.INTERPOLATED
      lead += rejected[i] || (!only && (isMended || isJudged(i))) ? -1 : 1
    }
    return lead > 0
  })
}

/**
 * The faults that the parts make up, in order of time. One that is still open is divided at any readings that a person
 * chose to keep, so that its fix does not change them.
 */
export function mergedAroundRejections(engine: Engine, values: Values, parts: readonly Fault[]): Fault[] {
  const faults = merged(values, parts)
  const rejected = rejectedPoints(engine)
  const touched = faults.filter(({ first, last }) => rejected.subarray(first, last + 1).includes(1))
  const divided = new Set(undecided(engine, touched))
  const partsWithin = (from: number, to: number): Fault[] =>
    parts.flatMap((part) => {
      const [first, last] = [Math.max(from, part.first), Math.min(to, part.last)]
      if (part.kind === 'step' || first > last) return []
      if (first === part.first && last === part.last) return part
      // The flank of a spike, or a reading or two more, is what was rejected.
      return part.kind === 'spike' || last - first < 2 ? [] : { ...part, first, last }
    })
  return faults.flatMap((fault) => {
    if (!divided.has(fault)) return fault
    const pieces: Fault[] = []
    for (let first = fault.first, last = first; first <= fault.last; first = ++last) {
      while (last < fault.last && rejected[last + 1] === rejected[first]) last++
      if (rejected[first]) pieces.push({ ...fault, first, last })
      else
        for (const piece of merged(values, partsWithin(first, last)))
          pieces.push({ ...piece, cut: Boolean(rejected[piece.first - 1] || rejected[piece.last + 1]) })
    }
    return pieces
  })
}

/** The parts of faults that lie outside approved spans. A step goes whole, since its fix lies before it. */
export function unapproved(series: Series, faults: Fault[]): Fault[] {
  const approved = series.approvedRuns()
  if (approved.length === 0) return faults
  return faults.flatMap((fault) => {
    const open = subtract(oneRun(fault.first, fault.last + 1), approved)
    if (open[0] === fault.first && open[1] === fault.last + 1) return fault
    return Array.from({ length: fault.kind === 'step' ? 0 : open.length / 2 }, (_, r) => {
      return { ...fault, first: open[2 * r], last: open[2 * r + 1] - 1, cut: true }
    })
  })
}
