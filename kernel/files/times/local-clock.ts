import type { Zone } from 'luxon'
import type { Finding } from '../findings'
import { DAY_MS } from './date-text'
import { ZoneOffsets } from './zone-offsets'

/** A row in the hour that the clocks repeat. Its instant is `earlier`, or `earlier + repeat`. */
interface Doubtful {
  index: number
  line: number
  earlier: number
  repeat: number
}

/** Turns a zone's clock readings into instants, and settles the repeated autumn hour by the order of rows. */
export class LocalClock {
  private readonly offsets: ZoneOffsets
  private readonly doubtful: Doubtful[] = []

  constructor(
    readonly zone: Zone,
    private readonly skippedHour: Finding,
    private readonly loneHour: Finding,
  ) {
    this.offsets = new ZoneOffsets(zone)
  }

  /** The instant of a reading. In a repeated hour it is the earlier one, until {@link settle}. */
  instant(clock: number, index: number, line: number): number {
    const before = this.offsets.at(clock - DAY_MS)
    const after = this.offsets.at(clock + DAY_MS)
    if (before === after) return clock - before
    const fitsBefore = this.offsets.at(clock - before) === before
    const fitsAfter = this.offsets.at(clock - after) === after
    if (fitsBefore && fitsAfter)
      this.doubtful.push({ index, line, earlier: clock - before, repeat: before - after })
    if (!fitsBefore && !fitsAfter) this.skippedHour.add(line)
    return clock - (fitsAfter && !fitsBefore ? after : before)
  }

  /** Whether the clocks do not change near that day, so that all its readings have one offset. */
  isSteady(day: number): boolean {
    return this.offsets.at(day - DAY_MS) === this.offsets.at(day + 2 * DAY_MS)
  }

  /** Moves the second pass through each repeated hour to its later instants. */
  settle(times: Float64Array): void {
    const isRead = (time: number): boolean => !Number.isNaN(time)
    const newestFirst = this.doubtful.length > 0 && times.find(isRead)! > times.findLast(isRead)!
    // Each site of a long table, and each of several downloads, goes through the night by itself.
    const nights: Doubtful[][] = []
    this.doubtful.forEach((row, k) => {
      const before = this.doubtful[k - 1]
      const follows =
        before &&
        Math.abs(row.earlier - before.earlier) < DAY_MS &&
        !times.subarray(before.index + 1, row.index).some(isRead)
      if (follows) nights[nights.length - 1].push(row)
      else nights.push([row])
    })
    for (const night of nights) {
      const [first, last] = [night[0].index, night[night.length - 1].index]
      const interleaved = [first - 2, last + 1].some(
        (i) => i >= 0 && i + 1 < times.length && times[i] === times[i + 1],
      )
      const later = secondPass(newestFirst ? night.reverse() : night, interleaved)
      for (const row of later) times[row.index] = row.earlier + row.repeat
      if (later.length === 0) for (const row of night) this.loneHour.add(row.line)
    }
  }
}

/** The rows of a night that are from after the clocks went back. Where series are `interleaved`, all times repeat. */
function secondPass(night: Doubtful[], interleaved: boolean): Doubtful[] {
  const stepBack = night.findIndex((row, i) => i > 0 && row.earlier < night[i - 1].earlier)
  if (stepBack > 0) return night.slice(stepBack)
  // With no step back, the file is hourly or sorted by the clock: the second of two equal times is the later.
  if (interleaved || night.some((row, i) => row.earlier === night[i - 2]?.earlier)) return []
  return night.filter((row, i) => row.earlier === night[i - 1]?.earlier)
}
