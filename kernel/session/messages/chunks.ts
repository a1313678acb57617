import type { RawData } from '../../engine/series/raw-data'
import { packValues, unpackValues, type ValueSteps } from './value-steps'

/** Points in one message: under 3 MB. */
export const CHUNK_POINTS = 1 << 17

/** How to read a chunk's buffers: values, times, then quality codes and qualifier ids if the series has them. */
export interface ChunkLayout {
  from: number
  /** Whether the times are triples of first time, step and count, as a logger's nearly always can be. */
  timeRuns: boolean
  /** Present if the values are steps, which take two buffers. */
  valueSteps?: ValueSteps
}

/** Undefined if runs would save less than half. */
function findTimeRuns(x: Float64Array): Float64Array | undefined {
  const runs: number[] = []
  for (let start = 0; start < x.length;) {
    const step = start + 1 < x.length ? x[start + 1] - x[start] : 0
    let count = 1
    const first = x[start]
    while (start + count < x.length && x[start + count] === first + count * step) count++
    if (runs.push(x[start], step, count) > x.length / 2) return undefined
    start += count
  }
  return Float64Array.from(runs)
}

/** The chunk of the raw data that starts at `from`. */
export function packChunk(raw: RawData, from: number): { layout: ChunkLayout; buffers: ArrayBufferView[] } {
  const to = from + CHUNK_POINTS
  const x = raw.x.subarray(from, to)
  const y = raw.y.subarray(from, to)
  const [runs, values] = [findTimeRuns(x), packValues(y)]
  const others = [raw.quality, raw.tags].flatMap((column) => (column ? [column.subarray(from, to)] : []))
  return {
    layout: { from, timeRuns: runs !== undefined, valueSteps: values?.layout },
    buffers: [...(values?.buffers ?? [y]), runs ?? x, ...others],
  }
}

/** Writes a chunk into its place. */
export function unpackChunk(
  raw: RawData,
  { from, timeRuns, valueSteps }: ChunkLayout,
  buffers: ArrayBuffer[],
): void {
  const [x, ...others] = buffers.slice(valueSteps ? 2 : 1)
  if (valueSteps) unpackValues(raw.y.subarray(from), valueSteps, buffers)
  else raw.y.set(new Float64Array(buffers[0]), from)
  raw.quality?.set(new Uint32Array(others[0]), from)
  raw.tags?.set(new Uint16Array(others[others.length - 1]), from)
  const times = new Float64Array(x)
  if (!timeRuns) return raw.x.set(times, from)
  for (let run = 0, at = from; run < times.length; run += 3) {
    const [first, step, count] = [times[run], times[run + 1], times[run + 2]]
    const into = raw.x.subarray(at, (at += count))
    for (let k = 0; k < into.length; k++) into[k] = first + k * step
  }
}
