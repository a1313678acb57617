import { zoneOf } from './time-zone'

export const DAY = 86_400_000

/** Converts between instants and a zone's wall clock, on which every day has 24 hours. Both are in milliseconds. */
export class Calendar {
  private readonly zone: ReturnType<typeof zoneOf>
  /** The offset at the start of each UTC day, since to ask the zone takes microseconds. */
  private readonly offsets = new Map<number, number>()

  constructor(timeZone: string) {
    this.zone = zoneOf(timeZone)
  }

  offsetAt(time: number): number {
    const day = Math.floor(time / DAY)
    const offset = this.offsetOn(day)
    return offset === this.offsetOn(day + 1) ? offset : this.ask(time)
  }

  toWall(time: number): number {
    return time + this.offsetAt(time)
  }

  /** A time that the clocks repeat is the first of the two, and one that they skip moves on with them. */
  toInstant(wall: number): number {
    const [before, after] = [wall - this.offsetAt(wall - DAY), wall - this.offsetAt(wall + DAY)]
    return before === after || this.toWall(before) === wall || this.toWall(after) !== wall ? before : after
  }

  private offsetOn(day: number): number {
    let offset = this.offsets.get(day)
    if (offset === undefined) this.offsets.set(day, (offset = this.ask(day * DAY)))
    return offset
  }

  private ask(time: number): number {
    return Math.round(this.zone.offset(time) * 60) * 1000
  }
}
