import { type GrossRangeTest, ordered, type Span } from './config'
import { FAIL, GOOD, MISSING, type Readings, SUSPECT } from './flags'

const OPEN: Span = [-Infinity, Infinity]

function nextOutside(
  y: Float64Array,
  start: number,
  end: number,
  low: number,
  high: number,
  sentinel: number,
): number {
  let i = start
  if (sentinel >= low && sentinel <= high)
    while (i < end && y[i] >= low && y[i] <= high && y[i] !== sentinel) i++
  else while (i < end && y[i] >= low && y[i] <= high) i++
  return i
}

/** Flags the points from `start` up to `end` by two spans of values. */
export function flagBySpans(
  { y, noDataValue, blocks }: Readings,
  suspectSpan: Span | null | undefined,
  failSpan: Span | null | undefined,
  flags: Uint8Array,
  start: number,
  end: number,
): void {
  const [failLow, failHigh] = ordered(failSpan ?? OPEN)
  const [suspectLow, suspectHigh] = ordered(suspectSpan ?? OPEN)
  const low = Math.max(failLow, suspectLow)
  const high = Math.min(failHigh, suspectHigh)
  flags.fill(GOOD, start, end)
  const { starts } = blocks
  for (let b = blocks.blockOf(start); starts[b] < end; b++) {
    if (blocks.missing[b] === 0 && blocks.low[b] >= low && blocks.high[b] <= high) continue
    const last = Math.min(end, starts[b + 1])
    for (
      let i = Math.max(start, starts[b]);
      (i = nextOutside(y, i, last, low, high, noDataValue)) < last;
      i++
    ) {
      const value = y[i]
      flags[i] =
        value !== value || value === noDataValue
          ? MISSING
          : value < failLow || value > failHigh
            ? FAIL
            : SUSPECT
    }
  }
}

export function grossRange(readings: Readings, { fail_span, suspect_span }: GrossRangeTest): Uint8Array {
  const flags = new Uint8Array(readings.y.length)
  flagBySpans(readings, suspect_span, fail_span, flags, 0, flags.length)
  return flags
}
