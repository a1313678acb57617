import type { ObservationData } from '../../engine'
import { checkSize } from '../../engine/series/columns'
import { pick, sortingOrder } from '../../engine/series/rows'
import { counted } from '../../engine/wording'
import type { Findings } from '../findings'

function resized<T extends Float64Array | Uint32Array | Uint8Array>(array: T, length: number): T {
  const larger = new (array.constructor as new (length: number) => T)(length)
  larger.set(array)
  return larger
}

/** The points of a series as they are read, in the file's order. */
export class Points {
  length = 0
  times: Float64Array
  values: Float64Array
  decimals: Uint8Array
  private quality: Uint32Array | undefined
  private qualifiers: (readonly string[] | undefined)[] | undefined
  /** Pairs of an index and its line, noted only where a line does not follow the one before. */
  private readonly jumps: number[] = []
  private nextLine = -1

  /** Room that is never written to costs no memory, so a generous guess is cheap. */
  constructor(expected: number) {
    const capacity = Math.min(Math.max(16, expected), 20_000_000)
    this.times = new Float64Array(capacity)
    this.values = new Float64Array(capacity)
    this.decimals = new Uint8Array(capacity)
  }

  add(line: number, time: number, value: number, decimals: number): void {
    const index = this.length++
    if (index === this.times.length) this.grow()
    this.times[index] = time
    this.values[index] = value
    this.decimals[index] = decimals > 20 ? 0 : decimals
    if (line !== this.nextLine) this.jumps.push(index, line)
    this.nextLine = line + 1
  }

  /** Of the point last added. */
  setQuality(code: number): void {
    if (code !== 0) (this.quality ??= new Uint32Array(this.times.length))[this.length - 1] = code
  }

  /** Of the point last added. */
  setQualifiers(codes: readonly string[]): void {
    const qualifiers = (this.qualifiers ??= [])
    while (qualifiers.length < this.length - 1) qualifiers.push(undefined)
    qualifiers.push(codes)
  }

  /** Sorts the points by time, and reports those that were out of order or repeat a time. */
  finish(findings: Findings): { data: ObservationData; decimals: Uint8Array; overlapping: boolean } {
    const { length } = this
    checkSize(length)
    const times = this.times.subarray(0, length)
    const order = sortingOrder(times)
    const sorted = <T extends Float64Array | Uint32Array>(column: T): T =>
      (order ? pick(column, order) : column.subarray(0, length)) as T
    const datetimes = sorted(times)
    const early = findings.kind(
      ({ count }) =>
        `${counted(count, 'row')} out of order, earlier than the row above. The points were sorted by time.`,
    )
    const repeats = findings.kind(
      ({ count }) => `${counted(count, 'row')} with a repeated time. All were kept.`,
    )
    if (order) for (let i = 1; i < length; i++) if (times[i] < times[i - 1]) early.add(this.lineOf(i))
    for (let i = 1; i < length; i++)
      if (datetimes[i] === datetimes[i - 1]) repeats.add(this.lineOf(order ? order[i] : i))
    const lists = this.qualifiers
    while (lists && lists.length < length) lists.push(undefined)
    const decimals = this.decimals.subarray(0, length)
    return {
      data: {
        datetimes,
        dataValues: sorted(this.values),
        quality: this.quality && sorted(this.quality),
        qualifiers: lists && order ? Array.from(order, (index) => lists[index]) : lists,
      },
      decimals: order ? decimals.map((_, i) => decimals[order[i]]) : decimals,
      overlapping: repeats.count > 0 || (early.count > 0 && early.count < length - 1),
    }
  }

  private lineOf(index: number): number {
    let [low, high] = [0, this.jumps.length / 2 - 1]
    while (low < high) {
      const middle = (low + high + 1) >> 1
      if (this.jumps[2 * middle] <= index) low = middle
      else high = middle - 1
    }
    return this.jumps[2 * low + 1] + index - this.jumps[2 * low]
  }

  private grow(): void {
    checkSize(this.length)
    const capacity = 2 * this.times.length
    this.times = resized(this.times, capacity)
    this.values = resized(this.values, capacity)
    this.decimals = resized(this.decimals, capacity)
    this.quality &&= resized(this.quality, capacity)
  }
}
