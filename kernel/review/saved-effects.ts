/** What can be told, without the data, of the points that a script's steps change. */
import { checkArguments, operationOf } from '../engine/operations'
import { anchorsFromJson } from '../engine/script/anchors-json'
import { extentOf, fingerprintFromJson } from '../engine/script/fingerprint'
import type { QcScriptOperation } from '../engine/script/format'
import { mainOf, type ScriptStep } from '../engine/script/step-changes'
import { ANCHOR_WIDTH } from '../engine/series/anchors'
import type { TimeSpan } from '../engine/series/series'

const ALWAYS: TimeSpan = [-Infinity, Infinity]

/** The span in which a fingerprint no longer records what it did. More points elsewhere are no change. */
export function compareFingerprints(
  before: readonly string[] | undefined,
  after: readonly string[] | undefined,
): TimeSpan | undefined {
  if (!before || !after) return undefined
  const kept = new Set(fingerprintFromJson(after).map((part) => JSON.stringify(part)))
  const gone = fingerprintFromJson(before).filter((part) => part.count > 0 && !kept.has(JSON.stringify(part)))
  return gone.length > 0 ? [gone[0].from, gone[gone.length - 1].to] : undefined
}

/** The times that an operation's own arguments confine it to. */
function statedSpans({ method, args }: QcScriptOperation, zone: string): TimeSpan[] {
  const { parameters } = operationOf(method)
  const checked = checkArguments(method, args, zone)
  const valueOf = (wanted: string): unknown =>
    checked[parameters.findIndex(({ name, kind }) => name === wanted || kind === wanted)]
  const points = valueOf('points') as [number, number][] | undefined
  if (points) return points.map(([time]) => [time, time])
  const [from, to] = (valueOf('range') ?? [valueOf('from'), valueOf('to')]) as (number | null)[]
  return [[from ?? -Infinity, to ?? Infinity]]
}

/** Spans that hold every point that a step changes, as closely as the script tells. */
export function touchedSpans(step: ScriptStep, zone: string): TimeSpan[] {
  const [first, main] = [step.operations[0], mainOf(step)]
  if (operationOf(main.method).kind === 'filter' || main.method === 'REJECT_SUGGESTIONS') return []
  const written = main.effect && [...extentOf(fingerprintFromJson(main.effect)).spans]
  if (first.anchors) {
    const { runs } = anchorsFromJson(first.anchors)
    const selected: TimeSpan[] = []
    for (let k = 0; k < runs.length; k += ANCHOR_WIDTH) selected.push([runs[k], runs[k + 1]])
    // The effect is coarser, but only it tells where moved points land.
    const isInside = ([from, to]: TimeSpan): boolean =>
      from >= runs[0] && to <= runs[runs.length - ANCHOR_WIDTH + 1]
    return [...selected, ...(written ?? []).filter((span) => !isInside(span))]
  }
  if (written?.length || (written && !main.method.endsWith('APPROVE'))) return written
  try {
    return statedSpans(first, zone)
  } catch {
    return [ALWAYS]
  }
}

/** From the first to the last time that both lists cover, if there is one. */
export function sharedSpan(ours: readonly TimeSpan[], theirs: readonly TimeSpan[]): TimeSpan | undefined {
  const [a, b] = [ours, theirs].map((spans) => spans.toSorted(([p], [q]) => (p < q ? -1 : p > q ? 1 : 0)))
  let shared: TimeSpan | undefined
  for (let i = 0, j = 0; i < a.length && j < b.length; a[i][1] < b[j][1] ? i++ : j++) {
    const [from, to] = [Math.max(a[i][0], b[j][0]), Math.min(a[i][1], b[j][1])]
    if (from <= to) shared = [shared?.[0] ?? from, Math.max(to, shared?.[1] ?? to)]
  }
  return shared
}
