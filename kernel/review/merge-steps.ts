/** Joins two people's changes to a list of steps. */
import { mergeFingerprints } from '../engine/script/fingerprint'
import {
  actionText,
  canonical,
  isSameStep,
  mainOf,
  noteOf,
  pairSteps,
  type ScriptStep,
} from '../engine/script/step-changes'
import type { TimeSpan } from '../engine/series/series'
import { sharedSpan, touchedSpans } from './saved-effects'

export type Side = 'ours' | 'theirs'

/** One step in the three versions. It is absent from a version that lacks it. */
export type Versions = Partial<Record<Side | 'base', ScriptStep>>

/** Changes that a person must choose between. Without a span, they are two changes to one step. */
export interface Conflict extends Record<Side, Versions> {
  span?: TimeSpan
}

export interface MergedSteps {
  /** In order. A step that takes part in a conflict is left as its versions. */
  steps: ({ merged: ScriptStep } | { disputed: Versions })[]
  conflicts: Conflict[]
}

/** The side that has what a three-way merge gives, or undefined if they changed it differently. */
export function winner<T>(base: T, ours: T, theirs: T): Side | undefined {
  return ours === theirs || theirs === base ? 'ours' : ours === base ? 'theirs' : undefined
}

/** Each step's versions, in an order that keeps both sides'. Where both added steps, ours come first. */
function aligned(lists: Record<Side | 'base', readonly ScriptStep[]>): Versions[] {
  const ofBase = new Map(lists.base.map((base) => [base, { base } as Versions]))
  const [ours, theirs] = (['ours', 'theirs'] as const).map((side) => {
    const pairs = pairSteps(lists.base, lists[side])
    return lists[side].map(
      (step) => Object.assign(ofBase.get(pairs.get(step)!) ?? {}, { [side]: step }) as Versions,
    )
  })
  // Both may have added one step, by importing it or by running the same new cell.
  const added = ours.filter(({ base }) => !base)
  for (const [place, { base, theirs: step }] of theirs.entries()) {
    const { id } = mainOf(step!)
    const isTwin = (other: Versions): boolean =>
      !other.theirs &&
      ((id !== undefined && mainOf(other.ours!).id === id) || actionText(other.ours!) === actionText(step!))
    const twin = base ? undefined : added.find(isTwin)
    if (twin) theirs[place] = Object.assign(twin, { theirs: step })
  }
  const ranks = new Map(lists.base.map((step, place) => [step, place]))
  const orderOf = (list: Iterable<Versions>): string =>
    [...list].flatMap(({ base, ours, theirs }) => (base && ours && theirs ? ranks.get(base) : [])).join()
  const leader = winner(orderOf(ofBase.values()), orderOf(ours), orderOf(theirs))
  if (!leader) throw new Error('Both changed the order of the steps, in different ways.')
  const [order, other] = leader === 'ours' ? [ours, theirs] : [theirs, ours]
  const shared = new Set(other)
  let at = 0
  for (const versions of other) {
    const place = order.indexOf(versions)
    if (place >= 0) at = place + 1
    else {
      if (!versions.base) while (at < order.length && !shared.has(order[at])) at++
      order.splice(at++, 0, versions)
    }
  }
  return order
}

const isAside = (step: ScriptStep | undefined): boolean | undefined => step && step.number === null

/** Of two copies of a step, the one with more of what it takes from another record, if it takes anything. */
function withNewerData({ base, ours, theirs }: Versions): Side {
  const [old, one, other] = [base, ours, theirs].map((step) =>
    canonical(step?.operations.map(({ args }) => args)),
  )
  return winner(old, one, other) ?? (other.length > one.length ? 'theirs' : 'ours')
}

/** The step that both sides have, with the changes of each. Undefined if both changed the same part of it. */
function mergeVersions(versions: Versions & Record<Side, ScriptStep>): ScriptStep | undefined {
  const { base, ours, theirs } = versions
  const [action, note, place] = [actionText, noteOf, isAside].map((partOf) =>
    winner<unknown>(base && partOf(base), partOf(ours), partOf(theirs)),
  )
  if (!action || !note) return undefined
  const from = versions[actionText(ours) === actionText(theirs) ? withNewerData(versions) : action]
  const { operations } = from
  const main = { ...mainOf(from) }
  if (noteOf(versions[note]) !== noteOf(from)) main.note = noteOf(versions[note])
  const author = winner(base && mainOf(base).author, mainOf(ours).author, mainOf(theirs).author)
  if (author) main.author = mainOf(versions[author]).author
  if (actionText(ours) === actionText(theirs))
    main.effect = mergeFingerprints(mainOf(ours).effect, mainOf(theirs).effect, base && mainOf(base).effect)
  return { operations: [...operations.slice(0, -1), main], number: versions[place ?? 'ours'].number }
}

/** What a step does in a version: nothing, if it is absent or kept aside. */
const activeText = (step: ScriptStep | undefined): string => (!step || isAside(step) ? '' : actionText(step))

/** The steps that one side alone added, removed or amended, with the times that this touches. */
function changesOf(
  side: Side,
  order: readonly Versions[],
  zone: string,
): { versions: Versions; spans: TimeSpan[] }[] {
  return order.flatMap((versions) => {
    const [before, after] = [versions.base, versions[side]]
    if (activeText(before) === activeText(after) || activeText(versions.ours) === activeText(versions.theirs))
      return []
    const spans = [before, after].flatMap((step) => (activeText(step) ? touchedSpans(step!, zone) : []))
    return { versions, spans }
  })
}

const isApproval = ({ base, ours, theirs }: Versions): boolean =>
  !base && mainOf((ours ?? theirs)!).method === 'APPROVE'

export function mergeSteps(lists: Record<Side | 'base', readonly ScriptStep[]>, zone: string): MergedSteps {
  const order = aligned(lists)
  const conflicts: Conflict[] = []
  const results = order.map((versions) => {
    const { base, ours, theirs } = versions
    const only = (ours ?? theirs)!
    const merged = ours && theirs ? mergeVersions({ base, ours, theirs }) : base ? undefined : only
    const wasRemoved = !(ours && theirs) && base && isSameStep(base, only)
    if (!merged && !wasRemoved) conflicts.push({ ours: versions, theirs: versions })
    return merged
  })
  const theirChanges = changesOf('theirs', order, zone)
  for (const ours of changesOf('ours', order, zone))
    for (const theirs of theirChanges) {
      // Approvals of two months share the reading at midnight, and do not disagree on it.
      if (ours.versions === theirs.versions || (isApproval(ours.versions) && isApproval(theirs.versions)))
        continue
      const span = sharedSpan(ours.spans, theirs.spans)
      if (span) conflicts.push({ ours: ours.versions, theirs: theirs.versions, span })
    }
  const disputed = new Set(conflicts.flatMap(({ ours, theirs }) => [ours, theirs]))
  const steps = order.flatMap((versions, k): MergedSteps['steps'] => {
    const merged = results[k]
    return disputed.has(versions) ? [{ disputed: versions }] : merged ? [{ merged }] : []
  })
  return { steps, conflicts }
}
