import type { RawData } from '../../engine/series/raw-data'

/** Points in one message: under 3 MB. */
export const CHUNK_POINTS = 1 << 17

/** How to read a chunk's buffers: values, times, then quality codes and qualifier ids if the series has them. */
export interface ChunkLayout {
  from: number
  /** Whether the times are triples of first time, step and count, as a logger's nearly always can be. */
  timeRuns: boolean
}

/** Undefined if runs would save less than half. */
function findTimeRuns(x: Float64Array): Float64Array | undefined {
  const runs: number[] = []
  for (let start = 0; start < x.length;) {
    const step = start + 1 < x.length ? x[start + 1] - x[start] : 0
    let count = 1
    while (Object.is(x[start + count], x[start] + count * step)) count++
    if (runs.push(x[start], step, count) > x.length / 2) return undefined
    start += count
  }
  return Float64Array.from(runs)
}

/** The chunk of the raw data that starts at `from`. */
export function packChunk(raw: RawData, from: number): { layout: ChunkLayout; buffers: ArrayBufferView[] } {
  const to = from + CHUNK_POINTS
  const x = raw.x.subarray(from, to)
  const runs = findTimeRuns(x)
  const others = [raw.quality, raw.tags].flatMap((column) => (column ? [column.subarray(from, to)] : []))
  return {
    layout: { from, timeRuns: runs !== undefined },
    buffers: [raw.y.subarray(from, to), runs ?? x, ...others],
  }
}

/** Writes a chunk into its place. */
export function unpackChunk(raw: RawData, { from, timeRuns }: ChunkLayout, buffers: ArrayBuffer[]): void {
  const [y, x, ...others] = buffers
  raw.y.set(new Float64Array(y), from)
  raw.quality?.set(new Uint32Array(others[0]), from)
  raw.tags?.set(new Uint16Array(others[others.length - 1]), from)
  const times = new Float64Array(x)
  if (!timeRuns) return raw.x.set(times, from)
  for (let run = 0, at = from; run < times.length; run += 3) {
    const [first, step, count] = times.subarray(run, run + 3)
    for (let k = 0; k < count; k++) raw.x[at++] = first + k * step
  }
}
