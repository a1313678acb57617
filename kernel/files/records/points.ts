import type { ObservationData } from '../../engine'
import { checkSize } from '../../engine/series/columns'
import { repeatKinds } from '../../engine/series/repeats'
import { pick, sortingOrder } from '../../engine/series/rows'
import { toIndices } from '../../engine/series/runs'
import { counted } from '../../engine/wording'
import type { Findings } from '../findings'

/** A series' columns, sorted by time. */
export interface RawColumns extends ObservationData {
  datetimes: Float64Array
  dataValues: Float64Array
  quality?: Uint32Array
  qualifiers?: (readonly string[] | undefined)[]
}

function resized<T extends Float64Array | Uint32Array | Uint8Array>(array: T, length: number): T {
  const larger = new (array.constructor as new (length: number) => T)(length)
  larger.set(array)
  return larger
}

/** What one column of values holds in each row that was read. */
export class ColumnValues {
  values: Float64Array
  decimals: Uint8Array
  quality: Uint32Array | undefined
  qualifiers: (readonly string[] | undefined)[] | undefined
  /** 1 for each row that is a point of other columns only. */
  omitted: Uint8Array | undefined

  constructor(capacity: number) {
    this.values = new Float64Array(capacity)
    this.decimals = new Uint8Array(capacity)
  }

  set(index: number, value: number, decimals: number): void {
    this.values[index] = value
    this.decimals[index] = decimals > 20 ? 0 : decimals
  }

  omit(index: number): void {
    this.set(index, NaN, 0)
    ;(this.omitted ??= new Uint8Array(this.values.length))[index] = 1
  }

  setQuality(index: number, code: number): void {
    if (code !== 0) (this.quality ??= new Uint32Array(this.values.length))[index] = code
  }

  setQualifiers(index: number, codes: readonly string[]): void {
    const qualifiers = (this.qualifiers ??= [])
    while (qualifiers.length < index) qualifiers.push(undefined)
    qualifiers[index] = codes
  }

  /** Gives the `count` points after `index` its quality and qualifiers. */
  repeatNotes(index: number, count: number): void {
    const [code, codes] = [this.quality?.[index], this.qualifiers?.[index]]
    if (code) this.quality!.fill(code, index + 1, index + 1 + count)
    if (codes) for (let k = 1; k <= count; k++) this.qualifiers![index + k] = codes
  }

  grow(capacity: number): void {
    this.values = resized(this.values, capacity)
    this.decimals = resized(this.decimals, capacity)
    this.quality &&= resized(this.quality, capacity)
    this.omitted &&= resized(this.omitted, capacity)
  }
}

/** Which rows make a series, and in what order. */
export interface RowOrder {
  datetimes: Float64Array
  /** Absent if it is every row, as read. */
  rows?: Uint32Array
  repeats: boolean
  /** Whether times repeat or go back, as they do when series are mixed. */
  overlapping: boolean
}

/** The times of the rows as they are read, in the file's order, and each column's values at them. */
export class RowsRead {
  length = 0
  times: Float64Array
  readonly columns: ColumnValues[]
  /** Pairs of an index and its line, noted only where a line does not follow the one before. */
  private readonly jumps: number[] = []
  private nextLine = -1

  /** Room that is never written to costs no memory, so a generous guess is cheap. */
  constructor(expected: number, columns: number) {
    const capacity = Math.min(Math.max(16, expected), 20_000_000)
    this.times = new Float64Array(capacity)
    this.columns = Array.from({ length: columns }, () => new ColumnValues(capacity))
  }

  /** Makes room for `count` rows on successive lines, and returns the index of the first. */
  add(line: number, count = 1): number {
    const index = this.length
    this.length += count
    if (this.length > this.times.length) this.grow()
    if (line !== this.nextLine) this.jumps.push(index, line)
    this.nextLine = line + count
    return index
  }

  /** Sorts the rows that are not `omitted` by time, and reports those that were out of order. */
  order(findings: Findings, omitted?: Uint8Array): RowOrder {
    checkSize(this.length)
    const all = this.times.subarray(0, this.length)
    const kept = omitted && Uint32Array.from(all.keys()).filter((row) => !omitted[row])
    const times = kept ? pick(all, kept) : all
    const order = sortingOrder(times)
    const rows = order && kept ? pick(kept, order) : order ? Uint32Array.from(order) : kept
    const datetimes = order ? pick(times, order) : times
    const early = findings.kind(
      ({ count }) =>
        `${counted(count, 'row')} out of order, earlier than the row above. The points were sorted by time.`,
    )
    const { length } = times
    if (order)
      for (let i = 1; i < length; i++) if (times[i] < times[i - 1]) early.add(this.lineOf(kept ? kept[i] : i))
    let repeats = false
    for (let i = 1; i < length && !repeats; i++) repeats = datetimes[i] === datetimes[i - 1]
    return {
      datetimes,
      rows,
      repeats,
      overlapping: repeats || (early.count > 0 && early.count < length - 1),
    }
  }

  /** Reports the rows of one column that repeat a time, telling copies from conflicts. */
  reportRepeats(
    column: ColumnValues,
    { datetimes, rows, repeats }: RowOrder,
    noDataValue: number,
    findings: Findings,
  ): void {
    if (!repeats) return
    const y = rows ? pick(column.values, rows) : column.values
    const kinds = repeatKinds({ x: datetimes, y }, (value) => Number.isNaN(value) || value === noDataValue)
    const advice = {
      conflicts: "whose values conflict. All were kept: look at select.repeatedTimes('conflicts').",
      copies:
        "and no new value. All were kept: select.repeatedTimes('copies').delete() drops them, and loses nothing.",
    }
    for (const kind of ['conflicts', 'copies'] as const) {
      const finding = findings.kind(
        ({ count }) => `${counted(count, 'row')} with a repeated time ${advice[kind]}`,
      )
      for (const i of toIndices(kinds[kind])) finding.add(this.lineOf(rows ? rows[i] : i))
    }
  }

  /** One column as a series. */
  sorted(column: ColumnValues, { datetimes, rows }: RowOrder): { data: RawColumns; decimals: Uint8Array } {
    const { length } = this
    const sorted = <T extends Float64Array | Uint32Array>(cells: T): T =>
      (rows ? pick(cells, rows) : cells.subarray(0, length)) as T
    const { values, decimals, quality, qualifiers } = column
    while (qualifiers && qualifiers.length < length) qualifiers.push(undefined)
    return {
      data: {
        datetimes,
        dataValues: sorted(values),
        quality: quality && sorted(quality),
        qualifiers: qualifiers && rows ? Array.from(rows, (row) => qualifiers[row]) : qualifiers,
      },
      decimals: rows ? new Uint8Array(rows.map((row) => decimals[row])) : decimals.subarray(0, length),
    }
  }

  lineOf(index: number): number {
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
    const capacity = Math.max(this.length, 2 * this.times.length)
    this.times = resized(this.times, capacity)
    for (const column of this.columns) column.grow(capacity)
  }
}
