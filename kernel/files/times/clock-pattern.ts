import type { ByteRow } from '../bytes/byte-row'
import { clockMs } from './date-text'

const [DOT, COLON] = [46, 58]

const digitAt = (bytes: Uint8Array, i: number): number =>
  bytes[i] >= 48 && bytes[i] <= 57 ? bytes[i] - 48 : NaN

/**
 * The fast way to read times. One row's time differs from the last one's only in its clock, so the bytes
 * before the clock (the date) and after it (AM or PM, the zone) are compared, not parsed. This serves every
 * way of writing a date, and leaves the patterns of date-text.ts to one row a day.
 */
export class ClockPattern {
  private readonly before = new Uint8Array(64)
  private readonly after = new Uint8Array(64)
  private beforeLength = -1
  private afterLength = 0
  private meridiem: string | undefined
  /** Where the clock last read ended. */
  private end = 0

  /** The time of day in a cell that fits the pattern, or NaN. */
  read(row: ByteRow, column: number): number {
    const { before, after, beforeLength, afterLength } = this
    if (beforeLength < 0 || column >= row.length) return NaN
    const { bytes } = row
    const start = row.starts[column]
    for (let i = 0; i < beforeLength; i++) if (bytes[start + i] !== before[i]) return NaN
    const ms = this.clockAt(bytes, start + beforeLength)
    const { end } = this
    if (end + afterLength !== row.ends[column]) return NaN
    for (let i = 0; i < afterLength; i++) if (bytes[end + i] !== after[i]) return NaN
    return ms
  }

  /** Takes the pattern from a cell whose time of day is known to be `ms`, if reading it this way agrees. */
  learn(row: ByteRow, column: number, ms: number, meridiem: string | undefined): void {
    this.forget()
    const { bytes } = row
    const [start, end] = [row.starts[column], row.ends[column]]
    let clock = start
    while (clock < end && bytes[clock] !== COLON) clock++
    if (clock === end || end - start > this.before.length) return
    for (let digits = 0; digits < 2 && clock > start && digitAt(bytes, clock - 1) >= 0; digits++) clock--
    this.meridiem = meridiem
    if (this.clockAt(bytes, clock) !== ms || this.end > end) return
    this.before.set(bytes.subarray(start, clock))
    this.after.set(bytes.subarray(this.end, end))
    this.beforeLength = clock - start
    this.afterLength = end - this.end
  }

  get isLearnt(): boolean {
    return this.beforeLength >= 0
  }

  forget(): void {
    this.beforeLength = -1
  }

  /** Reads H:MM, H:MM:SS or H:MM:SS.fff. */
  private clockAt(bytes: Uint8Array, i: number): number {
    let hour = digitAt(bytes, i++)
    if (bytes[i] !== COLON) hour = hour * 10 + digitAt(bytes, i++)
    if (bytes[i] !== COLON) return NaN
    const minute = digitAt(bytes, i + 1) * 10 + digitAt(bytes, i + 2)
    let second = 0
    let ms = 0
    i += 3
    if (bytes[i] === COLON) {
      second = digitAt(bytes, i + 1) * 10 + digitAt(bytes, i + 2)
      i += 3
      if (bytes[i] === DOT && digitAt(bytes, i + 1) >= 0) {
        let scale = 100
        for (i++; digitAt(bytes, i) >= 0; i++, scale /= 10) {
          if (scale >= 1) ms += digitAt(bytes, i) * scale
          else if (digitAt(bytes, i) > 0) return NaN
        }
      }
    }
    this.end = i
    return clockMs(hour, minute, second, ms, this.meridiem)
  }
}
