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

  /** Moves the second pass through each repeated hour to its later instants. */
  settle(times: Float64Array): void {
    const newestFirst = times[0] > times[times.length - 1]
    const rows = newestFirst ? this.doubtful.reverse() : this.doubtful
    for (let start = 0, end = 1; start < rows.length; start = end++) {
      while (end < rows.length && Math.abs(rows[end].earlier - rows[start].earlier) < DAY_MS) end++
      const night = rows.slice(start, end)
      const stepBack = night.findIndex((row, i) => i > 0 && row.earlier < night[i - 1].earlier)
      // With no step back, the file is hourly or sorted by the clock: the second of two equal times is the later.
      const later =
        stepBack > 0 ? night.slice(stepBack) : night.filter((row, i) => row.earlier === night[i - 1]?.earlier)
      for (const row of later) times[row.index] = row.earlier + row.repeat
      if (later.length === 0) for (const row of night) this.loneHour.add(row.line)
    }
  }
}
