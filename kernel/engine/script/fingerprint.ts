/** A short record of some points, from which a later run can tell where they differ, even if data has come and gone. */
import { findFirstGreaterOrEqual } from '../binary-search'
import { MOST_SPANS } from '../history/doubts'
import { mix } from '../series/hash'
import { mixNumber, type PointHashes } from '../series/point-hashes'
import type { TimeSpan } from '../series/series'
import { packRuns, unpackRuns } from './packed-runs'

/** Points from one time to another. With a count of 0 it is a span that has not been looked at. */
interface Part {
  readonly from: number
  readonly to: number
  readonly count: number
  /** Of the last point alone, which is all that can be checked once the data starts inside the part. */
  readonly last: number
  readonly digest: number
}

/** In time order. There were no points between the parts. */
export type Fingerprint = readonly Part[]

/** Where points differ from their fingerprint. */
export interface Difference {
  readonly spans: readonly TimeSpan[]
  readonly points: number
  /** If not, `points` counts whole parts, of which some points may be as they were. */
  readonly isExact: boolean
}

const DAY = 86_400_000
/** So few new points get a part each, until the fingerprint has `MANY_PARTS`. More get one for a day, or for several. */
const FEW_POINTS = 32
const MANY_PARTS = 256
const PARTS_IN_A_LINE = 32

const unknownPart = (from: number, to: number): Part => ({ from, to, count: 0, last: 0, digest: 0 })
const lastOf = (hash: number): number => mix(hash, 1) & 0x1fffff
const overlaps = ({ from, to }: Part, span: TimeSpan): boolean => to >= span[0] && from <= span[1]

function partOf({ times, hashes }: PointHashes, start: number, end: number): Part {
  let digest = 1
  for (let i = start; i < end; i++) digest = mix(mixNumber(digest, times[i]), hashes[i])
  const count = end - start
  const last = count > 1 ? lastOf(hashes[end - 1]) : 0
  return { from: times[start], to: times[end - 1], count, last, digest: digest >>> 0 }
}

/** The span from its first part to its last. */
export const spanOf = (parts: Fingerprint): TimeSpan | undefined =>
  parts.length > 0 ? [parts[0].from, parts[parts.length - 1].to] : undefined

/** The spans of `within` that have not been looked at. */
export const unknownSpans = (parts: Fingerprint, within: TimeSpan): TimeSpan[] =>
  parts
    .filter((part) => part.count === 0 && overlaps(part, within))
    .map(({ from, to }) => [Math.max(from, within[0]), Math.min(to, within[1])])

/** How many points it records, and where. */
export function extentOf(parts: Fingerprint): Difference {
  const known = parts.filter(({ count }) => count > 0)
  const points = known.reduce((sum, { count }) => sum + count, 0)
  return { spans: known.map(({ from, to }) => [from, to]), points, isExact: true }
}

/** A fingerprint that no points match, for a span that is known to have changed. */
export const unmatchable = ([from, to]: TimeSpan, count: number): Fingerprint => [
  { ...unknownPart(from, to), count: Math.max(count, 1) },
]

/** Marks a span as not looked at, with any part that reaches into it. */
export function forget(parts: Fingerprint, span: TimeSpan): Fingerprint {
  if (!(span[0] <= span[1])) return parts
  const [from, to] = spanOf(parts.filter((part) => overlaps(part, span))) ?? span
  return [
    ...parts.filter((part) => part.to < span[0]),
    unknownPart(Math.min(from, span[0]), Math.max(to, span[1])),
    ...parts.filter((part) => part.from > span[1]),
  ]
}

/** Records the points wherever `present` has not been looked at, in about `mostParts` parts for each such span. */
export function fill(
  parts: Fingerprint,
  points: PointHashes,
  present: TimeSpan,
  mostParts = 48,
): Fingerprint {
  if (unknownSpans(parts, present).length === 0) return parts
  const { times } = points
  return parts.flatMap((part) => {
    if (part.count > 0 || !overlaps(part, present)) return part
    const filled = part.from < present[0] ? [unknownPart(part.from, present[0] - 1)] : []
    let start = findFirstGreaterOrEqual(times, Math.max(part.from, present[0]))
    const end = findFirstGreaterOrEqual(times, Math.min(part.to, present[1]) + 1)
    let width = end - start <= FEW_POINTS && parts.length < MANY_PARTS ? 1 : DAY
    while (end - start > mostParts && (times[end - 1] - times[start]) / width > mostParts) width *= 2
    while (start < end) {
      const next = Math.min(
        end,
        findFirstGreaterOrEqual(times, (Math.floor(times[start] / width) + 1) * width),
      )
      filled.push(partOf(points, start, next))
      start = next
    }
    return part.to > present[1] ? [...filled, unknownPart(present[1] + 1, part.to)] : filled
  })
}

