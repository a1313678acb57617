import { within } from '../operations/parameters'
import { ANCHOR_WIDTH, type Anchors } from '../series/anchors'
import { mix, toHex } from '../series/hash'
import { isTime } from '../time'
import { quoted } from '../wording'
import type { QcScriptAnchors, QcScriptRun } from './format'
import { packRuns, unpackRuns } from './packed-runs'

/** Nobody reads more runs than this, and packed they take a sixth of the room. */
const MOST_LISTED_RUNS = 200

export const digestOfIndices = (indices: readonly unknown[]): string =>
  toHex(indices.reduce<number>((hash, index) => mix(hash, typeof index === 'number' ? index : -1), 1))

/** `indices` are those written beside the anchors. */
export function anchorsToJson(
  { runs, order, joined, repeats, distinct }: Anchors,
  indices?: unknown,
): QcScriptAnchors {
  const packed = runs.length > MOST_LISTED_RUNS * ANCHOR_WIDTH ? packRuns(runs) : undefined
  return {
    runs: packed ?? listRuns(runs),
    ...(order && { order: [...order] }),
    ...(joined && { joined: [...joined] }),
    ...(repeats && { repeats: repeats.map(([run, count]): [number, number] => [run, count]) }),
    ...(distinct && { distinct: distinct.map((run): [number, number, number] => [...run]) }),
    ...(Array.isArray(indices) && indices.length > 0 && { indexDigest: digestOfIndices(indices) }),
  }
}

/** Throws an error that reads on from "anchors" if they make no sense. */
export function anchorsFromJson({
  runs: written,
  order,
  joined,
  repeats,
  distinct,
}: QcScriptAnchors): Anchors {
  const runs = typeof written === 'string' ? within('runs', () => unpackRuns(written)) : readRuns(written)
  for (let a = 0; a < runs.length; a += ANCHOR_WIDTH)
    if (!isTime(runs[a]) || !isTime(runs[a + 1]) || runs[a] > runs[a + 1] || runs[a + 2] < 1)
      throw new RangeError(`run ${a / ANCHOR_WIDTH + 1} is not a span of time with points in it.`)
  if (joined?.some((run, k) => run <= (joined[k - 1] ?? 0) || run >= runs.length / ANCHOR_WIDTH))
    throw new RangeError('joined must name runs after the first, in rising order.')
  const anchors = {
    runs,
    order: order && [...order],
    joined: joined && [...joined],
    repeats: repeats?.length ? structuredClone(repeats) : undefined,
    distinct: distinct?.length ? structuredClone(distinct) : undefined,
  }
  if (order) {
    const count = anchoredCount(anchors)
    if (order.length !== count || new Set(order).size !== count || order.some((rank) => rank >= count))
      throw new RangeError('order must name each of the selected points once.')
  }
  return anchors
}

export function anchoredCount({ runs }: Anchors): number {
  let count = 0
  for (let a = 0; a < runs.length; a += ANCHOR_WIDTH) count += runs[a + 2]
  return count
}

const writeTime = (time: number): string | number =>
  Number.isInteger(time) ? new Date(time).toISOString() : time

/** Text without an offset would be read in the machine's zone, so it is no time at all. */
function readTime(time: string | number, field: string): number {
  if (typeof time === 'number') return time
  const parts = /^(\S+)[T ](\S+?)(?:Z|([+-]\d\d):?(\d\d))$/.exec(time)
  const epoch = parts
    ? Date.parse(`${parts[1]}T${parts[2]}${parts[3] ? `${parts[3]}:${parts[4]}` : 'Z'}`)
    : NaN
  if (!Number.isNaN(epoch)) return epoch
  throw new RangeError(
    `${field} must be a time with its offset, such as "2024-06-01T12:00:00Z", not ${quoted(time)}.`,
  )
}

function listRuns(runs: Float64Array): QcScriptRun[] {
  return Array.from({ length: runs.length / ANCHOR_WIDTH }, (_, r) => {
    const [from, to, count, skip, digest] = runs.subarray(r * ANCHOR_WIDTH, (r + 1) * ANCHOR_WIDTH)
    return {
      from: writeTime(from),
      to: writeTime(to),
      count,
      ...(skip > 0 && { skip }),
      digest: toHex(digest),
    }
  })
}

function readRuns(listed: readonly QcScriptRun[]): Float64Array {
  const runs = new Float64Array(listed.length * ANCHOR_WIDTH)
  listed.forEach(({ from, to, count, skip = 0, digest }, r) => {
    const span = [readTime(from, `run ${r + 1}: from`), readTime(to, `run ${r + 1}: to`)]
    runs.set([...span, count, skip, parseInt(digest, 16)], r * ANCHOR_WIDTH)
  })
  return runs
}
