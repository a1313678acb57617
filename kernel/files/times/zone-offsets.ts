import type { Zone } from 'luxon'
import { DAY_MS } from './date-text'

/** No zone has changed its clocks and changed them back within this long. */
const STRETCH_MS = 4 * DAY_MS

interface Stretch {
  before: number
  after: number
  /** The first instant with the offset `after`. */
  change: number
}

/** A zone's offsets, remembered: asking Intl takes microseconds, and a file asks millions of times. */
export class ZoneOffsets {
  private readonly stretches = new Map<number, Stretch>()
  private readonly fixed: number | undefined

  constructor(readonly zone: Zone) {
    this.fixed = zone.isUniversal ? this.ask(0) : undefined
  }

  /** Milliseconds by which the zone's clocks are ahead of UTC at an instant. */
  at(instant: number): number {
    if (this.fixed !== undefined) return this.fixed
    const key = Math.floor(instant / STRETCH_MS)
    const stretch = this.stretches.get(key) ?? this.measure(key)
    return instant < stretch.change ? stretch.before : stretch.after
  }

  private ask(instant: number): number {
    return Math.round(this.zone.offset(instant) * 60_000)
  }

  private measure(key: number): Stretch {
    let low = key * STRETCH_MS
    let change = low + STRETCH_MS
    const before = this.stretches.get(key - 1)?.after ?? this.ask(low)
    const after = this.ask(change)
    while (before !== after && change - low > 1000) {
      const middle = low + Math.floor((change - low) / 2000) * 1000
      if (this.ask(middle) === before) low = middle
      else change = middle
    }
    const stretch = { before, after, change }
    this.stretches.set(key, stretch)
    return stretch
  }
}