/** A whole series may lie behind one comparison, and every save asks again. */
const compared = new WeakMap<PointHashes, { parts: Fingerprint; present: string; found?: Difference }>()

/** How the points differ from their fingerprint within `present`, if they do. */
export function compare(parts: Fingerprint, points: PointHashes, present: TimeSpan): Difference | undefined {
  const known = compared.get(points)
  if (known?.parts === parts && known.present === String(present)) return known.found
  const { times, hashes } = points
  const found = { spans: [] as TimeSpan[], points: 0, isExact: true }
  function note(from: number, to: number, count: number): void {
    found.spans.push([found.spans.length < MOST_SPANS ? from : found.spans.pop()![0], to])
    found.points += count
    found.isExact &&= count === 1
  }
  let next = findFirstGreaterOrEqual(times, present[0])
  const noteExtraBefore = (time: number): void => {
    for (; times[next] < time; next++) note(times[next], times[next], 1)
  }
  for (const part of parts) {
    if (!overlaps(part, present)) continue
    noteExtraBefore(part.from)
    const start = next
    next = findFirstGreaterOrEqual(times, part.to + 1)
    if (part.count === 0 || part.to > present[1]) continue
    if (part.from < present[0]) {
      if (times[next - 1] !== part.to || lastOf(hashes[next - 1]) !== part.last)
        note(present[0], part.to, Math.max(1, next - start))
    } else if (next - start !== part.count || partOf(points, start, next).digest !== part.digest)
      note(part.from, part.to, Math.max(part.count, next - start))
  }
  noteExtraBefore(present[1] + 1)
  const result = found.points > 0 ? found : undefined
  compared.set(points, { parts, present: String(present), found: result })
  return result
}

/** Forgets where points differ, so that `fill` takes them as they now are. */
export const forgetDifference = (parts: Fingerprint, { spans }: Difference): Fingerprint =>
  forget(parts, [spans[0][0], spans[spans.length - 1][1]])

/** Lines of packed text. New data adds to the last line or adds lines, so that the others keep their bytes. */
export function fingerprintToJson(parts: Fingerprint): string[] | undefined {
  const lines: (string | undefined)[] = []
  for (let k = 0; k < parts.length; k += PARTS_IN_A_LINE) {
    const line = parts.slice(k, k + PARTS_IN_A_LINE)
    lines.push(packRuns(Float64Array.from(line.flatMap((p) => [p.from, p.to, p.count, p.last, p.digest]))))
  }
  return lines.every((line) => line !== undefined) ? lines : undefined
}

export function fingerprintFromJson(lines: readonly string[]): Fingerprint {
  const parts: Part[] = []
  for (const numbers of lines.map(unpackRuns))
    for (let k = 0; k < numbers.length; k += 5) {
      const [from, to, count, last, digest] = numbers.subarray(k, k + 5)
      if (from <= (parts.at(-1)?.to ?? -Infinity)) throw new RangeError('has lines that are out of order.')
      parts.push({ from, to, count, last, digest })
    }
  return parts
}

/**
 * Joins two people's changes to one `effect` or `seen`. A part stays if neither dropped it, or if one added it where
 * the other added nothing else. Spans on which they disagree are left to the next run.
 */
export function mergeFingerprints(
  ours: readonly string[] | undefined,
  theirs: readonly string[] | undefined,
  base: readonly string[] | undefined,
): string[] | undefined {
  if (!ours || !theirs) return (ours ?? theirs)?.slice()
  const [a, b, old] = [ours, theirs, base ?? []].map(
    (lines) => new Map(fingerprintFromJson(lines).map((part) => [JSON.stringify(part), part])),
  )
  const kept = [...new Map([...a, ...b])].filter(([key]) => !old.has(key) || (a.has(key) && b.has(key)))
  let merged: Fingerprint = []
  for (const [, part] of kept.sort(([, p], [, q]) => p.from - q.from))
    merged =
      part.from <= (merged.at(-1)?.to ?? -Infinity) ? forget(merged, [part.from, part.to]) : [...merged, part]
  return fingerprintToJson(merged)
}
