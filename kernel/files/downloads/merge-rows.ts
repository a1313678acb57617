/** Decides which rows of overlapping downloads make the series. */
import { findFirstGreaterOrEqual } from '../../engine/binary-search'
import { cadenceOf } from '../../engine/plot/cadence'

/** A row, as the place of its download in the list and its own place in that. */
export type RowRef = readonly [download: number, row: number]

/**
 * How a later row compares with an earlier one of its time. 'blank' and 'fills' are for a pair in which only the
 * earlier, or only the later, has a value.
 */
export type Comparison = 'copy' | 'blank' | 'fills' | 'conflict'

/** Rows of one download that are worth a warning, for the same reason. */
export interface Remark {
  kind: Exclude<Comparison, 'copy'> | 'between'
  count: number
  /** The first such row, and the earlier row that it met. */
  later: RowRef
  earlier: RowRef
}

export interface MergedRows {
  x: Float64Array
  downloads: Uint32Array
  rows: Uint32Array
  remarks: Remark[]
}

/**
 * Takes the downloads' times, each in order, with the download that starts first at the front. A time that one
 * download repeats by itself is left repeated, as it would be if that file were read alone.
 */
export function mergeRows(
  times: readonly Float64Array[],
  compare: (earlier: RowRef, later: RowRef) => Comparison,
  laterWins: boolean,
): MergedRows {
  const total = times.reduce((sum, { length }) => sum + length, 0)
  const [x, downloads, rows] = [new Float64Array(total), new Uint32Array(total), new Uint32Array(total)]
  const remarks: Remark[] = []
  let length = 0
  function put(download: number, row: number): void {
    x[length] = times[download][row]
    downloads[length] = download
    rows[length++] = row
  }

  for (const [download, own] of times.entries()) {
    const start = own.length > 0 ? findFirstGreaterOrEqual(x.subarray(0, length), own[0]) : length
    const [oldX, oldDownloads, oldRows] = [x, downloads, rows].map((column) => column.slice(start, length))
    const old = (i: number): RowRef => [oldDownloads[i], oldRows[i]]
    const noted = new Map<Remark['kind'], Remark>()
    function remark(kind: Remark['kind'], earlier: RowRef, later: RowRef): void {
      if (!noted.has(kind)) noted.set(kind, { kind, count: 0, earlier, later })
      noted.get(kind)!.count++
    }
    function settle(earlier: RowRef[], later: RowRef[]): RowRef[] {
      const fresh = later.filter((row) => !earlier.some((other) => compare(other, row) === 'copy'))
      if (fresh.length === 0) return earlier
      const lone = earlier.filter((row) => !later.some((other) => compare(row, other) === 'copy'))
      // The earlier download ended in the middle of a repeated hour.
      if (lone.length === 0) return [...earlier, ...fresh]
      const kinds = lone.flatMap((row) => fresh.map((other) => compare(row, other)))
      const kind = kinds.every((one) => one === kinds[0]) ? (kinds[0] as Remark['kind']) : 'conflict'
      remark(kind, lone[0], fresh[0])
      const replaces = kind === 'fills' || (kind === 'conflict' && laterWins)
      return replaces ? [...earlier.filter((row) => !lone.includes(row)), ...fresh] : earlier
    }

    length = start
    let [i, j] = [0, 0]
    let gap: number | undefined
    while (i < oldX.length) {
      if (!(own[j] <= oldX[i])) put(oldDownloads[i], oldRows[i++])
      else if (own[j] < oldX[i]) {
        // A row that fills a hole is welcome. One between two neighbours means that the clocks differ.
        gap ??= cadenceOf(times[oldDownloads[i]]).gap
        if (oldX[i] - (i > 0 ? oldX[i - 1] : x[start - 1]) <= gap) remark('between', old(i), [download, j])
        put(download, j++)
      } else {
        const time = own[j]
        const [earlier, later]: RowRef[][] = [[], []]
        while (oldX[i] === time) earlier.push(old(i++))
        while (own[j] === time) later.push([download, j++])
        for (const row of settle(earlier, later)) put(...row)
      }
    }
    x.set(own.subarray(j), length)
    downloads.fill(download, length, length + own.length - j)
    while (j < own.length) rows[length++] = j++
    remarks.push(...noted.values())
  }
  return {
    x: x.subarray(0, length),
    downloads: downloads.subarray(0, length),
    rows: rows.subarray(0, length),
    remarks,
  }
}
