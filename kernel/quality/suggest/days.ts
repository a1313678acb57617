/** Rivers keep a daily rhythm, so what is usual is measured a day at a time. */
import { quantileInPlace } from '../../engine/quantile'
import type { IndexSpan } from '../../engine/series/series'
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

  /** Gives for any reading the median of a measure over the days around it. Only days that are needed are measured. */
  usual(measure: (start: number, end: number) => number): (reading: number) => number {
    const { spans, size } = this
    const remembered = (work: (day: number) => number): ((day: number) => number) => {
      const known = new Float64Array(spans.length).fill(NaN)
      return (day) => (Number.isNaN(known[day]) ? (known[day] = work(day)) : known[day])
    }
    const figure = remembered((day) => measure(...spans[day]))
    const around = new Float64Array(2 * DAYS_AROUND + 1)
    const median = remembered((day) => {
      const [from, to] = [Math.max(0, day - DAYS_AROUND), Math.min(spans.length, day + DAYS_AROUND + 1)]
      for (let d = from; d < to; d++) around[d - from] = figure(d)
      return quantileInPlace(around.subarray(0, to - from), 0.5)
    })
    return (reading) => median(Math.min(Math.floor(reading / size), spans.length - 1))
  }
}
