import { counted } from '../../../engine/wording'
import type { Fault, Criteria } from '../fault'
import { type Breaks, type Jump, stretchAt, WIDEST_SPIKE } from '../jumps'
import type { Readings } from '../readings'

export const spikeReason = (width: number, height: number, { amount }: Criteria): string =>
  `A spike of ${counted(width, 'reading')}, ${amount(Math.abs(height))} ${height > 0 ? 'above' : 'below'} the readings beside it`

/** How far readings `first` to `last` lie from the line between their neighbours, if they make a spike. */
function heightOf(
  readings: Readings,
  { standsOut }: Breaks,
  first: number,
  last: number,
): number | undefined {
  const { x, y, length } = readings
  if (first < 1 || last > length - 2) return undefined
  const slope = (y[last + 1] - y[first - 1]) / (last - first + 2)
  const offsets = Array.from(
    y.subarray(first, last + 1),
    (value, k) => value - y[first - 1] - slope * (k + 1),
  )
  const height = offsets.reduce((a, b) => (Math.abs(b) > Math.abs(a) ? b : a))
  // A pulse of runoff tails off, where a fault ends at once.
  if (offsets[offsets.length - 1] / height < 0.5 || Math.abs(offsets[0] / height) < 0.1) return undefined
  // A step against the trend also ends near where it began, so the trend is allowed for.
  const beside = (of: Float64Array): number => of[first - 1] - of[first - 2] + of[last + 2] - of[last + 1]
  const interval = (x[last + 1] - x[first - 1]) / (last - first + 2)
  // Across a gap, the trend of the readings beside it says little.
  const trend = beside(y) * Math.min(interval / beside(x), 1) || 0
  const comesBack = Math.max(Math.abs(slope), Math.abs(slope - trend)) * (last - first + 2) < Math.abs(height)
  return comesBack && standsOut(height, first, last + 1) ? height : undefined
}

/** The narrowest spike that has this jump as an edge. */
function spikeAt(
  readings: Readings,
  breaks: Breaks,
  { at, rise }: Jump,
): [first: number, last: number, height: number] | undefined {
  // At an end of the record, or beside a gap, a spike has only one side.
  const isEdge = (i: number): boolean =>
    i < 1 || i >= readings.length || stretchAt(readings, i) > WIDEST_SPIKE + 1
  if (isEdge(at - 1) && breaks.standsOut(-rise, at - 1, at)) return [at - 1, at - 1, -rise]
  if (isEdge(at + 1) && breaks.standsOut(rise, at, at + 1)) return [at, at, rise]
  for (let width = 1; width <= WIDEST_SPIKE; width++)
    for (let first = at; first >= at - width; first--) {
      const height = heightOf(readings, breaks, first, first + width - 1)
      if (height !== undefined && Math.abs(height) >= Math.abs(rise) / 2)
        return [first, first + width - 1, height]
    }
  return undefined
}

/** Up to three readings that leave calm water and come straight back. */
export function spikes(readings: Readings, breaks: Breaks, criteria: Criteria): Fault[] {
  const found: Fault[] = []
  let done = -1
  for (const jump of breaks.jumps) {
    const spike = jump.at > done ? spikeAt(readings, breaks, jump) : undefined
    if (!spike) continue
    const [first, last, height] = spike
    done = last + 1
    found.push({
      kind: 'spike',
      first: readings.index[first],
      last: readings.index[last],
      strength: Math.max(Math.min(1, jump.strength), jump.strength * Math.abs(height / jump.rise)),
      rise: height,
      reason: spikeReason(last - first + 1, height, criteria),
    })
  }
  return found
}
