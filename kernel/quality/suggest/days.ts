/** Rivers keep a daily rhythm, so what is usual is measured a day at a time. */
import type { IndexSpan } from '../../engine/series/series'
import { medianOf } from './quantile'
import type { Readings } from './readings'

export const HOUR = 3_600_000
export const DAY = 24 * HOUR

/** A day is compared with this many before it and as many after: long beside a storm, short beside a season. */
const DAYS_AROUND = 15
/** A median needs this many days. */
const FEWEST_DAYS = 7
const FEWEST_READINGS = 24

/** The readings in equal parts: of a day each, but longer if readings are rare, and shorter if the record is brief. */
export class Days {
  readonly spans: readonly IndexSpan[]
  private readonly size: number

  constructor({ length, cadence }: Readings) {
    const wanted = Math.min(Math.max(DAY / cadence, FEWEST_READINGS), length / FEWEST_DAYS)
    const count = Math.max(1, Math.round(length / Math.max(wanted, 2)))
    const size = (this.size = length / count)
    const bound = (day: number): number => Math.min(Math.ceil(day * size), length)
    this.spans = Array.from({ length: count }, (_, day) => [bound(day), bound(day + 1)])
  }

  /** Measures each day, and gives for any reading the median of the days around it. */
  usual(measure: (start: number, end: number) => number): (reading: number) => number {
    const figures = Float64Array.from(this.spans, ([start, end]) => measure(start, end))
    const medians = figures.map((_, day) =>
      medianOf(
        Math.max(0, day - DAYS_AROUND),
        Math.min(figures.length, day + DAYS_AROUND + 1),
        (d) => figures[d],
      ),
    )
    return (reading) => medians[Math.min(Math.floor(reading / this.size), medians.length - 1)]
  }
}
